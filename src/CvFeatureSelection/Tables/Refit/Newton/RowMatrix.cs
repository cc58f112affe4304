using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>The features of some rows, written out once for the many passes of a fit.</summary>
internal sealed class RowMatrix
{
    private const int RowsPerTile = 256;

    public RowMatrix(FitRows rows, BlockRow features, Arena arena)
    {
        Rows = rows;
        Features = arena.Matrix<double>(rows.Rows.Length, features.Width);
        Workers.For((rows.Rows.Length + RowsPerTile - 1) / RowsPerTile, Threads, tile =>
        {
            int start = tile * RowsPerTile, count = Math.Min(RowsPerTile, rows.Rows.Length - start);
            features.Write(rows.Rows.AsSpan(start, count), Features.Part(start, 0, count, features.Width));
        });
    }

    public FitRows Rows { get; }
    public MatrixView<double> Features { get; }

    /// <summary>As many as the caller allows, unless a pass would be over before a second had started.</summary>
    public int Threads => (long)Features.Rows * Features.Columns < 50_000 ? 1 : Rows.Threads;

    /// <summary>The scores of all rows, row after row.</summary>
    public double[] Scores(double[][] coefficients)
    {
        double[] scores = new double[Features.Rows * coefficients.Length];
        WriteScores(coefficients, start: 0, end: Features.Rows, scores);
        return scores;
    }

    /// <summary>Writes the scores of a range of the rows into their places among all rows'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteScores(double[][] coefficients, int start, int end, double[] scores)
    {
        using var arena = new Arena();
        var padded = arena.Matrix<double>(coefficients.Length, Features.Columns);
        foreach (var (score, ofScore) in coefficients.Index())
        {
            ofScore.CopyTo(padded.Row(score).First(padded.Columns));
        }

        for (int i = start; i < end; i++)
        {
            for (int score = 0; score < padded.Rows; score++)
            {
                scores[i * padded.Rows + score] = DenseRows<double>.Dot(Features.Row(i), padded.Row(score), padded.Columns);
            }
        }
    }
}

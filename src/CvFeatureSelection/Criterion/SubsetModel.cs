using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// A linear function of a subset, kept as level + Σ weight·(x − origin) so that columns far from zero lose no digits.
/// </summary>
internal sealed record SubsetModel(int[] Subset, double[] Weights, double[] Origins, double Level)
{
    public double Bias
    {
        get
        {
            double atOrigins = 0;
            for (int j = 0; j < Weights.Length; j++)
            {
                atOrigins += Weights[j] * Origins[j];
            }

            return Level - atOrigins;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Score(FeatureMatrix x, int[] rows)
    {
        double[] scores = GC.AllocateUninitializedArray<double>(rows.Length);
        for (int at = 0; at < rows.Length; at++)
        {
            scores[at] = Score(x, rows, at);
        }

        return scores;
    }

    /// <summary>The score of one row in a pass over them all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Score(FeatureMatrix x, int[] rows, int at)
    {
        // A fit that is stopped at once shows the empty subset, and should not read the rows for it.
        if (Subset.Length == 0)
        {
            return Level;
        }

        x.ReadAhead(rows, at);
        var row = x.Row(rows[at]);
        int[] subset = Subset;
        double[] weights = Weights, origins = Origins;
        double score = Level;
        for (int j = 0; j < subset.Length; j++)
        {
            score += weights[j] * (row[subset[j]] - origins[j]);
        }

        return score;
    }
}

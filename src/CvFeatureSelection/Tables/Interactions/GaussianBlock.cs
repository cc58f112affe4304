using System.Numerics.Tensors;

namespace CvFeatureSelection;

/// <summary>
/// A Gaussian basis as a block of the final fit. With K the functions and RᵀR the kernel between their landmarks, its features are
/// K·R⁻¹, so that a ridge penalty on their weights is the squared norm of the term.
/// </summary>
internal sealed class GaussianBlock : IFeatureBlock
{
    // Wide Gaussians are nearly collinear. The kernel's diagonal is 1.
    private const double Jitter = 1e-6;

    private const int MostRowsMeasured = 5000;

    private readonly string[] columns;
    private readonly GaussianBasis basis;
    private readonly double[] means;

    // R⁻¹, by rows.
    private readonly double[][] whitening;

    public GaussianBlock(string[] columns, GaussianBasis basis)
    {
        this.columns = columns;
        this.basis = basis;
        whitening = Whitening(basis);
        means = new double[Width];

        int[] rows = RowSample.Of(basis.Space.Cells[0].Length, MostRowsMeasured);
        double[] features = new double[rows.Length * Width];
        Write(rows, features, stride: Width);
        for (int i = 0; i < rows.Length; i++)
        {
            TensorPrimitives.MultiplyAdd<double>(features.AsSpan(i * Width, Width), 1.0 / rows.Length, means, means);
        }
    }

    public int Width => basis.Count;

    public void Write(ReadOnlySpan<int> rows, Span<double> cells, int stride)
    {
        using var arena = new Arena();
        var gaussians = new GaussianTile(basis, arena);
        var transform = arena.Matrix<double>(Width, Width);
        var values = arena.Matrix<double>(GaussianTile.MostRows, Width);
        var features = arena.Matrix<double>(GaussianTile.MostRows, Width);
        foreach (var (j, line) in whitening.Index())
        {
            line.CopyTo(transform.Row(j).First(Width));
        }

        for (int start = 0; start < rows.Length; start += GaussianTile.MostRows)
        {
            int count = Math.Min(GaussianTile.MostRows, rows.Length - start);
            gaussians.Evaluate(rows.Slice(start, count), values.Part(0, 0, count, Width));
            DenseProduct<double>.Multiply(
                features.Part(0, 0, count, Width), ProductMode.Assign, values.Part(0, 0, count, Width), transform);
            for (int i = 0; i < count; i++)
            {
                TensorPrimitives.Subtract<double>(features.Row(i).First(Width), means, cells.Slice((start + i) * stride, Width));
            }
        }
    }

    public TableTerm ToTerm(double[][] weights) => new InteractionTerm(
        columns,
        basis.Space.Axes,
        basis.Landmarks,
        basis.Sharpness,
        Array.ConvertAll(weights, ofScore => Array.ConvertAll(whitening, line => TensorPrimitives.Dot<double>(line, ofScore))),
        Array.ConvertAll(weights, ofScore => -TensorPrimitives.Dot<double>(means, ofScore)));

    private static double[][] Whitening(GaussianBasis basis)
    {
        using var arena = new Arena();
        var kernel = arena.Matrix<double>(basis.Count, basis.Count);
        var inverse = arena.Matrix<double>(basis.Count, basis.Count);
        new GaussianTile(basis, arena).EvaluateAtLandmarks(kernel);
        for (int j = 0; j < basis.Count; j++)
        {
            kernel[j, j] += Jitter;
            inverse[j, j] = 1;
        }

        // Without a factor the functions stay as they are, which only shapes the penalty otherwise.
        if (BlockedCholesky<double>.Factor(kernel))
        {
            BlockedCholesky<double>.Solve(kernel, inverse);
        }

        return [.. Enumerable.Range(0, basis.Count).Select(j => inverse.Row(j).First(basis.Count).ToArray())];
    }
}

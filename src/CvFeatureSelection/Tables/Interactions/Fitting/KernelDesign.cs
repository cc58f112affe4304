using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// The matrix [1 A K T] of a kernel model, which is only ever made a tile at a time: a constant, the additive columns, the
/// Gaussian functions, and the target columns. A and T are centred and scaled to about 1.
/// </summary>
internal sealed class KernelDesign
{
    private readonly Dataset data;

    public KernelDesign(TableProblem encoded, int[] additiveInputs, GaussianBasis[] bases)
    {
        data = encoded.Problem.Data;
        int[] inputs = [.. additiveInputs.Order()];
        Subset = Input.SubsetOf(inputs.Select(j => encoded.Design.Inputs[j]));
        Origins = [.. inputs.SelectMany(j => encoded.Design.Encodings[j].Means)];
        Scales = Array.ConvertAll(Subset, column => data.IsConstant(column) ? 0 : 1 / data.Range(column));
        Bases = bases;
        KernelCount = bases.Sum(basis => basis.Count);

        double[] labels = encoded.Rows.Label.Values;
        TargetOrigin = data.Target.HasClasses ? 0 : RowSample.Of(labels.Length, GaussianTile.MostRows).Average(row => labels[row]);
    }

    /// <summary>The columns of the additive problem's matrix that A holds, each as (value − origin)·scale.</summary>
    public int[] Subset { get; }

    public double[] Origins { get; }
    public double[] Scales { get; }
    public GaussianBasis[] Bases { get; }

    /// <summary>T holds (target − origin) / unit.</summary>
    public double TargetOrigin { get; }

    public double TargetUnit => data.TargetUnit;

    /// <summary>The width of [1 A].</summary>
    public int LinearCount => 1 + Subset.Length;

    public int KernelCount { get; }
    public int FeatureCount => LinearCount + KernelCount;
    public int TargetCount => data.Target.ColumnCount;
    public int Width => FeatureCount + TargetCount;

    /// <summary>Hands over the matrix of some rows, a tile at a time. The tile may be changed.</summary>
    public void Visit(int[] rows, Deadline deadline, Action<int[], MatrixView<double>> visit)
    {
        using var arena = new Arena();
        var memory = arena.Matrix<double>(GaussianTile.MostRows, Width);
        var gaussians = Array.ConvertAll(Bases, basis => new GaussianTile(basis, arena));
        foreach (int[] some in rows.Chunk(GaussianTile.MostRows))
        {
            deadline.ThrowIfDue();
            var tile = memory.Part(0, 0, some.Length, Width);
            WriteLinearAndTargets(some, tile);
            int first = LinearCount;
            foreach (var (basis, gaussian) in Bases.Zip(gaussians))
            {
                gaussian.Evaluate(some, tile.Part(0, first, some.Length, basis.Count));
                first += basis.Count;
            }

            visit(some, tile);
        }
    }

    /// <summary>The matrix P for which αᵀPα is the squared norm of the function Kα: the kernel between each basis's landmarks.</summary>
    public MatrixView<double> KernelNorm(Arena arena)
    {
        var norm = arena.Matrix<double>(KernelCount, KernelCount);
        int first = 0;
        foreach (var basis in Bases)
        {
            new GaussianTile(basis, arena).EvaluateAtLandmarks(norm.Part(first, first, basis.Count, basis.Count));
            first += basis.Count;
        }

        return norm;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteLinearAndTargets(int[] rows, MatrixView<double> tile)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            var values = data.X.Row(rows[i]);
            tile[i, 0] = 1;
            for (int j = 0; j < Subset.Length; j++)
            {
                tile[i, 1 + j] = (values[Subset[j]] - Origins[j]) * Scales[j];
            }

            for (int column = 0; column < TargetCount; column++)
            {
                tile[i, FeatureCount + column] = (data.Target[rows[i], column] - TargetOrigin) / TargetUnit;
            }
        }
    }
}

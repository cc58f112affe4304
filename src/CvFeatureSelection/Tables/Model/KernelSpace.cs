using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>The rows of some columns as points: the coordinates of their axes, side by side.</summary>
/// <param name="Axes">Each column's axis.</param>
/// <param name="Cells">Each column's cells, as its axis reads them.</param>
internal sealed record KernelSpace(KernelAxis[] Axes, ReadOnlyMemory<double>[] Cells)
{
    public int Dimension { get; } = Axes.Sum(axis => axis.Width);

    /// <summary>The mean squared distance between two rows: twice the total variance.</summary>
    public double MeanSquaredDistance => 2 * Axes.Length;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Place(int row, Span<double> point)
    {
        int first = 0;
        for (int j = 0; j < Axes.Length; j++)
        {
            int width = Axes[j].Width;
            Axes[j].Place(Cells[j].Span[row], point.Slice(first, width));
            first += width;
        }
    }
}

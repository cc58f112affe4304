using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CvFeatureSelection;

/// <summary>
/// Columns of numbers, filed so that a new one is compared only with the few that it could copy.
/// <para>
/// On the scale of <see cref="ScaledCopies"/>, copies differ by at most a tolerance in every row, once both are turned so that their
/// mean is below the middle. A column is filed under its highest row, and under its sketch. Its copy is within twice the tolerance of
/// its own top in that row, and has nearly that sketch.
/// </para>
/// </summary>
internal sealed class CopyIndex
{
    // So many first rows tell columns apart, however tall the table is.
    private const int MostRows = 1000;

    // The margin is for round-off.
    private const double Tolerance = 1.01 * ScaledCopies.Coarsest;

    private readonly List<QuantityColumn> columns = [];
    private readonly Dictionary<long, List<(double Mean, int Index)>> shelves = [];
    private readonly List<int> suspects = [];
    private readonly double[] heights = new double[MostRows];

    /// <summary>The earliest column that this one copies. If there is none, it is filed.</summary>
    public QuantityColumn? Admit(QuantityColumn column)
    {
        double sketch = ScaledCopies.Sketch(column.Ranged);
        var scaled = heights.AsSpan(0, Math.Min(MostRows, column.Values.Length));
        double mean = Scale(column.Ranged, scaled);
        mean = mean > 0.5 ? Turn(scaled, mean) : mean;

        suspects.Clear();
        int topRow = FindSuspects(scaled, mean, sketch);
        if (mean >= 0.5 - Tolerance)
        {
            FindSuspects(scaled, Turn(scaled, mean), sketch);
        }

        suspects.Sort();
        foreach (int suspect in suspects)
        {
            if (ScaledCopies.Match(columns[suspect].Ranged, column.Ranged))
            {
                return columns[suspect];
            }
        }

        ref var shelf = ref CollectionsMarshal.GetValueRefOrAddDefault(shelves, Shelf(topRow, Cell(sketch)), out _);
        (shelf ??= []).Add((mean, columns.Count));
        columns.Add(column);
        return null;
    }

    private static int Cell(double sketch) => (int)(Math.Max(0, sketch) / Tolerance);

    private static long Shelf(int row, int cell) => (long)cell * MostRows + row;

    /// <summary>Maps the first rows to [0, 1], with a gap in the middle, and returns their mean.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Scale(RangedValues column, Span<double> scaled)
    {
        var values = column.Values.Span;
        double sum = 0, least = column.Least, factor = 1 / column.Range;
        for (int row = 0; row < scaled.Length; row++)
        {
            scaled[row] = double.IsNaN(values[row]) ? 0.5 : (values[row] - least) * factor;
            sum += scaled[row];
        }

        return sum / scaled.Length;
    }

    /// <summary>Reverses the scale, and returns the new mean.</summary>
    private static double Turn(Span<double> scaled, double mean)
    {
        foreach (ref double height in scaled)
        {
            height = 1 - height;
        }

        return 1 - mean;
    }

    /// <returns>The highest row.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FindSuspects(ReadOnlySpan<double> scaled, double mean, double sketch)
    {
        int topRow = 0;
        for (int row = 1; row < scaled.Length; row++)
        {
            topRow = scaled[row] > scaled[topRow] ? row : topRow;
        }

        double nearTop = scaled[topRow] - 2 * Tolerance;
        for (int row = 0; row < scaled.Length; row++)
        {
            for (int cell = Cell(sketch) - 1; scaled[row] >= nearTop && cell <= Cell(sketch) + 1; cell++)
            {
                foreach (var (otherMean, index) in CollectionsMarshal.AsSpan(shelves.GetValueOrDefault(Shelf(row, cell))))
                {
                    if (Math.Abs(otherMean - mean) <= Tolerance)
                    {
                        suspects.Add(index);
                    }
                }
            }
        }

        return topRow;
    }
}

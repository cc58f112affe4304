using System.Numerics;
using System.Runtime.InteropServices;

namespace CvFeatureSelection;

/// <summary>The checks of this folder, run on a matrix's columns that are not constant.</summary>
internal sealed class MatrixChecks(Dataset data, int[] columns)
{
    private readonly MatrixSamples matrix = new(data);
    private int[]? pilotClasses;

    private Target Target => data.Target;

    public bool CopiesLabel(int column)
    {
        if (!Target.HasClasses)
        {
            return LabelCopies.Follows(matrix.Pilot(column).Values.Span, Labels(matrix.PilotRows))
                && LabelCopies.Follows(matrix.Read(column, matrix.SampleRows).Values.Span, Labels(matrix.SampleRows));
        }

        int classCount = Target.ClassNames.Count;
        pilotClasses ??= Classes(matrix.PilotRows);

        // A sample can hold more than its share of a copy's wrong rows.
        const int Slack = 2;
        int allowedInPilot = Slack + (int)(2 * LabelCopies.MostWrong * pilotClasses.Length);
        return LabelCopies.Marks(matrix.Pilot(column).Values.Span, pilotClasses, classCount, allowedInPilot)
            && Marks(matrix.SampleRows, Slack)
            && Marks(matrix.AllRows, slack: 0);

        bool Marks(int[] rows, int slack)
        {
            int[] classes = Classes(rows);
            int allowed = LabelCopies.AllowedErrors(classes, classCount);
            return allowed >= 0 && LabelCopies.Marks(matrix.Read(column, rows).Values.Span, classes, classCount, allowed + slack);
        }
    }

    public bool CountsRows(int column)
    {
        double least = data.Least[column], greatest = data.Greatest[column];
        if (!double.IsInteger(least) || !double.IsInteger(greatest) || greatest - least < matrix.RowCount / 2)
        {
            return false;
        }

        if (RowCounters.CanBeConsecutive(least, greatest, matrix.RowCount)
            && RowCounters.AreConsecutive(matrix.Read(column, matrix.AllRows).Values.Span, least, greatest))
        {
            return true;
        }

        return RowCounters.IsIdName(data.X.Names[column])
            && RowCounters.AreDistinctWholeNumbers(matrix.Read(column, matrix.AllRows).Values.Span);
    }

    /// <summary>A column's wild cells, whose first row is one of the matrix; or null.</summary>
    public WildCells? WildCellsOf(int column)
    {
        var pilot = matrix.Pilot(column);
        if (!IsHuddled(pilot) || !MayHaveGap(column, pilot))
        {
            return null;
        }

        if (matrix.SampledShare < 1)
        {
            double[] sample = [.. matrix.Read(column, matrix.SampleRows).Values.Span, pilot.Least, pilot.Greatest];
            if (WildCells.Find(sample, pilot.Least, pilot.Greatest) is null)
            {
                return null;
            }
        }

        var wild = WildCells.Find(matrix.Read(column, matrix.AllRows).Values.Span, pilot.Least, pilot.Greatest);
        return wild is null ? null : wild with { FirstRow = matrix.AllRows[wild.FirstRow] };
    }

    /// <summary>Pairs of columns that differ, but only in their units. Indicators are passed over: one-hot columns would be such.</summary>
    public List<int[]> ScaledPairs()
    {
        // Sparse columns can look alike in the pilot sample in their thousands.
        const int MostNeighbours = 32;

        int[] order = Array.FindAll(columns, column => HasInnerValue(matrix.Pilot(column)));
        double[] sketches = Array.ConvertAll(order, column => ScaledCopies.Sketch(matrix.Pilot(column)));
        Array.Sort(sketches, order);
        var pairs = new List<int[]>();
        var copies = new HashSet<int>();
        for (int a = 0; a < order.Length; a++)
        {
            int end = Math.Min(order.Length, a + MostNeighbours);
            for (int b = a + 1; b < end && sketches[b] - sketches[a] <= ScaledCopies.Coarsest; b++)
            {
                if (!copies.Contains(order[b]) && AreScaledCopies(order[a], order[b]))
                {
                    copies.Add(order[b]);
                    pairs.Add([Math.Min(order[a], order[b]), Math.Max(order[a], order[b])]);
                }
            }
        }

        return pairs;
    }

    /// <summary>A row that repeats another, and that other, if more rows of the sample do so than chance explains.</summary>
    /// <param name="folds">The fit's folds, if known. Copies that they keep together do no harm.</param>
    public (int Copy, int Original)? RepeatedRow(Folds? folds)
    {
        int[] rows = matrix.SampleRows;
        if (columns.Length == 0 || CountEqualSums(rows) < RepeatedRows.LeastCount)
        {
            return null;
        }

        var values = Array.ConvertAll(columns, column => matrix.Read(column, rows).Values);
        var copies = RepeatedRows.Find(values, Labels(rows), Target.ClassNames.Count, matrix.SampledShare);
        foreach (var (copy, original) in (copies?.OriginalOfRow ?? []).Index())
        {
            if (copy != original && (folds is null || !ShareBlock(folds, rows[copy], rows[original])))
            {
                return (rows[copy], rows[original]);
            }
        }

        return null;
    }

    public RareClass? Rarest()
    {
        double[] weightOfClass = new double[Target.ClassNames.Count];
        if (Target is TwoClassTarget two && !data.IsWeighted)
        {
            weightOfClass[1] = two.Signs.AsSpan().Count(1.0);
            weightOfClass[0] = data.RowCount - weightOfClass[1];
        }
        else if (Target.HasClasses)
        {
            for (int row = 0; row < data.RowCount; row++)
            {
                weightOfClass[Target.ClassOf(row)] += data.Weight(row);
            }
        }

        return RareClass.Find(weightOfClass);
    }

    private static bool ShareBlock(Folds folds, int a, int b) =>
        Array.Exists(folds.Repeats[0], block => Array.BinarySearch(block, a) >= 0 && Array.BinarySearch(block, b) >= 0);

    private static bool HasInnerValue(RangedValues column) => column.Values.Span.IndexOfAnyExcept(column.Least, column.Greatest) >= 0;

    /// <summary>Whether the values differ, but seldom by much of the range, as they must if wild cells have stretched it.</summary>
    private static bool IsHuddled(RangedValues column)
    {
        // Each wild cell in the pilot sample makes two leaps.
        const int MostLeaps = 4;

        var values = column.Values.Span;
        double leap = 2 * column.Range / WildCells.LeastGap;
        int leaps = 0, steps = 0;
        for (int k = 1; k < values.Length; k++)
        {
            double change = Math.Abs(values[k] - values[k - 1]);
            leaps += change > leap ? 1 : 0;
            steps += change > 0 ? 1 : 0;
        }

        return leaps <= MostLeaps && steps > leaps;
    }

    /// <summary>
    /// Clears a heavy tail after a few dozen rows. Wild cells leave two whole octaves of the distance from the median empty,
    /// somewhere between the farthest cell and the usual ones.
    /// </summary>
    private bool MayHaveGap(int column, RangedValues pilot)
    {
        const int MostOctaves = 62;

        double[] sorted = pilot.Values.ToArray();
        Array.Sort(sorted);
        double median = sorted[sorted.Length / 2];
        double usual = (sorted[3 * sorted.Length / 4] - sorted[sorted.Length / 4]) / 2;
        int top = Math.ILogB(Math.Max(pilot.Greatest - median, median - pilot.Least));
        int octaves = usual > 0 ? Math.Clamp(top - Math.ILogB(usual), 0, MostOctaves) : MostOctaves;

        // Bit k is set while no cell has been seen k octaves below the farthest.
        ulong empty = (2UL << octaves) - 2;
        foreach (int row in matrix.SampleRows)
        {
            if ((empty & (empty >> 1)) == 0)
            {
                return false;
            }

            double distance = Math.Abs(data.X.Row(row)[column] - median);
            empty &= distance > 0 ? ~(1UL << Math.Min(top - Math.ILogB(distance), MostOctaves + 1)) : ulong.MaxValue;
        }

        return true;
    }

    private bool AreScaledCopies(int a, int b) =>
        ScaledCopies.AreClose(matrix.Pilot(a), matrix.Pilot(b))
        && data.Fingerprints[a] != data.Fingerprints[b]
        && ScaledCopies.Match(matrix.Read(a, matrix.SampleRows), matrix.Read(b, matrix.SampleRows))
        && ScaledCopies.Match(matrix.Read(a, matrix.AllRows), matrix.Read(b, matrix.AllRows));

    /// <summary>How many rows have the weighted sum of an earlier one. That is at least as many as repeat one.</summary>
    private int CountEqualSums(int[] rows)
    {
        double[] factors = new double[data.FeatureCount];
        foreach (int column in columns)
        {
            factors[column] = Math.Sqrt(column + Math.PI) / data.Range(column);
        }

        // An open hash table, at most half full. A sum of 0 marks a free place, which the offset keeps true sums from.
        double[] table = new double[BitOperations.RoundUpToPowerOf2((uint)(2 * rows.Length + 2))];
        int shift = 64 - BitOperations.Log2((uint)table.Length);
        int equal = 0;
        foreach (int row in rows)
        {
            double sum = Math.E + Vectorized.Dot(MemoryMarshal.Cast<double, Scalar>(data.X.Row(row)), factors.AsSpan().AsScalars()).Sum;
            int place = (int)((BitConverter.DoubleToUInt64Bits(sum) * 0x9E3779B97F4A7C15) >> shift);
            while (table[place] != 0 && !table[place].Equals(sum))
            {
                place = (place + 1) & (table.Length - 1);
            }

            equal += table[place] != 0 ? 1 : 0;
            table[place] = sum;
        }

        return equal;
    }

    private int[] Classes(int[] rows) => Array.ConvertAll(rows, Target.ClassOf);

    private double[] Labels(int[] rows) => Array.ConvertAll(rows, row => Target.HasClasses ? Target.ClassOf(row) : Target[row, 0]);
}

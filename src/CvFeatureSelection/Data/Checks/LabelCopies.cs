namespace CvFeatureSelection;

/// <summary>
/// Tells columns that give the label away, such as one whose value marks the rows of a class and no others. A column that merely
/// separates the classes, as a petal's length may, is a good predictor and no copy.
/// </summary>
internal static class LabelCopies
{
    /// <summary>With fewer rows, some column matches the label by chance.</summary>
    public const int LeastRows = 20;

    /// <summary>A copy may be wrong in this share of as many rows as lie outside the commonest class.</summary>
    public const double MostWrong = 0.02;

    private const int LeastMinority = 5, LeastSteps = 10;

    /// <summary>How many rows a copy may have wrong, or a negative number if the rows are too few to tell.</summary>
    public static int AllowedErrors(int[] classOfRow, int classCount)
    {
        int[] sizes = new int[classCount];
        foreach (int @class in classOfRow)
        {
            sizes[@class]++;
        }

        // Any column of distinct values marks a class of one row.
        int minority = classOfRow.Length - sizes.Max();
        int telling = minority - sizes.AsSpan().Count(1);
        return classOfRow.Length < LeastRows || telling < LeastMinority ? -1 : (int)(MostWrong * minority);
    }

    /// <summary>
    /// Whether all classes, but perhaps one, have each a value of their own. NaN counts as a value. The classes share the allowed
    /// errors, though a wrong row can count against two: its own, and the one whose value it has.
    /// </summary>
    public static bool Marks(ReadOnlySpan<double> values, int[] classOfRow, int classCount, int allowedErrors)
    {
        double[] usual = UsualValues(values, classOfRow, classCount);
        int unmarked = 0, total = 0, worst = 0;
        for (int @class = 0; @class < classCount; @class++)
        {
            int errors = 0;
            for (int row = 0; row < values.Length && errors <= allowedErrors; row++)
            {
                errors += values[row].Equals(usual[@class]) == (classOfRow[row] == @class) ? 0 : 1;
            }

            unmarked += errors > allowedErrors ? 1 : 0;
            total += errors;
            worst = Math.Max(worst, errors);
            if (unmarked > 1 || total - worst > 2 * allowedErrors)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether a numeric label only rises, or only falls, as a column of many values rises. NaN is missing.</summary>
    public static bool Follows(ReadOnlySpan<double> values, ReadOnlySpan<double> label)
    {
        if (BothRisesAndFalls(values, label))
        {
            return false;
        }

        double[] keys = values.ToArray(), labels = label.ToArray();

        // NaN sorts first.
        Array.Sort(keys, labels);
        int start = keys.AsSpan().Count(double.NaN);
        bool rises = true, falls = true;
        bool isEnough = keys.Length - start >= Math.Max(LeastRows, keys.Length / 2);
        double least = double.PositiveInfinity, greatest = double.NegativeInfinity;
        int steps = 0;
        while (start < keys.Length && (rises || falls))
        {
            int length = keys.AsSpan(start).IndexOfAnyExcept(keys[start]);
            var tied = length < 0 ? labels.AsSpan(start) : labels.AsSpan(start, length);
            tied.Sort();
            rises &= tied[0] >= greatest;
            falls &= tied[^1] <= least;
            least = Math.Min(least, tied[0]);
            greatest = Math.Max(greatest, tied[^1]);
            start += tied.Length;
            steps++;
        }

        return isEnough && steps >= LeastSteps && rises != falls;
    }

    /// <summary>Whether neighbouring rows show both, which for most columns the first few do, and spare them a sort.</summary>
    private static bool BothRisesAndFalls(ReadOnlySpan<double> values, ReadOnlySpan<double> label)
    {
        bool rises = false, falls = false;
        for (int row = 1; row < values.Length && !(rises && falls); row++)
        {
            double together = (values[row] - values[row - 1]) * (label[row] - label[row - 1]);
            rises |= together > 0;
            falls |= together < 0;
        }

        return rises && falls;
    }

    /// <summary>For each class, the value that more than half of its rows have, if there is one: Boyer and Moore's vote.</summary>
    private static double[] UsualValues(ReadOnlySpan<double> values, int[] classOfRow, int classCount)
    {
        double[] usual = new double[classCount];
        int[] lead = new int[classCount];
        for (int row = 0; row < values.Length; row++)
        {
            int @class = classOfRow[row];
            if (lead[@class] == 0)
            {
                usual[@class] = values[row];
            }

            lead[@class] += values[row].Equals(usual[@class]) ? 1 : -1;
        }

        return usual;
    }
}

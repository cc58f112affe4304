namespace CvFeatureSelection;

/// <summary>
/// Warns of columns whose cells are filled, or empty, only for some outcomes, as a fee that only those who leave have paid.
/// The outcomes are some classes, or the numbers beyond some value.
/// </summary>
internal static class PresenceLeakCheck
{
    private const int MostRows = 20_000, LeastRows = 15;

    // The telling cells are in at least the first share of the rows of their outcomes, and in at most the second of the others.
    private const double LeastShareInside = 0.4, MostShareOutside = 0.01;

    // The other outcomes must be so many that chance would leave them without such cells once in a billion times.
    private const double Chance = 1e-9;

    // Of a number's rows, those on the other side must be this share, or the cells only mark its tail.
    private const double LeastShareOfOtherNumbers = 0.25;

    public static IEnumerable<SelectionWarning> Run(ScreenedRows rows)
    {
        var label = rows.Label;
        var gappy = Array.FindAll(rows.Screen.Kept, column => Math.Min(column.MissingCount, rows.Count - column.MissingCount) >= LeastRows);
        if (gappy.Length == 0)
        {
            yield break;
        }

        int[] sample = RowSample.Of(rows.Count, MostRows);
        double[] outcomes = FeatureColumn.Gather<double>(label.Values, sample);
        Array.Sort(outcomes, sample);
        bool Tells(ReadColumn column, bool isEmpty)
        {
            double[] cells = FeatureColumn.Gather(column.Values.Span, sample);
            bool[] marks = Array.ConvertAll(cells, cell => double.IsNaN(cell) == isEmpty);
            return label.HasClasses ? MarksClasses(marks, outcomes, label.Classes.Length) : MarksOneSide(marks, outcomes);
        }

        var telling = Array.FindAll(gappy, column => Tells(column, isEmpty: false) || Tells(column, isEmpty: true));

        // A column whose values give the label away has its warning already.
        ReadColumn[] leaks = [.. telling.Except(LabelLeakCheck.Find(rows, telling))];
        if (leaks.Length > 0)
        {
            yield return new(
                WarningKind.LabelLeak,
                $"Whether a cell is filled gives the label '{label.Name}' away, in "
                + $"{TableChecks.Some([.. leaks.Select(column => $"'{column.Name}'")])}. "
                + "If a column is filled in only after the outcome is known, exclude it.",
                TableChecks.Positions(leaks));
        }
    }

    private static bool MarksClasses(bool[] marks, double[] classOfRow, int classCount)
    {
        int[] sizes = new int[classCount], marked = new int[classCount];
        for (int row = 0; row < marks.Length; row++)
        {
            sizes[(int)classOfRow[row]]++;
            marked[(int)classOfRow[row]] += marks[row] ? 1 : 0;
        }

        int[] inside = [.. Enumerable.Range(0, classCount).Where(@class => marked[@class] >= LeastShareInside * sizes[@class])];
        return AreOnlyInside(marks, inside.Sum(@class => sizes[@class]), inside.Sum(@class => marked[@class]));
    }

    /// <param name="marks">For each row, by ascending label.</param>
    /// <param name="label">The ascending label.</param>
    private static bool MarksOneSide(bool[] marks, double[] label)
    {
        double[] marked = [.. label.Where((_, row) => marks[row])];
        if (marked.Length == 0)
        {
            return false;
        }

        int strays = (int)(MostShareOutside * LeastShareOfOtherNumbers * marked.Length);
        double low = marked[strays], high = marked[^(strays + 1)];
        bool IsSide(Func<double, bool> holds) => label.Count(holds) is var inside
            && inside <= (1 - LeastShareOfOtherNumbers) * label.Length
            && AreOnlyInside(marks, inside, marked.Count(holds));
        return IsSide(value => value >= low) || IsSide(value => value <= high);
    }

    private static bool AreOnlyInside(bool[] marks, int inside, int markedInside)
    {
        int outside = marks.Length - inside, marked = marks.AsSpan().Count(true);
        double logChance = outside * Math.Log(1 - (double)marked / marks.Length);
        return markedInside >= Math.Max(LeastRows, LeastShareInside * inside)
            && marked - markedInside <= Math.Min(MostShareOutside * outside, LabelCopies.MostWrong * marked)
            && logChance <= Math.Log(Chance);
    }
}

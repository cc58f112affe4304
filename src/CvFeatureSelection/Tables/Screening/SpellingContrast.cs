using MathNet.Numerics.Distributions;

namespace CvFeatureSelection;

/// <summary>
/// Tests whether any column tells the rows of two spellings of a label apart. Each column asks a few questions of a row, such as
/// whether it lies below the median, and Fisher's exact test compares the answers, with Bonferroni's allowance for all questions.
/// </summary>
/// <param name="spellings">Each row's spelling, or null.</param>
/// <param name="columns">The columns.</param>
internal sealed class SpellingContrast(string?[] spellings, ReadColumn[] columns)
{
    private const int MostRowsOfSpelling = 500, MostCategories = 8;

    // Among many rows a slight drift of habit is significant, but tells no row's spelling.
    private const double LeastShareGap = 0.2;

    private readonly ILookup<string?, int> rowsOfSpelling = Enumerable.Range(0, spellings.Length).ToLookup(row => spellings[row]);
    private readonly Dictionary<(string, string), (double, string?)> tested = [];

    /// <summary>The chance of so clear a difference if the spellings were one class, and the column that shows it.</summary>
    public (double PValue, string? Column) Between(string first, string second)
    {
        if (!tested.TryGetValue((first, second), out var result))
        {
            result = Test(Sample(first), Sample(second));
            tested[(first, second)] = result;
        }

        return result;
    }

    private static List<Func<double, bool>> Questions(ReadColumn column, double[] values)
    {
        List<Func<double, bool>> questions = column.MissingCount > 0 ? [double.IsNaN] : [];
        if (column.IsPartition)
        {
            var commonest = values.Where(double.IsFinite).CountBy(value => value).OrderByDescending(level => level.Value);
            questions.AddRange(commonest.Take(MostCategories).Select(level => (Func<double, bool>)(value => value == level.Key)));
        }
        else if (RowSample.Sorted(values, values.Length) is { Length: > 0 } sorted)
        {
            double low = RowSample.Quantile(sorted, 0.25);
            double median = RowSample.Quantile(sorted, 0.5);
            double high = RowSample.Quantile(sorted, 0.75);
            questions.AddRange(value => value <= low, value => value <= median, value => value < high);
            questions.Add(value => value > low && value < high);
        }

        return questions;
    }

    /// <summary>Twice the lesser tail; 1 where the shares of yes are too close to matter.</summary>
    private static double Fisher(int firstYes, int firstCount, int secondYes, int secondCount)
    {
        double gap = (double)firstYes / firstCount - (double)secondYes / secondCount;
        if (Math.Abs(gap) < LeastShareGap)
        {
            return 1;
        }

        var (fewerYes, itsCount) = gap < 0 ? (firstYes, firstCount) : (secondYes, secondCount);
        return 2 * Hypergeometric.CDF(firstCount + secondCount, firstYes + secondYes, itsCount, fewerYes);
    }

    private (double PValue, string? Column) Test(int[] firstRows, int[] secondRows)
    {
        (double PValue, string? Column) least = (1, null);
        int questionCount = 0;
        foreach (var column in columns)
        {
            double[] first = FeatureColumn.Gather(column.Values.Span, firstRows);
            double[] second = FeatureColumn.Gather(column.Values.Span, secondRows);
            foreach (var question in Questions(column, [.. first, .. second]))
            {
                double pValue = Fisher(first.Count(question), first.Length, second.Count(question), second.Length);
                least = pValue < least.PValue ? (pValue, column.Name) : least;
                questionCount++;
            }
        }

        return (least.PValue * Math.Max(1, questionCount), least.Column);
    }

    private int[] Sample(string spelling)
    {
        int[] rows = [.. rowsOfSpelling[spelling]];
        return FeatureColumn.Gather<int>(rows, RowSample.Of(rows.Length, MostRowsOfSpelling));
    }
}

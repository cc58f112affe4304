namespace CvFeatureSelection;

/// <summary>Tells columns that only identify a row. They can predict in a sorted file, and never predict a new row.</summary>
internal static class RowCounters
{
    // Fewer values can be distinct and consecutive by chance.
    private const int LeastRows = 10, LeastRowsWithGaps = 30;

    // A counter stays one when some rows have been deleted.
    private const double LeastFill = 0.9;

    // An id stays one when a few rows have been entered twice.
    private const double LeastDistinctShare = 0.95;

    private static readonly string[] WholeNames = ["#", "index", "idx", "row", "rowid", "rownames", "row.names", "unnamed: 0"];
    private static readonly string[] LastWords = ["id", "uuid", "guid", "key", "no", "nr", "number"];

    /// <summary>Whether so many rows with these extremes can be consecutive whole numbers. It needs no pass over them.</summary>
    public static bool CanBeConsecutive(double least, double greatest, int rowCount)
    {
        double span = greatest - least + 1;
        double longest = rowCount >= LeastRowsWithGaps ? rowCount / LeastFill : rowCount;
        return rowCount >= LeastRows && span >= rowCount && span <= longest && double.IsInteger(least) && double.IsInteger(greatest);
    }

    /// <summary>Whether the values are consecutive whole numbers in any order, but for a few gaps. None may be missing.</summary>
    public static bool AreConsecutive(ReadOnlySpan<double> values, double least, double greatest)
    {
        if (!CanBeConsecutive(least, greatest, values.Length))
        {
            return false;
        }

        bool[] seen = new bool[(int)(greatest - least) + 1];
        foreach (double value in values)
        {
            if (!double.IsInteger(value) || seen[(int)(value - least)])
            {
                return false;
            }

            seen[(int)(value - least)] = true;
        }

        return true;
    }

    /// <summary>Whether the values that are not missing are whole numbers, and all but a few differ.</summary>
    public static bool AreDistinctWholeNumbers(ReadOnlySpan<double> values)
    {
        var distinct = new HashSet<double>();
        int present = 0;
        foreach (double value in values)
        {
            if (double.IsNaN(value))
            {
                continue;
            }

            if (!double.IsInteger(value))
            {
                return false;
            }

            distinct.Add(value);
            present++;
        }

        return present >= LeastRows && distinct.Count >= LeastDistinctShare * present;
    }

    /// <summary>Whether a name is like id, customer_id, PassengerId, ID_code or EmployeeNumber, but unlike paid or humid.</summary>
    public static bool IsIdName(string name)
    {
        var text = name.AsSpan().Trim();
        foreach (string whole in WholeNames)
        {
            if (text.Equals(whole, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        text = text.TrimEnd('.');
        foreach (string word in LastWords)
        {
            if (text.EndsWith(word, StringComparison.OrdinalIgnoreCase) && StartsWord(text, text.Length - word.Length))
            {
                return true;
            }
        }

        return text.StartsWith("id", StringComparison.OrdinalIgnoreCase) && text.Length > 2 && StartsWord(text, 2);
    }

    private static bool StartsWord(ReadOnlySpan<char> text, int at) =>
        at == 0 || !char.IsLetter(text[at - 1]) || !char.IsLetter(text[at]) || (char.IsLower(text[at - 1]) && char.IsUpper(text[at]));
}

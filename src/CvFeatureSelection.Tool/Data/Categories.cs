namespace CvFeatureSelection.Tool;

/// <summary>The distinct values of a column, ascending. As a rule, letter case makes no difference.</summary>
/// <param name="Names">Each value in its most frequent spelling.</param>
/// <param name="Codes">For each row, the index of its value.</param>
internal sealed record Categories(string[] Names, int[] Codes)
{
    public static Categories OfText(CellColumn column, int[] rows)
    {
        var (spellings, codes) = column.Encode(rows);
        return OfSpellings(spellings, codes);
    }

    /// <summary>If all cells are numbers, goes by value: +1 and 1.0 are then both 1, and 10 comes after 9.</summary>
    public static Categories OfValues(CellTable table, CellColumn column, int[] rows)
    {
        var (spellings, codes) = column.Encode(rows);
        return OfValues(table, spellings, codes);
    }

    /// <summary>A label's classes. Names that differ only in letter case are one class, unless the features tell them apart.</summary>
    /// <param name="table">The file's cells.</param>
    /// <param name="label">The label's column.</param>
    /// <param name="rows">The rows that are used.</param>
    /// <param name="decide">Decides about such names, if there are any.</param>
    public static Categories OfClasses(CellTable table, CellColumn label, int[] rows, Func<FeatureColumn, CasedClasses?> decide)
    {
        var (spellings, codes) = label.Encode(rows);
        var cased = CasedClasses.AreAmong(spellings) ? decide(FeatureColumn.WrapText(label.Name, codes, spellings)) : null;
        if (cased is not { CaseMatters: true })
        {
            return OfValues(table, spellings, codes);
        }

        string[] classOfRow = [.. codes.Select((code, row) => cased.Label.GetText(row) ?? spellings[code])];
        string[] names = [.. classOfRow.Distinct().Order(StringComparer.Ordinal)];
        return new(names, Array.ConvertAll(classOfRow, name => Array.BinarySearch(names, name, StringComparer.Ordinal)));
    }

    /// <summary>The number of rows that have each value.</summary>
    public int[] Counts() => Count(Codes, Names.Length);

    private static Categories OfValues(CellTable table, string[] spellings, int[] codes)
    {
        // Adding zero turns −0 into 0.
        double[] values = Array.ConvertAll(spellings, spelling => table.Numbers.ValueOf(spelling) + 0);
        if (Array.Exists(values, double.IsNaN))
        {
            return OfSpellings(spellings, codes);
        }

        double[] distinct = [.. values.Distinct()];
        Array.Sort(distinct);
        int[] valueOfSpelling = Array.ConvertAll(values, value => Array.BinarySearch(distinct, value));
        return new(Array.ConvertAll(distinct, value => $"{value}"), Recode(codes, valueOfSpelling));
    }

    private static Categories OfSpellings(string[] spellings, int[] codes)
    {
        int[] counts = Count(codes, spellings.Length);
        var values = Enumerable.Range(0, spellings.Length)
            .OrderByDescending(spelling => counts[spelling]).ThenBy(spelling => spellings[spelling], StringComparer.Ordinal)
            .GroupBy(spelling => Spelling.Fold(spellings[spelling]))
            .OrderBy(value => value.Key, StringComparer.Ordinal)
            .ToArray();
        int[] valueOfSpelling = new int[spellings.Length];
        for (int value = 0; value < values.Length; value++)
        {
            foreach (int spelling in values[value])
            {
                valueOfSpelling[spelling] = value;
            }
        }

        return new(Array.ConvertAll(values, value => spellings[value.First()]), Recode(codes, valueOfSpelling));
    }

    private static int[] Count(int[] codes, int distinct)
    {
        int[] counts = new int[distinct];
        foreach (int code in codes)
        {
            counts[code]++;
        }

        return counts;
    }

    private static int[] Recode(int[] codes, int[] newCodes)
    {
        foreach (ref int code in codes.AsSpan())
        {
            code = newCodes[code];
        }

        return codes;
    }
}

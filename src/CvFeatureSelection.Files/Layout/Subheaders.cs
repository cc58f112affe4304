namespace CvFeatureSelection.Files;

/// <summary>
/// Finds the rows below a header that describe the columns: units, types, a survey's questions, or names under those of their groups.
/// Such a row has words above numbers, and nothing that the rows below it also have.
/// </summary>
internal static class Subheaders
{
    private const int MostRows = 5;

    // Categories are known well enough for a new one to surprise if there are this many rows for each.
    private const int LeastRowsPerCategory = 3;
    private const int FewestNewCategories = 3;

    // The unit of a quantity that has none.
    private const string UnitOne = "1";
    private const int FewestWordsBesideOne = 3;

    // What a row of data may have in place of a number.
    private static readonly HashSet<string> Excuses = new(
        ["unknown", "missing", "none", "nd", "n.d.", "n.a.", "n/k", "pending", "error", "inf", "-inf", "infinity"],
        StringComparer.OrdinalIgnoreCase);

    /// <summary>What a cell says about its row.</summary>
    private enum Sign
    {
        Nothing,
        Data,
        WordAboveNumbers,
        NewCategory,
        Gap,
        One,
    }

    /// <summary>The number of such rows at the start of the records below a header.</summary>
    public static int Count(Record header, List<Record> below)
    {
        int count = below.Count > 1 && OnlyFillsGroups(header, below[0]) ? 1 : 0;
        while (count < MostRows && count + 1 < below.Count && Describes(below[count], below[(count + 1)..], followsOne: count > 0))
        {
            count++;
        }

        return count;
    }

    /// <summary>The names of a header of two rows, or null if the upper row has no groups and so has the names itself.</summary>
    public static string[]? Join(Record upper, Record lower, KnownNames known)
    {
        string[] groups = Groups(upper, lower);
        bool IsShared(int j) => groups[j] != "" && (SharesGroup(j - 1, j) || SharesGroup(j, j + 1));
        bool SharesGroup(int left, int right) =>
            left >= 0 && right < groups.Length && groups[left] == groups[right] && lower.CellAt(left) != lower.CellAt(right);
        if (!Enumerable.Range(0, groups.Length).Any(IsShared))
        {
            return null;
        }

        // A name that is merely repeated makes a group too, but does not show that the whole lower row is names.
        bool hasSpans = groups.Where((group, j) => group != upper.CellAt(j)).Any();
        bool TakesLower(int j) => lower.CellAt(j) != "" && (IsShared(j) || groups[j] == "" || (hasSpans && !known.Contains(groups[j])));
        string[] names = [.. groups.Select((group, j) => TakesLower(j) ? lower.CellAt(j) : group)];
        var counts = names.CountBy(name => name).ToDictionary();
        return [.. names.Select((name, j) => counts[name] > 1 && IsShared(j) ? $"{groups[j]} {name}".Trim() : name)];
    }

    /// <summary>For each column, the upper name that stands above it or stretches over it from the left.</summary>
    private static string[] Groups(Record upper, Record lower)
    {
        string[] groups = new string[Math.Max(upper.Cells.Length, Array.FindLastIndex(lower.Cells, cell => cell != "") + 1)];
        for (int j = 0; j < groups.Length; j++)
        {
            bool isStretched = j > 0 && upper.CellAt(j) == "" && lower.CellAt(j) != "" && lower.CellAt(j - 1) != "";
            groups[j] = isStretched ? groups[j - 1] : upper.CellAt(j);
        }

        return groups;
    }

    /// <summary>Whether a row has cells only under groups, where they are names even if they are numbers, such as years.</summary>
    private static bool OnlyFillsGroups(Record upper, Record lower)
    {
        if (!upper.Cells.Contains(""))
        {
            return false;
        }

        string[] groups = Groups(upper, lower);
        bool IsStretched(int j) => j < groups.Length && groups[j] != upper.CellAt(j);
        int[] alone = [.. Enumerable.Range(0, groups.Length).Where(j => groups[j] != "" && !IsStretched(j) && !IsStretched(j + 1))];
        return alone.Length > 0 && Enumerable.Range(0, groups.Length).Any(IsStretched)
            && Array.TrueForAll(alone, j => lower.CellAt(j) == "" || lower.CellAt(j) == groups[j]);
    }

    private static bool Describes(Record row, List<Record> below, bool followsOne)
    {
        // Nearly every table ends at the first test, which is much the quicker.
        var others = row.Cells.Where((cell, j) => j == 0 || cell != UnitOne);
        if (others.Any(NumberFormat.LooksNumeric) || others.Any(IsNumberOrDate))
        {
            return false;
        }

        // Further rows of this kind are no guide to what the columns hold.
        int firstOfData = below.FindIndex(0, Math.Min(MostRows, below.Count), record => record.Cells.Any(IsNumberOrDate));
        var data = below[Math.Max(firstOfData, 0)..];
        var signs = new List<Sign>();
        foreach (var (j, cell) in row.Cells.Index())
        {
            signs.Add(cell == UnitOne ? Sign.One : Judge(cell, [.. data.Select(record => record.CellAt(j))]));
            if (signs[^1] == Sign.Data)
            {
                return false;
            }
        }

        int words = signs.Count(sign => sign == Sign.WordAboveNumbers);
        int newCategories = signs.Count(sign => sign == Sign.NewCategory);
        int gaps = signs.Count(sign => sign == Sign.Gap);

        // A label or a count may be 1 too, so it takes more words above numbers to outweigh it.
        if (signs.Contains(Sign.One))
        {
            return words >= FewestWordsBesideOne && words > signs.Count(sign => sign == Sign.One);
        }

        // Dashes say that no column has a unit, or underline the header.
        if (row.Filled > 1 && row.Cells.All(IsDashes))
        {
            return true;
        }

        return followsOne
            ? words + newCategories > 0 || row.Filled == 1
            : (words > 0 && words + newCategories + gaps > 1) || newCategories >= FewestNewCategories;
    }

    private static Sign Judge(string cell, string[] column)
    {
        string[] values = Array.FindAll(column, value => !CellText.IsMissing(value));
        if (CellText.IsMissing(cell))
        {
            return values.Length == column.Length ? Sign.Gap : Sign.Nothing;
        }

        if (values.Contains(cell, StringComparer.OrdinalIgnoreCase))
        {
            // A column that was filled all the way down has its one value in such a row too.
            return values.Length > MostRows && !values.AsSpan().ContainsAnyExcept(cell) ? Sign.Nothing : Sign.Data;
        }

        // Above plain numbers, "1000 t" is a unit.
        if (IsQuantity(cell) && !values.All(NumberFormat.LooksNumeric))
        {
            return Sign.Data;
        }

        if (Excuses.Contains(cell) || IsDashes(cell) || values.Length == 0)
        {
            return Sign.Nothing;
        }

        if (2 * values.Count(IsQuantity) > values.Length)
        {
            return Sign.WordAboveNumbers;
        }

        return LeastRowsPerCategory * values.Distinct().Count() <= values.Length ? Sign.NewCategory : Sign.Nothing;
    }

    private static bool IsDashes(string cell) => !cell.AsSpan().ContainsAnyExcept('-', '–', '—');

    private static bool HasDigits(string cell) => cell.AsSpan().ContainsAnyInRange('0', '9');

    /// <summary>A number, also as a limit such as &lt;2.5; or a date or a time.</summary>
    private static bool IsNumberOrDate(string cell) => HasDigits(cell)
        && (NumberFormat.LooksNumeric(cell.TrimStart('<', '>', '=', '≤', '≥', '~', ' '))
            || (DateText.Parse(cell, DayOrder.DayFirst) ?? DateText.Parse(cell, DayOrder.MonthFirst)) is not null);

    /// <summary>The same, or a number with a unit.</summary>
    private static bool IsQuantity(string cell) => IsNumberOrDate(cell)
        || (HasDigits(cell) && (NumberText.Parse(cell, decimalComma: false) ?? NumberText.Parse(cell, decimalComma: true)) is not null);
}

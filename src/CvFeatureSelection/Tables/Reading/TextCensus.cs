using System.Runtime.InteropServices;

namespace CvFeatureSelection;

/// <summary>The different tidy texts of a column, but for the marks of a missing value, and how many cells have each.</summary>
internal sealed class TextCensus
{
    // Codes this short can differ in case alone, as genotypes do. Longer texts that do so are typing slips.
    private const int LongestCasedCode = 2;

    private const int LongestRegionCode = 5;

    public TextCensus(FeatureColumn column)
    {
        var spelled = column.AsText();
        var texts = spelled.Texts;
        int[] countOfCode = new int[texts.Count];
        foreach (int code in spelled.Codes.Span)
        {
            if (code != FeatureColumn.MissingCode)
            {
                countOfCode[code]++;
            }
        }

        var counts = new Dictionary<string, int>(StringComparer.Ordinal);
        for (int code = 0; code < countOfCode.Length; code++)
        {
            if (countOfCode[code] > 0)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(counts, CellText.Tidy(texts[code]), out _) += countOfCode[code];
            }
        }

        Entries = [.. counts.Where(entry => !CellText.IsMissing(entry.Key)).Select(entry => (entry.Key, entry.Value))];
        if (counts.TryGetValue("NA", out int count) && AreCodesLikeNa(Entries))
        {
            Entries.Add(("NA", count));
        }

        CellCount = Entries.Sum(entry => entry.Count);
    }

    public List<(string Text, int Count)> Entries { get; }

    /// <summary>The cells that have a value.</summary>
    public int CellCount { get; }

    /// <summary>Whether the texts are true and false. Of the letters t, f, y and n, more than one pair would be codes.</summary>
    public bool SpellsBooleans()
    {
        if (!Entries.TrueForAll(entry => CellText.ParseBoolean(entry.Text) is not null))
        {
            return false;
        }

        var signs = Entries.Select(entry => entry.Text.ToUpperInvariant()).Where(text => text is [not ('0' or '1')]).Distinct();
        bool hasWord = Entries.Exists(entry => NumberText.ParsePlain(entry.Text) is null);
        return hasWord && signs.CountBy(sign => CellText.ParseBoolean(sign) is true).All(meaning => meaning.Value == 1);
    }

    /// <summary>The categories, each under its commonest spelling: false before true, or else the commonest first.</summary>
    public CategoryReading Categories() => Categories(ChooseMatch());

    /// <inheritdoc cref="Categories()"/>
    public CategoryReading Categories(CategoryMatch match)
    {
        var categories = Entries
            .GroupBy(entry => CategoryReading.Key(entry.Text, match), StringComparer.Ordinal)
            .Select(spellings => (Name: CommonestFirst(spellings).First(), Count: spellings.Sum(entry => entry.Count)));
        var names = CommonestFirst(categories);
        return new([.. match == CategoryMatch.Boolean ? names.OrderBy(CellText.ParseBoolean) : names], match);
    }

    private static IEnumerable<string> CommonestFirst(IEnumerable<(string Text, int Count)> entries) =>
        entries.OrderByDescending(entry => entry.Count).ThenBy(entry => entry.Text, StringComparer.Ordinal).Select(entry => entry.Text);

    /// <summary>Among EU and APAC, NA is North America; among YES and NO, or M and F, it is not.</summary>
    private static bool AreCodesLikeNa(List<(string Text, int Count)> entries) =>
        entries.Exists(entry => entry.Text.Length == "NA".Length)
        && entries.TrueForAll(entry => entry.Text.Length is > 1 and <= LongestRegionCode && entry.Text.All(char.IsAsciiLetterUpper))
        && !entries.TrueForAll(entry => CellText.ParseBoolean(entry.Text) is not null);

    private CategoryMatch ChooseMatch()
    {
        if (SpellsBooleans())
        {
            return CategoryMatch.Boolean;
        }

        bool looseMatchMergesCodes = Entries
            .Where(entry => entry.Text.Length <= LongestCasedCode || NumberText.ParsePlain(entry.Text) is not null)
            .CountBy(entry => CategoryReading.Key(entry.Text, CategoryMatch.Loose), StringComparer.Ordinal)
            .Any(key => key.Value > 1);
        return looseMatchMergesCodes ? CategoryMatch.Exact : CategoryMatch.Loose;
    }
}

namespace CvFeatureSelection;

/// <summary>
/// Decides about classes whose names differ only in letter case. "Benign" and "benign" are one class that was typed in two ways, but
/// the vowels "hid" and "hId" are two. The names cannot tell, so the columns do: spellings stay apart if some column tells their rows
/// apart. That settles what is to be predicted, so an outer fold does not decide it again.
/// </summary>
/// <param name="Label">The label, with each class in one spelling if <paramref name="CaseMatters"/>.</param>
/// <param name="CaseMatters">Whether any spellings stay apart.</param>
/// <param name="Warning">What was decided.</param>
internal sealed record CasedClasses(FeatureColumn Label, bool CaseMatters, SelectionWarning Warning)
{
    // The chance of parting any spellings of one class, in a whole label. Once case is known to matter, less evidence parts the others.
    private const double FirstLevel = 0.001, LaterLevel = 0.05;

    /// <summary>Whether any of a label's different texts are alike but for letter case. It spares most labels <see cref="Find"/>.</summary>
    public static bool AreAmong(IEnumerable<string> texts) =>
        texts.Select(CellText.Tidy).Distinct().CountBy(text => text.ToUpperInvariant()).Any(name => name.Value > 1);

    /// <summary>Null if no two classes are named alike. True and false are two classes however they are spelled.</summary>
    /// <param name="label">The label's cells.</param>
    /// <param name="wantsTwoClasses">Whether the caller has said that there are two.</param>
    /// <param name="readColumns">The columns, in the same rows. They are read only if there is something to decide.</param>
    public static CasedClasses? Find(FeatureColumn label, bool wantsTwoClasses, Func<ReadColumn[]> readColumns)
    {
        var census = new TextCensus(label);
        var exact = census.Categories(CategoryMatch.Exact);
        string[][] merged = [.. exact.Names.GroupBy(name => name.ToUpperInvariant(), (_, names) => names.ToArray())];
        string[][] alike = Array.FindAll(merged, names => names.Length > 1);
        if (alike.Length == 0 || merged.Length > TableLabel.MostClasses || census.SpellsBooleans())
        {
            return null;
        }

        if (wantsTwoClasses && merged.Length == 2)
        {
            return Merged(label, alike[0], "two classes were asked for");
        }

        string?[] spellings = Array.ConvertAll(exact.Read(label).Values.ToArray(), at => double.IsNaN(at) ? null : exact.Names[(int)at]);
        var contrast = new SpellingContrast(spellings, readColumns());
        var pairs = alike.SelectMany(Pairs).ToList();
        var clearest = pairs.MinBy(pair => contrast.Between(pair.First, pair.Second).PValue);
        var (pValue, column) = contrast.Between(clearest.First, clearest.Second);
        if (pValue * pairs.Count > FirstLevel)
        {
            return Merged(label, alike[0], "no column tells their rows apart");
        }

        var classOfSpelling = alike.SelectMany(names => Classes(names, contrast)).ToDictionary();
        var respelled = spellings.Select(name => name is null ? null : classOfSpelling.GetValueOrDefault(name, name));
        return new(FeatureColumn.FromText(label.Name, respelled), CaseMatters: true, new(
            WarningKind.SimilarCategories,
            $"In the label '{label.Name}', letter case tells classes apart, as {CellText.Quote(clearest.First)} and "
            + $"{CellText.Quote(clearest.Second)}, whose rows differ in '{column}'. If they mean the same, spell them alike."));
    }

    private static IEnumerable<(string First, string Second)> Pairs(string[] names) =>
        names.SelectMany((_, index) => names.Skip(index + 1), (first, second) => (first, second));

    private static CasedClasses Merged(FeatureColumn label, string[] example, string reason) => new(label, CaseMatters: false, new(
        WarningKind.SimilarCategories,
        $"In the label '{label.Name}', names that differ only in letter case, as {CellText.Quote(example[0])} and "
        + $"{CellText.Quote(example[1])}, count as one class, since {reason}. If they are two, rename one."));

    /// <summary>From the commonest on, each spelling joins the class that it is most like, or else starts one.</summary>
    private static IEnumerable<(string Spelling, string Class)> Classes(string[] spellings, SpellingContrast contrast)
    {
        var classes = new List<string>();
        foreach (string spelling in spellings)
        {
            string? nearest = classes.MaxBy(other => contrast.Between(other, spelling).PValue);
            if (nearest is null || contrast.Between(nearest, spelling).PValue <= LaterLevel)
            {
                nearest = spelling;
                classes.Add(spelling);
            }

            yield return (spelling, nearest);
        }
    }
}

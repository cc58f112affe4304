namespace CvFeatureSelection.Tool;

/// <summary>Shows which columns each outer fold selected, when the whole selection was repeated without its rows.</summary>
internal static class FoldChoices
{
    private const int MostDots = 10;

    public static int Count(string column, IReadOnlyList<IReadOnlyList<string>> byFold) =>
        byFold.Count(columns => columns.Contains(column));

    /// <summary>A cell with a dot for each fold, filled where it selected the column.</summary>
    public static Html Cell(string column, IReadOnlyList<IReadOnlyList<string>> byFold)
    {
        string dots = byFold.Count > MostDots ? "" : string.Concat(byFold.Select(columns => columns.Contains(column) ? '●' : '○'));
        return $"""<td class="folds"><span class="c0" aria-hidden="true">{dots}</span> {Count(column, byFold)} of {byFold.Count}</td>""";
    }

    /// <summary>A sentence or two on how far the folds agree with the selection.</summary>
    public static Html Verdict(IReadOnlyList<string> selected, IReadOnlyList<IReadOnlyList<string>> byFold)
    {
        int always = selected.Count(column => Count(column, byFold) == byFold.Count);
        string[] doubtful = [.. selected.Where(column => 2 * Count(column, byFold) <= byFold.Count)];
        var others = byFold.SelectMany(columns => columns).Except(selected);
        string[] rivals = [.. others.Where(column => 2 * Count(column, byFold) > byFold.Count)];
        string share = always == selected.Count ? "all" : $"{always} of the {selected.Count}";
        return $"""
            The whole selection was repeated {byFold.Count} times, each time without some of the rows.
            {Html.If(selected.Count > 0, $"Every repeat chose {share} kept columns.")}
            {Html.If(doubtful.Length > 0, $"At most half chose {Html.Names(doubtful)}, so do not lean on that choice.")}
            {Html.If(rivals.Length > 0, $"Most repeats also chose {Html.Names(rivals)}.")}
            """;
    }
}

namespace CvFeatureSelection;

/// <summary>A column that the model does not use, and what in particular was found in it, if anything.</summary>
internal sealed record LeftOutName(string Name, string Detail);

/// <summary>The columns that were left out for one reason.</summary>
/// <param name="Reason">The reason.</param>
/// <param name="Why">The reason, for people.</param>
/// <param name="Columns">The columns, in the file's order.</param>
internal sealed record LeftOutGroup(LeftOutReason Reason, string Why, LeftOutName[] Columns);

/// <summary>What the terminal, the JSON and the report all say about a table's selection.</summary>
internal static class SelectSummary
{
    private const int MostClassesNamed = 6;

    public static int CandidateCount(TableScreening screening) => screening.Columns.Count(column => column.IsCandidate);

    /// <summary>Null without an estimate.</summary>
    public static FoldAgreement? Agreement(TableSelectionResult result) =>
        result.Estimate is { } estimate ? new(result.SelectedColumns, estimate.SelectedByFold) : null;

    /// <summary>What the label is, worded to follow "is".</summary>
    public static string LabelKind(TableScreening screening)
    {
        if (screening.Task == TableTask.Regression)
        {
            return "a number";
        }

        string Describe(string name, int count) => $"{CellText.Quote(name)} ({Numerals.Percent((double)count / screening.UsedRowCount)})";
        string[] classes = [.. screening.Classes.Zip(screening.ClassCounts, Describe)];
        return classes.Length > MostClassesNamed
            ? $"one of {classes.Length} classes"
            : $"{string.Join(", ", classes[..^1])} or {classes[^1]}";
    }

    /// <summary>What a candidate holds, such as "numbers, 20% missing".</summary>
    public static string Content(TableScreening screening, string name)
    {
        var column = screening.Columns.Single(column => column.Name == name);
        string missing = Numerals.Percent((double)column.MissingCount / screening.UsedRowCount);
        return column.MissingCount == 0 ? column.Reason : $"{column.Reason}, {missing} missing";
    }

    /// <summary>The warnings, but for those that only list columns which <see cref="LeftOut"/> has too.</summary>
    public static IEnumerable<SelectionWarning> WarningsToShow(TableSelectionResult result) => result.Warnings.Where(warning =>
        warning.Kind is not (WarningKind.RowCounter or WarningKind.DuplicateColumns or WarningKind.ConstantColumn)
        || !warning.Features.Any(position => result.Screening.Columns[position].Use == ColumnUse.LeftOut));

    /// <summary>Good subsets are nearly alike, so an alternative is told by what sets it apart.</summary>
    public static string Difference(IReadOnlyList<string> other, IReadOnlyList<string> selected)
    {
        string added = string.Join(", ", other.Except(selected));
        string dropped = string.Join(", ", selected.Except(other));
        return (added, dropped) switch
        {
            ("", "") => "as selected",
            (_, "") => $"with {added}",
            ("", _) => $"without {dropped}",
            _ => $"with {added}; without {dropped}",
        };
    }

    public static List<LeftOutGroup> LeftOut(TableSelectionResult result, CureSpelling spell)
    {
        static LeftOutName Describe(ScreenedColumn column) =>
            new(column.Name, column.IsCandidate || column.Use == ColumnUse.Excluded ? "" : column.Reason);
        return
        [
            .. result.LeftOut.GroupBy(left => left.Reason, left => Describe(left.Column)).OrderBy(group => group.Key)
                .Select(group => new LeftOutGroup(group.Key, Explain(group.Key, result, spell), [.. group])),
        ];
    }

    /// <summary>The groups of <see cref="LeftOut"/>, but for those of which the verdicts, if there are any, say more.</summary>
    public static List<LeftOutGroup> LeftOutBesideVerdicts(TableSelectionResult result, CureSpelling spell) =>
        LeftOut(result, spell).FindAll(group =>
            result.Verdicts.Count == 0 || group.Reason is not (LeftOutReason.NoGain or LeftOutReason.Limited or LeftOutReason.NotChosen));

    private static string Explain(LeftOutReason reason, TableSelectionResult result, CureSpelling spell) => reason switch
    {
        LeftOutReason.OnlyTogether => $"Would help together with others, with {spell(Cure.Interactions)}",
        LeftOutReason.NotConfirmed => "Chosen by the search, but not confirmed",
        LeftOutReason.NoGain => "No help beside the kept columns",
        LeftOutReason.Limited when result.ColumnPrice > 0 => $"Would help too little for {spell(Cure.CompactModel)} or the limits",
        LeftOutReason.Limited => "Would help, but the limits leave no room",
        LeftOutReason.NotChosen => "Not in the best set found",
        LeftOutReason.Screened => "Unfit to predict from",
        LeftOutReason.Ignored => "Ignored on request",
        _ => "Used for the folds or the weights",
    };
}

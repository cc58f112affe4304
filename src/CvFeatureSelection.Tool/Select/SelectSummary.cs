namespace CvFeatureSelection.Tool;

/// <summary>A column that the model does not use, and what in particular was found in it, if anything.</summary>
internal sealed record LeftOutName(string Name, string Detail);

/// <summary>The columns that were left out for one reason.</summary>
/// <param name="Key">The reason's name in JSON.</param>
/// <param name="Why">The reason, for people.</param>
/// <param name="Columns">The columns, in the file's order.</param>
internal sealed record LeftOutGroup(string Key, string Why, LeftOutName[] Columns);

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

        string Describe(string name, int count) => $"{Phrases.Quote(name)} ({Numerals.Percent((double)count / screening.UsedRowCount)})";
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

    public static List<LeftOutGroup> LeftOut(TableSelectionResult result)
    {
        var unused =
            result.Screening.Columns.Where(column => column.Use != ColumnUse.Label && !result.SelectedColumns.Contains(column.Name));
        static LeftOutName Describe(ScreenedColumn column) =>
            new(column.Name, column.IsCandidate || column.Use == ColumnUse.Excluded ? "" : column.Reason);
        return
        [
            .. unused.GroupBy(column => Reason(column, result)).OrderBy(group => group.Key.Rank)
                .Select(group => new LeftOutGroup(group.Key.Key, group.Key.Why, [.. group.Select(Describe)])),
        ];
    }

    private static (int Rank, string Key, string Why) Reason(ScreenedColumn column, TableSelectionResult result)
    {
        if (!column.IsCandidate)
        {
            return column.Use switch
            {
                ColumnUse.LeftOut => (3, "screened", "Unfit to predict from"),
                ColumnUse.Excluded => (4, "ignored", "Ignored on request"),
                _ => (5, "role", "Used for the folds or the weights"),
            };
        }

        if (result.Interactions is { Outcome: InteractionOutcome.Found } found && found.Columns.Contains(column.Name))
        {
            return (-1, "onlyTogether", "Would help together with others, with --interactions");
        }

        // The effect is the change of the loss when the column is added. One within round-off is a tie, which fewer columns win.
        const double Tie = 1e-9;
        double effect = result.ColumnEffects.GetValueOrDefault(column.Name, double.NaN);
        if (effect >= -Tie * result.CrossValidationLoss)
        {
            return (0, "noGain", "No help beside the kept columns");
        }

        if (double.IsNaN(effect) || result.Status != SelectionStatus.Optimal)
        {
            return (2, "notChosen", "Not in the best set found");
        }

        return (
            1,
            "limited",
            result.ColumnPrice > 0 ? "Would help too little for --compact or the limits" : "Would help, but the limits leave no room");
    }
}

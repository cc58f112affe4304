namespace CvFeatureSelection;

/// <summary>What the terminal and the report say of the auto recipe's model, beyond its columns.</summary>
internal static class RefitSummary
{
    public static IEnumerable<string> Sentences(TableSelectionResult result)
    {
        string[] extras = [.. result.KeptColumns.Select(Extras).OfType<string>()];
        if (extras.Length > 0)
        {
            yield return $"The model uses {TableChecks.Some(extras, "; ")}.";
        }

        if (result.Pairs.Count > 0)
        {
            yield return $"These act together: {string.Join(", ", result.Pairs)}.";
        }

        if (result.Link == TableLink.Log)
        {
            yield return $"Effects multiply {CellText.Quote(result.Screening.Label)}: the model has a log link.";
        }
    }

    /// <summary>What is made of a column besides one curve or its categories, if anything.</summary>
    private static string? Extras(KeptColumn column)
    {
        string[] aspects = [.. column.Terms.Select((term, index) => Aspect(term, isFirst: index == 0)).OfType<string>()];
        return aspects switch
        {
            [] => null,
            [var only] => $"the {only} of {CellText.Quote(column.Name)}",
            [.. var some, var last] => $"the {string.Join(", ", some)} and {last} of {CellText.Quote(column.Name)}",
        };
    }

    private static string? Aspect(TableTerm term, bool isFirst) => term switch
    {
        WordTerm words => words.AreTags ? "tags" : "words",
        CategoryTerm when !isFirst => "censored cells",
        GridTerm { Axis: ValueAxis { Values: [var only] } } => $"value {FeatureColumn.Spell(only)}",
        GridTerm { Axis.Kind: GridKind.Values } => "single values",
        GridTerm { Axis.Kind: GridKind.Hours } => "hour",
        GridTerm { Axis.Kind: GridKind.Weekdays } => "weekday",
        GridTerm => "season",
        _ => null,
    };
}

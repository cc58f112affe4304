namespace CvFeatureSelection;

/// <summary>Shows which columns each outer fold selected, when the whole selection was repeated without its rows.</summary>
internal static class FoldChoices
{
    private const int MostDots = 10;

    /// <summary>A cell with a dot for each fold, filled where it selected the column.</summary>
    public static Html Cell(string column, FoldAgreement folds)
    {
        string dots = folds.FoldCount > MostDots ? "" : string.Concat(folds.Choices(column).Select(isChosen => isChosen ? '●' : '○'));
        return $"""<td class="folds"><span class="c0" aria-hidden="true">{dots}</span> {folds.Votes(column)} of {folds.FoldCount}</td>""";
    }

    /// <summary>A sentence or two on how far the folds agree with the selection.</summary>
    public static Html Verdict(FoldAgreement folds)
    {
        int always = folds.Unanimous.Length;
        string share = always == folds.SelectedCount ? "all" : $"{always} of the {folds.SelectedCount}";
        return $"""
            The whole selection was repeated {Numerals.Count(folds.FoldCount, "time")}, each time without some of the rows.
            {Html.If(folds.SelectedCount > 0, $"Every repeat chose {share} kept columns.")}
            {Html.If(folds.Doubtful.Length > 0, $"At most half chose {Html.Names(folds.Doubtful)}, so do not lean on that choice.")}
            {Html.If(folds.Rivals.Length > 0, $"Most repeats also chose {Html.Names(folds.Rivals)}.")}
            """;
    }
}

namespace CvFeatureSelection.Tool;

/// <summary>How stable the choice of columns was, and which could stand in for which.</summary>
internal static class StabilitySection
{
    private const int RowsShown = 12;

    public static Html Of(TableSelectionResult result, TableSurvey? survey)
    {
        if (result.Estimate is null && survey is null)
        {
            return Html.None;
        }

        return Page.Section(
            "How stable the choice is",
            SelectSummary.Agreement(result) is { } folds ? FoldChoices.Verdict(folds) : Html.None,
            survey is null ? Html.None : StandIns(result, survey),
            survey is null ? Html.None : Rivals(result, survey));
    }

    private static Html StandIns(TableSelectionResult result, TableSurvey survey)
    {
        string[] surveyed = [.. result.KeptColumns.Select(column => column.Name).Where(survey.Worths.ContainsKey)];
        static Html Describe(StandIn standIn) =>
            $"{Html.Name(standIn.Column)} ({Numerals.Percent(Math.Min(standIn.Regained, 1))})";
        Html Row(string column)
        {
            var worth = survey.Worths[column];
            Html none = $"""<span class="soft">none</span>""";
            var standIns = worth.StandIns.Length == 0 ? none : Html.Join(", ", worth.StandIns.Select(Describe));
            return $"<td><b>{column}</b></td>{Page.Number(Numerals.Percent(Math.Max(worth.GainLost, 0)))}<td>{standIns}</td>";
        }

        Html titles = $"""<th>Without</th>{Page.NumberTitle("Gain lost")}<th class="half">Could stand in</th>""";
        return Html.If(surveyed.Length > 0, $"""
            <h3>Which columns could stand in for which</h3>
            <p class="introduction">The <b>gain</b> is how far the kept columns lower the cross-validation loss from that of a guess.
            A column that overlaps with the other kept ones can be important and still cost little to drop.
            A stand-in is a column that was not kept, shown with the share of that loss which it would make good.</p>
            {Page.Folded(surveyed, RowsShown, "columns", columns => Page.Table(titles, columns.Select(Row)))}
            """);
    }

    private static Html Rivals(TableSelectionResult result, TableSurvey survey)
    {
        var rivals = Array.FindAll(survey.Alternatives, other => !other.Columns.SequenceEqual(result.SelectedColumns));
        Html Row(SurveyedColumns rival) =>
            $"{Page.Number(Numerals.Percent(rival.GainKept))}<td>{Summary.Difference(rival.Columns, result.SelectedColumns)}</td>";
        string noise = double.IsFinite(survey.StandardError)
            ? $"One standard error is {Numerals.Percent(survey.StandardError)} of the gain, so a smaller difference means little."
            : "";
        string proof = Array.TrueForAll(rivals, rival => rival.IsProven) ? "" : "These are the best that a short search found.";
        Html titles = $"""{Page.NumberTitle("Gain kept")}<th class="widest">The kept columns, but</th>""";
        return Html.If(rivals.Length > 0, $"""
            <h3>The closest rivals</h3>
            <p class="introduction">{noise} {proof}</p>
            {Page.Table(titles, rivals.Select(Row))}
            """);
    }
}

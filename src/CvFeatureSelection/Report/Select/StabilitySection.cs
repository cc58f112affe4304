namespace CvFeatureSelection;

/// <summary>How stable the choice of columns was, and which could stand in for which.</summary>
internal static class StabilitySection
{
    private const int RowsShown = 12;

    public static Html Of(TableSelectionResult result, SelectionSensitivity? sensitivity)
    {
        if (result.Estimate is null && sensitivity is null)
        {
            return Html.None;
        }

        return Page.Section(
            "How stable the choice is",
            SelectSummary.Agreement(result) is { } folds ? FoldChoices.Verdict(folds) : Html.None,
            sensitivity is null ? Html.None : StandIns(sensitivity),
            sensitivity is null ? Html.None : Rivals(result, sensitivity));
    }

    private static Html StandIns(SelectionSensitivity sensitivity)
    {
        DroppedColumn[] dropped = [.. sensitivity.DroppedColumns];
        static Html Describe(StandIn standIn) =>
            $"{Html.Name(standIn.Column)} ({Numerals.Percent(Math.Min(standIn.Regained, 1))})";
        Html Row(DroppedColumn column)
        {
            Html none = $"""<span class="soft">none</span>""";
            var standIns = column.StandIns.Count == 0 ? none : Html.Join(", ", column.StandIns.Select(Describe));
            return $"<td><b>{column.Name}</b></td>{Page.Number(Numerals.Percent(Math.Max(column.GainLost, 0)))}<td>{standIns}</td>";
        }

        Html titles = $"""<th>Without</th>{Page.NumberTitle("Gain lost")}<th class="half">Could stand in</th>""";
        return Html.If(dropped.Length > 0, $"""
            <h3>Which columns could stand in for which</h3>
            <p class="introduction">The <b>gain</b> is how far the kept columns lower the cross-validation loss from that of a guess.
            A column that overlaps with the other kept ones can be important and still cost little to drop.
            A stand-in is a column that was not kept, shown with the share of that loss which it would make good.</p>
            {Page.Folded(dropped, RowsShown, "columns", columns => Page.Table(titles, columns.Select(Row)))}
            """);
    }

    private static Html Rivals(TableSelectionResult result, SelectionSensitivity sensitivity)
    {
        ColumnSetGain[] rivals = [.. sensitivity.Alternatives.Where(other => !other.Columns.SequenceEqual(result.SelectedColumns))];
        Html Row(ColumnSetGain rival) =>
            $"{Page.Number(Numerals.Percent(rival.GainKept))}<td>{SelectSummary.Difference(rival.Columns, result.SelectedColumns)}</td>";
        string noise = double.IsFinite(sensitivity.StandardError)
            ? $"One standard error is {Numerals.Percent(sensitivity.StandardError)} of the gain, so a smaller difference means little."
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

namespace CvFeatureSelection;

/// <summary>Whether a model's probabilities can be taken at their word, and what other cuts between two classes would do.</summary>
internal static class ProbabilitySection
{
    private static readonly double[] UsualCuts = [0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9];

    /// <param name="model">The model, whose cut is marked.</param>
    /// <param name="rows">Its predictions of rows that it had not seen.</param>
    /// <param name="missCost">What a missed positive costs, if that is known.</param>
    public static Html Of(TableModel model, HeldOutPredictions rows, double? missCost) => model.Task switch
    {
        TableTask.Binary => Page.Section(
            "Its probabilities, and where to cut",
            $"A lower cut finds more rows with {Html.Name($"{model.Label} = {model.Classes[1]}")}, and raises more false alarms.",
            Page.Figures(CalibrationFigure.Of(rows, model.Label), Cuts(model, rows, missCost))),
        TableTask.Multiclass => Page.Section(
            "Its probabilities",
            $"A probability of 80% should come true in 80% of such rows.",
            Page.Figures(CalibrationFigure.Of(rows, model.Label))),
        _ => Html.None,
    };

    private static Html Cuts(TableModel model, HeldOutPredictions rows, double? missCost)
    {
        double own = model.Cuts[1];
        var cuts = UsualCuts.Prepend(model.BaseRates[1]).Prepend(own).DistinctBy(cut => Numerals.Short(cut, digits: 2)).Order();
        var outcomes = cuts.Select(rows.AtCut).ToList();
        double dearest = outcomes.Max(outcome => outcome.CostPerRow(missCost ?? 1));
        Html Row(CutOutcome outcome)
        {
            double[] shares = [outcome.Flagged, outcome.Found, outcome.FalseAlarms, outcome.Precision];
            string[] cost = missCost is { } known ? [Numerals.Beside(outcome.CostPerRow(known), dearest)] : [];
            string[] cells = [Numerals.Short(outcome.Cut, digits: 2), .. shares.Select(Numerals.Percent), .. cost];
            return Html.Each(cells, cell => outcome.Cut == own ? $"""<td class="number c1"><b>{cell}</b></td>""" : Page.Number(cell));
        }

        string[] titles = ["Cut", "Flagged", "Found", "Alarms", "Right", .. missCost is null ? [] : (string[])["Cost"]];
        string costs = missCost is { } miss ? $" Cost is for each row, with a miss at {Numerals.Short(miss)} false alarms." : "";
        return Page.Figure(
            $"Other cuts",
            Page.Table(Html.Each(titles, Page.NumberTitle), outcomes.Select(Row)),
            $"""
            At <b class="c1">the model's cut</b> and others: the share of all rows that are flagged, of the positive ones that are found,
            of the others that are false alarms, and of the flagged ones that are right.{costs}
            """);
    }
}

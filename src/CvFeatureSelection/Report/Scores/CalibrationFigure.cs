namespace CvFeatureSelection;

/// <summary>Shows whether a model's probabilities came true as often as they said.</summary>
internal static class CalibrationFigure
{
    private const int Width = 400;
    private const int Height = 310;

    // The bars reach so many standard errors each way.
    private const double Reach = 2;

    public static Html Of(HeldOutPredictions rows, string label)
    {
        var bins = rows.Calibration();
        double highest = bins.Max(bin => Math.Max(bin.Predicted, bin.Observed + Reach * bin.StandardError));

        // The probabilities of a rare class would crowd into a corner.
        var axis = Axis.OfShares("Predicted probability") with { Most = Math.Clamp(Math.Ceiling(10 * highest) / 10, 0.1, 1) };
        var chart = new Chart(axis, axis with { Title = "Came true" }, Width, Height);
        chart.Line("guide", [(0, 0), (axis.Most, axis.Most)]);
        foreach (var (predicted, observed, error, rowCount) in bins)
        {
            chart.Line("spread", [(predicted, observed - Reach * error), (predicted, observed + Reach * error)]);
            string tip =
                $"{Numerals.Count(rowCount, "row")}: {Numerals.Percent(predicted)} predicted, {Numerals.Percent(observed)} came true";
            chart.Dot("c0", predicted, observed, tip);
        }

        Html what = rows.Classes.Count == 2 ? Html.Name($"{label} = {rows.Classes[1]}") : $"the class that was predicted";
        return Page.Figure(
            $"Calibration",
            chart.ToHtml("How often a class came true, against the probability that it was given"),
            $"""
            Each dot is a set of rows with about the same probability of {what}. If the probabilities are right, nearly every bar, of
            two standard errors each way, touches the diagonal.
            """);
    }
}

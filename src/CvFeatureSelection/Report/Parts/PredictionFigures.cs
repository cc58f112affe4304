namespace CvFeatureSelection;

/// <summary>Shows how unseen rows were predicted: a ROC curve, a confusion matrix, or predicted against actual.</summary>
internal static class PredictionFigures
{
    private const int Width = 400;
    private const int Height = 310;
    private const int MostDots = 2000;
    private const int MostClassesInMatrix = 12;

    public static Html Of(HeldOutPredictions rows, string label) => rows.Classes.Count switch
    {
        0 => Page.Figures(PredictedAgainstActual(rows, label), ErrorAgainstPredicted(rows)),
        2 => Page.Figures(Roc(rows, label), Confusion(rows)),
        <= MostClassesInMatrix => Confusion(rows),
        _ => ClassByClass(rows),
    };

    private static Html Roc(HeldOutPredictions rows, string label)
    {
        string positive = rows.Classes[1];
        var chart = new Chart(Axis.OfShares("False alarms"), Axis.OfShares("Found"), Width, Height);
        chart.Line("guide", [(0, 0), (1, 1)]);
        chart.Line("c0", rows.Roc().Select(point => (point.FalsePositiveRate, point.TruePositiveRate)));

        var confusion = rows.Confusion();
        double found = confusion.Share(positive, positive);
        double alarms = confusion.Share(rows.Classes[0], positive);
        chart.Dot("c1", alarms, found, $"{Numerals.Percent(found)} found, {Numerals.Percent(alarms)} false alarms");
        var which = Html.Name($"{label} = {positive}");
        return Page.Figure(
            $"ROC curve",
            chart.ToHtml("The share of the positive class that is found, against the share of false alarms"),
            $"""
            At <b class="c1">its own cut</b> the model finds {Numerals.Percent(found)} of the rows with {which}, and mistakes
            {Numerals.Percent(alarms)} of the others for them. Other cuts lie on the curve, and guessing on the diagonal.
            """);
    }

    private static Html Confusion(HeldOutPredictions rows)
    {
        // Above this share of full colour, a cell's text would lose its contrast.
        const double DeepestShade = 0.5;
        var confusion = rows.Confusion();
        Html Cell(string actual, string predicted)
        {
            double share = confusion.Share(actual, predicted);
            int count = confusion.Rows(actual, predicted);
            Html content = $"<b>{count:N0}</b>{Numerals.Percent(share)}";
            return $"""
                <td class="{(actual == predicted ? "right" : "wrong")}" style="--shade: {DeepestShade * share:0%}">
                {(count == 0 ? Html.Text("·") : content)}</td>
                """;
        }

        Html table = $"""
            <div class="scroll"><table class="confusion">
            <tr><th></th><th colspan="{rows.Classes.Count}" class="axis">Predicted</th></tr>
            <tr><th class="axis">Actual</th>{Html.Each(rows.Classes, Page.Title)}</tr>
            {Html.Each(rows.Classes, actual => $"<tr>{Page.Title(actual)}{Html.Each(rows.Classes, other => Cell(actual, other))}</tr>")}
            </table></div>
            """;
        string weighted = rows.Weights.Count == 0 ? "" : ", by weight";
        return Page.Figure($"Confusion matrix", table, $"The number of rows, and their share of the actual class{weighted}.");
    }

    private static Html ClassByClass(HeldOutPredictions rows)
    {
        var confusion = rows.Confusion();
        Html Row(string actual)
        {
            double right = confusion.Share(actual, actual);
            string rival = confusion.CommonestMistake(actual, rows.Classes);
            double mistaken = confusion.Share(actual, rival);
            var mistake = Html.If(mistaken > 0, $"{Html.Name(rival)} ({Numerals.Percent(mistaken)})");
            return $"<td>{actual}</td>{Page.Number(Numerals.Percent(right))}{Page.Bar(right)}<td>{mistake}</td>";
        }

        Html titles = $"<th>Actual class</th>{Page.NumberTitle("Predicted right")}<th></th><th>Most often mistaken for</th>";
        return Page.Table(titles, rows.Classes.Select(Row));
    }

    private static Html PredictedAgainstActual(HeldOutPredictions rows, string label)
    {
        int[] shown = RowSample.Of(rows.ActualValues.Count, MostDots);
        var predicted = Axis.Over("Predicted", shown.SelectMany(i => new[] { rows.ActualValues[i], rows.PredictedValues[i] })).Padded();
        var chart = new Chart(predicted, predicted with { Title = $"Actual {CellText.Quote(label)}" }, Width, Height);
        chart.Line("guide", [(predicted.Least, predicted.Least), (predicted.Most, predicted.Most)]);
        chart.Cloud(shown.Select(i => (rows.PredictedValues[i], rows.ActualValues[i])));
        string which = shown.Length < rows.ActualValues.Count ? $"{shown.Length:N0} of the {rows.ActualValues.Count:N0} rows" : "each row";
        return Page.Figure(
            $"Predicted against actual",
            chart.ToHtml("The actual value against the predicted one"),
            $"A dot for {which}. A perfect model would put all on the diagonal.");
    }

    private static Html ErrorAgainstPredicted(HeldOutPredictions rows)
    {
        int[] shown = RowSample.Of(rows.ActualValues.Count, MostDots);
        (double Predicted, double Error)[] points = [.. shown.Select(i => (rows.PredictedValues[i], rows.Error(i)))];
        var chart = new Chart(
            Axis.Over("Predicted", points.Select(point => point.Predicted)).Padded(),
            Axis.Over("Actual less predicted", points.Select(point => point.Error).Append(0)).PaddedAroundZero(),
            Width,
            Height);
        chart.Cloud(points);
        return Page.Figure(
            $"Errors",
            chart.ToHtml("The error against the predicted value"),
            $"A bend or a funnel shows where the model is biased, or less sure.");
    }
}

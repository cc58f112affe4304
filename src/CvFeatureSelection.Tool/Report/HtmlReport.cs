using System.Net;
using MathNet.Numerics.Statistics;

namespace CvFeatureSelection.Tool;

/// <summary>One page that loads nothing and runs no script. All of the user's text goes through <see cref="Text"/>.</summary>
internal static class HtmlReport
{
    public static string Render(
        string source, SelectionResult<string> result, SubsetSurvey? survey, TrainingData data, IEnumerable<string> notes)
    {
        using var style = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        string remarks = Each(result.Warnings.Select(warning => warning.Message).Concat(notes), remark => $"<li>{Text(remark)}</li>");
        string search = result is CvSelectionResult<string> cv && survey is not null
            ? LossBySize(cv, survey) + Alternatives(cv, survey) + Bounds(cv)
            : "";
        return $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>Feature selection for {Text(source)}</title>
            <style>{style.ReadToEnd()}</style>
            </head>
            <body>
            <h1>Feature selection for {Text(source)}</h1>
            <p>{Text(Summary.Headline(result, data))}</p>
            <dl>{Each(Summary.Facts(result), fact => $"<dt>{fact.Name}</dt><dd>{fact.Value}</dd>")}</dl>
            {(remarks == "" ? "" : $"<h2>Notes and warnings</h2><ul>{remarks}</ul>")}
            {Weights(result.Model, data.X)}
            {search}
            </body>
            </html>

            """;
    }

    private static string Weights(LinearModel<string> model, FeatureMatrix x)
    {
        double Deviation(int j) => Enumerable.Range(0, x.RowCount).Select(i => x.Row(i)[j]).PopulationStandardDeviation();
        var terms = model.SelectedIndices.Select(j => (Index: j, Effect: model.Weights[j] * Deviation(j)))
            .OrderByDescending(term => Math.Abs(term.Effect))
            .ToArray();
        string Bar(double effect)
        {
            double width = effect == 0 ? 0 : 50 * Math.Abs(effect / terms[0].Effect);
            var (style, left) = effect < 0 ? ("negative", 50 - width) : ("positive", 50);
            return $"""<td class="bar"><div class="{style}" style="margin-left: {left:F1}%; width: {width:F1}%"></div></td>""";
        }

        string rows = Each(terms, term => $"<tr><td>{Text(model.FeatureNames[term.Index])}</td>"
            + $"{Number($"{model.Weights[term.Index]:G6}")}{Number($"{term.Effect:F3}")}{Bar(term.Effect)}</tr>");
        return $"""
            <h2>Weights</h2>
            <p>{Text(Summary.Rule(model))} Weights are in the columns' own units; the bars compare them per standard deviation.</p>
            <table>
            <tr><th>Feature</th><th class="number">Weight</th><th class="number">Per deviation</th><th></th></tr>
            {rows}
            <tr><td>(bias)</td>{Number($"{model.Bias:G6}")}<td></td><td></td></tr>
            </table>
            """;
    }

    private static string LossBySize(CvSelectionResult<string> result, SubsetSurvey survey)
    {
        if (survey.BestOfEachSize.Count == 0)
        {
            return "";
        }

        var points = survey.BestOfEachSize.Select(subset => (
            Size: (double)subset.SelectedIndices.Count,
            Loss: subset.CrossValidationLoss,
            Error: double.IsFinite(subset.StandardError) ? subset.StandardError : 0,
            Style: (subset.SelectedIndices.Count == result.SelectedIndices.Count ? "orange" : "blue")
                + (subset.Status == SelectionStatus.Optimal ? "" : " open"))).ToArray();
        var losses = points.SelectMany(point => new[] { point.Loss - point.Error, point.Loss + point.Error });
        var chart = new SvgChart("Number of features", points.Select(point => point.Size), "Loss", losses, leastXStep: 1);
        chart.Line("blue", points.Select(point => (point.Size, point.Loss)));
        foreach (var (size, loss, error, style) in points)
        {
            chart.Line("spread", [(size, loss - error), (size, loss + error)]);
            chart.Dot(style, size, loss);
        }

        return $"""
            <h2>Loss by size</h2>
            <p>The best subset of each size, ± one standard error. The <b class="orange">selected size</b> is marked, and open dots
            are unproven. A size has no dot if it is not allowed, or if no time was left for it.
            Having been minimised, these losses are optimistic about new rows.</p>
            {chart}
            <details><summary>The subsets</summary>
            {Subsets("Size", survey.BestOfEachSize, (subset, _) => subset.SelectedIndices.Count, Summary.Features)}
            </details>

            """;
    }

    private static string Alternatives(CvSelectionResult<string> result, SubsetSurvey survey) => $"""
        <h2>Alternatives</h2>
        <p>The best subsets. Those within a standard error, {result.StandardError:G3}, of the first are hard to tell from it.</p>
        {Subsets("Rank", survey.Alternatives, (_, i) => i + 1, subset => Summary.Difference(subset, result))}

        """;

    private static string Bounds(CvSelectionResult<string> result)
    {
        (double Seconds, double Loss)[] upper = [.. result.History.Select(moment => (moment.Elapsed.TotalSeconds, moment.UpperBound))];
        (double Seconds, double Loss)[] lower = [.. result.History.Select(moment => (moment.Elapsed.TotalSeconds, moment.LowerBound))];
        var chart = new SvgChart("Seconds", upper.Select(point => point.Seconds), "Loss", upper.Concat(lower).Select(point => point.Loss));
        foreach (var (style, points) in new[] { ("orange", lower), ("blue", upper) })
        {
            chart.Steps(style, points);
            chart.Dot(style, points[^1].Seconds, points[^1].Loss);
        }

        return $"""
            <h2>Bounds over time</h2>
            <p>The optimum lies between the <b class="blue">best loss found</b> and the <b class="orange">lower bound</b>.
            Where they meet, it is proven.</p>
            {chart}
            """;
    }

    private static string Subsets(
        string key, IEnumerable<ScoredSubset> subsets, Func<ScoredSubset, int, int> keyOf, Func<ScoredSubset, string> describe) =>
        $"""<table><tr><th class="number">{key}</th><th class="number">Loss</th><th>Features</th></tr>"""
        + string.Join('\n', subsets.Select((subset, i) =>
            $"<tr>{Number($"{keyOf(subset, i)}")}{Number(Summary.Loss(subset))}<td>{Text(describe(subset))}</td></tr>"))
        + "</table>";

    private static string Number(string value) => $"""<td class="number">{value}</td>""";

    private static string Each<T>(IEnumerable<T> items, Func<T, string> render) => string.Join('\n', items.Select(render));

    private static string Text(string text) => WebUtility.HtmlEncode(SafeText.ForTerminal(text));
}

namespace CvFeatureSelection.Tool;

/// <summary>The parts of the report of <c>fit</c> that show a search by cross-validation.</summary>
internal static class SearchSections
{
    private const int Width = 820;
    private const int Height = 260;

    public static Html Of(ICvResult result, OtherSubsets others) =>
        $"{LossBySize(result, others.BestOfEachSize)}{Alternatives(result, others)}";

    public static Html Bounds(ICvResult result)
    {
        (double Seconds, double Loss)[] upper = [.. result.History.Select(moment => (moment.Elapsed.TotalSeconds, moment.UpperBound))];
        (double Seconds, double Loss)[] lower = [.. result.History.Select(moment => (moment.Elapsed.TotalSeconds, moment.LowerBound))];
        var chart = new Chart(
            Axis.Over("Seconds", upper.Select(point => point.Seconds).Append(0)),
            Axis.Over("Loss", upper.Concat(lower).Select(point => point.Loss)).Padded(),
            Width,
            Height);
        foreach (var (style, points) in new[] { ("c1", lower), ("c0", upper) })
        {
            chart.Steps(style, points);
            chart.Dot(style, points[^1].Seconds, points[^1].Loss, $"{points[^1].Loss:G7}");
        }

        return Page.Figure(
            $"Bounds over time",
            chart.ToHtml("The best loss and the lower bound against time"),
            $"""The optimum lies between the <b class="c0">best loss found</b> and the <b class="c1">lower bound</b>.""");
    }

    private static Html LossBySize(ICvResult result, IReadOnlyList<ScoredSubset> sizes)
    {
        if (sizes.Count == 0)
        {
            return Html.None;
        }

        static double Error(ScoredSubset subset) => double.IsFinite(subset.StandardError) ? subset.StandardError : 0;
        var losses =
            sizes.SelectMany(subset => new[] { subset.CrossValidationLoss - Error(subset), subset.CrossValidationLoss + Error(subset) });
        var featureCounts = sizes.Select(subset => (double)subset.SelectedIndices.Count);
        var counts = Axis.Over("Number of features", featureCounts) with { LeastStep = 1, Steps = 12 };
        var chart = new Chart(counts, Axis.Over("Loss", losses).Padded(), Width, Height);
        chart.Line("c0", sizes.Select(subset => ((double)subset.SelectedIndices.Count, subset.CrossValidationLoss)));
        foreach (var subset in sizes)
        {
            int size = subset.SelectedIndices.Count;
            double loss = subset.CrossValidationLoss;
            string style = (size == result.SelectedIndices.Count ? "c1" : "c0") + (subset.Status == SelectionStatus.Optimal ? "" : " open");
            chart.Line("spread", [(size, loss - Error(subset)), (size, loss + Error(subset))]);
            chart.Dot(style, size, loss, $"{loss:G7}: {Summary.Features(subset)}");
        }

        var subsets = Subsets("Size", sizes, (subset, _) => subset.SelectedIndices.Count, Summary.Features);
        return Page.Section(
            "Loss by size",
            $"""
            The best subset of each size, ± one standard error. The <b class="c1">selected size</b> is marked, and open dots
            are unproven. A size has no dot if it is not allowed, or if no time was left for it.
            Having been minimised, these losses are optimistic about new rows.
            """,
            chart.ToHtml("The loss against the number of features"),
            Page.Details("The subsets", subsets));
    }

    private static Html Alternatives(ICvResult result, OtherSubsets others) => Page.Section(
        "Alternatives",
        $"The best subsets. Those within a standard error, {Numerals.Short(result.StandardError)}, of the first are hard to tell from it.",
        Subsets(
            "Rank", others.Alternatives, (_, i) => i + 1, subset => SelectSummary.Difference(subset.SelectedNames, result.SelectedNames)));

    private static Html Subsets(
        string key, IEnumerable<ScoredSubset> subsets, Func<ScoredSubset, int, int> keyOf, Func<ScoredSubset, string> describe)
    {
        Html Row(ScoredSubset subset, int i) =>
            $"{Page.Number($"{keyOf(subset, i)}")}{Page.Number(Summary.Loss(subset))}<td>{describe(subset)}</td>";
        return Page.Table($"""{Page.NumberTitle(key)}{Page.NumberTitle("Loss")}<th class="wide">Features</th>""", subsets.Select(Row));
    }
}

namespace CvFeatureSelection;

/// <summary>The text that results show to people.</summary>
internal static class ResultSummary
{
    private const string BiasName = "(bias)";
    private const int NumberWidth = 13;

    /// <summary>A headline, the result's own lines, and the warnings.</summary>
    public static string Of(
        string method, ModelFeatures features, TimeSpan elapsed, IEnumerable<string> lines, IEnumerable<SelectionWarning> warnings)
    {
        string headline =
            Invariant($"{method} selected {features.Subset.Length} of {features.Names.Count} features in {elapsed.TotalSeconds:0.000} s.");
        string[] all = [headline, .. lines, .. warnings.Select(warning => $"Warning: {warning}")];
        return string.Join(Environment.NewLine, all);
    }

    /// <summary>A line for each selected feature and one for the bias, with a column for each score.</summary>
    public static IEnumerable<string> WeightTable(
        ModelFeatures features, IReadOnlyList<double>[] weights, IReadOnlyList<double> biases, string[]? headings = null)
    {
        int nameWidth = features.SelectedNames.Append(BiasName).Max(name => name.Length);
        int width = (headings ?? []).Select(heading => heading.Length).Append(NumberWidth).Max();
        string Line(string name, IEnumerable<string> cells) =>
            $"  {name.PadRight(nameWidth)} {string.Join(' ', cells.Select(cell => cell.PadLeft(width)))}";

        if (headings is not null)
        {
            yield return Line("", headings);
        }

        foreach (int j in features.Subset)
        {
            yield return Line(features.Names[j], weights.Select(score => Invariant($"{score[j]:G6}")));
        }

        yield return Line(BiasName, biases.Take(weights.Length).Select(bias => Invariant($"{bias:G6}")));
    }
}

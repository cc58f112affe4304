using CvFeatureSelection.Tool.Data;

namespace CvFeatureSelection.Tool.Output;

/// <summary>Results for people.</summary>
internal static class TextOutput
{
    public static void Write(Terminal terminal, SelectionResult<string> result, TrainingData data)
    {
        terminal.Print(Summary.Headline(result, data));
        foreach (var (name, value) in Summary.Facts(result))
        {
            terminal.Print($"  {name,-22} {value}");
        }

        var model = result.Model;
        var weights = model.SelectedIndices.Select(j => new[] { model.FeatureNames[j], $"{model.Weights[j]:G6}" });
        terminal.Table(["Feature", "Weight"], [.. weights, ["(bias)", $"{model.Bias:G6}"]], numeric: [1]);
        terminal.Print(Summary.Rule(model));
    }

    public static void WriteDetails(Terminal terminal, CvSelectionResult<string> cv)
    {
        static string[] Row(int key, ScoredSubset subset, string features) => [$"{key}", Summary.Loss(subset), features];
        Section(terminal, "The best subsets:", ["Rank", "Loss", "Features"], [0, 1], cv.Alternatives.Count < 2 ? []
            : [.. cv.Alternatives.Select((subset, i) => Row(i + 1, subset, Summary.Difference(subset, cv)))]);
        Section(terminal, "The best subset of each size:", ["Size", "Loss", "Features"], [0, 1],
            [.. cv.BestOfEachSize.Select(subset => Row(subset.SelectedIndices.Count, subset, Summary.Features(subset)))]);
        Section(terminal, "The rise in loss when one feature alone changes:", ["Feature", "Change", "Rise"], [2],
            [.. cv.FeatureEffects.Select((rise, j) => new[] { cv.Model.FeatureNames[j], cv.Mask[j] ? "dropped" : "added", $"{rise:G4}" })]);
    }

    public static void Write(Terminal terminal, SelectorComparison<string> comparison, TrainingData data)
    {
        terminal.Print($"Mean ± standard deviation over {comparison[0].Fits.Count} outer folds of {data.X.RowCount} rows:");
        terminal.Table(["Method", "AUC", "Accuracy", "Features", "Seconds"], numeric: [1, 2, 3, 4], rows: comparison.Select(row => new[]
        {
            row.Method, $"{row.Auc}", $"{row.Accuracy}", $"{row.SelectedCount.Mean:F1}", $"{row.Elapsed.TotalSeconds:F2}",
        }));

        double Total(int j) => comparison.Sum(row => row.SelectionFrequencies[j]);
        Section(
            terminal,
            "How often each feature was selected:",
            ["Feature", .. comparison.Select(row => row.Method)],
            [.. Enumerable.Range(1, comparison.Count)],
            [
                .. Enumerable.Range(0, data.X.ColumnCount).Where(j => Total(j) > 0).OrderByDescending(Total)
                    .Select(j => (string[])[data.X.Names[j], .. comparison.Select(row => $"{row.SelectionFrequencies[j]:0%}")]),
            ]);
    }

    private static void Section(Terminal terminal, string title, string[] header, int[] numeric, string[][] rows)
    {
        if (rows.Length > 0)
        {
            terminal.Print();
            terminal.Print(title);
            terminal.Table(header, rows, numeric);
        }
    }
}

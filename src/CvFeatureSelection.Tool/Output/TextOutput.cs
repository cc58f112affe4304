namespace CvFeatureSelection.Tool;

/// <summary>The results of <c>fit</c> and <c>compare</c> for people.</summary>
internal static class TextOutput
{
    // A column of weights for more classes would not fit a line.
    private const int MostScoresShown = 8;

    public static void Write(Terminal terminal, FitOutcome fit, TrainingData data)
    {
        terminal.Print(Summary.Headline(fit, data));
        foreach (var (name, value) in Summary.Facts(fit.Result))
        {
            terminal.Print($"  {name,-22} {value}");
        }

        ShownScore[] scores = [.. fit.Scores.Take(MostScoresShown)];
        string[] Row(string name, Func<ShownScore, string> cell) => [name, .. scores.Select(cell)];
        var weights = fit.Features.Subset.Select(j => Row(fit.Features.Names[j], score => $"{score.Weights[j]:G6}"));
        terminal.Table(
            Row("Feature", score => score.Class ?? "Weight"),
            [.. weights, Row("(bias)", score => $"{score.Bias:G6}")],
            numeric: [.. Enumerable.Range(1, scores.Length)]);
        if (scores.Length < fit.Scores.Length)
        {
            terminal.Print($"These are the first {scores.Length} of {fit.Scores.Length} classes; --json has them all.");
        }

        terminal.Print(fit.Rule);
    }

    public static void WriteDetails(Terminal terminal, ICvResult cv, IReadOnlyList<string> featureNames)
    {
        if (cv.Alternatives.Count > 1)
        {
            var ranks = cv.Alternatives.Select((subset, i) =>
                new[] { $"{i + 1}", Summary.Loss(subset), SelectSummary.Difference(subset.SelectedNames, cv.SelectedNames) });
            Section(terminal, "The best subsets:", ["Rank", "Loss", "Features"], [.. ranks], numeric: [0, 1]);
        }

        var sizes =
            cv.BestOfEachSize.Select(subset => new[] { $"{subset.SelectedIndices.Count}", Summary.Loss(subset), Summary.Features(subset) });
        Section(terminal, "The best subset of each size:", ["Size", "Loss", "Features"], [.. sizes], numeric: [0, 1]);

        var effects =
            cv.FeatureEffects.Select((rise, j) => new[] { featureNames[j], cv.Mask[j] ? "dropped" : "added", $"{rise:G4}" });
        Section(terminal, "The rise in loss when one feature alone changes:", ["Feature", "Change", "Rise"], [.. effects], numeric: [2]);
    }

    public static void Write(Terminal terminal, SelectorComparison<string> comparison, TrainingData data)
    {
        terminal.Print($"Mean ± standard deviation over {comparison[0].Fits.Count} outer folds of {data.X.RowCount} rows:");
        static string Method(NestedCrossValidationResult<string> row) =>
            row.UnfinishedFits == 0 ? row.Method : $"{row.Method} ({row.UnfinishedFits} of {row.Fits.Count} fits unfinished)";
        static string[] Scores(NestedCrossValidationResult<string> row) =>
            [Method(row), $"{row.Auc}", $"{row.Accuracy}", $"{row.SelectedCount.Mean:F1}", $"{row.Elapsed.TotalSeconds:F2}"];
        terminal.Table(["Method", "AUC", "Accuracy", "Features", "Seconds"], comparison.Select(Scores), numeric: [1, 2, 3, 4]);

        double Total(int j) => comparison.Sum(row => row.SelectionFrequencies[j]);
        string[] Frequencies(int j) => [data.X.Names[j], .. comparison.Select(row => $"{row.SelectionFrequencies[j]:0%}")];
        var everSelected = Enumerable.Range(0, data.X.ColumnCount).Where(j => Total(j) > 0).OrderByDescending(Total);
        Section(
            terminal,
            "How often each feature was selected:",
            ["Feature", .. comparison.Select(row => row.Method)],
            [.. everSelected.Select(Frequencies)],
            numeric: [.. Enumerable.Range(1, comparison.Count)]);
    }

    private static void Section(Terminal terminal, string title, string[] header, string[][] rows, int[] numeric)
    {
        if (rows.Length > 0)
        {
            terminal.Print();
            terminal.Print(title);
            terminal.Table(header, rows, numeric);
        }
    }
}

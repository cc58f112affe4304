using CvFeatureSelection;

namespace Manual;

/// <summary>The examples of docs/guide/matrices.md and long-proofs.md, on ten features of the Wisconsin breast cancer data.</summary>
internal static class Matrices
{
    private const int FeatureCount = 10;

    public static async Task RunAsync()
    {
        var file = TableFile.Read("wdbc.csv");
        string[] names = [.. file.ColumnNames.Take(FeatureCount)];
        int[] rows = [.. Enumerable.Range(0, file.RowCount)];
        double[][] cells = Array.ConvertAll(rows, row => Array.ConvertAll(names, name => file[name].Numbers.Span[row]));
        var x = new FeatureMatrix(cells, names);
        string[] y = Array.ConvertAll(rows, row => file["label"].GetNumber(row) == 1 ? "malignant" : "benign");

        FitAndSave(x, y, newRow: cells[0]);

        var selector = new CvSvmSelector().WithStandardization();
        await StopAndWatchAsync(selector, x, y);
        Checkpoint(selector, x, y);
    }

    private static void FitAndSave(FeatureMatrix x, string[] y, double[] newRow)
    {
        var selector = new CvSvmSelector().WithStandardization().WithAutoGamma().WithFolds(FoldScheme.Stratified(5).Repeat(5));
        var result = selector.Fit(x, y);
        Console.WriteLine(result);    // the features, their weights and the certificate

        result.Model.Save("model.json");
        string label = LinearModel.Load<string>("model.json").Predict(newRow);

        Console.WriteLine(label);
    }

    private static async Task StopAndWatchAsync(CvSvmSelector selector, FeatureMatrix x, string[] y)
    {
        using var stop = new CancellationTokenSource();
        var result = await selector
            .WithTimeLimit(TimeSpan.FromSeconds(30))
            .WithProgress(new Progress<SearchProgress>(Console.WriteLine))
            .FitAsync(x, y, stop.Token);
        Console.WriteLine($"{result.Status}: the optimum is from {result.LowerBound} to {result.CrossValidationLoss}");
    }

    private static void Checkpoint(CvSvmSelector selector, FeatureMatrix x, string[] y)
    {
        var result = selector.WithCheckpoint("search.checkpoint").WithTimeLimit(TimeSpan.FromHours(8)).Fit(x, y);

        Console.WriteLine(result);
    }
}

using CvFeatureSelection;

namespace Manual;

/// <summary>The examples of README.md and docs/getting-started.md.</summary>
internal static class GettingStarted
{
    public static void Readme(double[][] x, string[] y, double[] newRow)
    {
        var result = new CvSvmSelector()
            .WithStandardization().WithAutoGamma().WithFolds(FoldScheme.Stratified(5).Repeat(5))
            .Fit(x, y);                                  // double[][] rows, and labels of any two values
        Console.WriteLine(result);                       // the features, their weights and the certificate
        Console.WriteLine(result.Model.Predict(newRow));
    }

    public static void FirstFit()
    {
        // Only the first two of five columns bear on the label.
        var random = new Random(1);
        double[][] x = [.. Enumerable.Range(0, 200).Select(_ => Enumerable.Range(0, 5).Select(_ => random.NextDouble()).ToArray())];
        bool[] y = [.. x.Select(row => row[0] > row[1])];

        var result = new CvLsSvmSelector().WithStandardization().Fit(x, y);

        Console.WriteLine(result);
        Console.WriteLine(result.Model.Predict([0.9, 0.1, 0.5, 0.5, 0.5]));
    }

    public static void Names(double[][] rows, string[] names, string[] y)
    {
        var x = new FeatureMatrix(rows, names);
        var selector = new CvSvmSelector().WithStandardization();
        var result = selector.WithPositiveLabel("malignant").Fit(x, y);
        Console.WriteLine(string.Join(", ", result.SelectedNames));
    }

    public static async Task Stopping(CvSvmSelector selector, FeatureMatrix x, string[] y)
    {
        using var stop = new CancellationTokenSource();
        var result = await selector
            .WithTimeLimit(TimeSpan.FromSeconds(30))
            .WithProgress(new Progress<SearchProgress>(Console.WriteLine))
            .FitAsync(x, y, stop.Token);
        Console.WriteLine($"{result.Status}: the optimum is from {result.LowerBound} to {result.CrossValidationLoss}");
    }

    public static void ScoreOneSubset(CvSvmSelector selector, FeatureMatrix x, string[] y)
    {
        ScoredSubset mine = selector.Evaluate(x, y, [0, 1, 7]);
        Console.WriteLine(mine.CrossValidationLoss);
    }
}

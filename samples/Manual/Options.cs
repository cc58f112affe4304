using CvFeatureSelection;

namespace Manual;

/// <summary>The examples of docs/options.md.</summary>
internal static class Options
{
    public static void Constraints(CvSvmSelector selector, FeatureMatrix x, string[] y)
    {
        var small = selector.WithMinFeatures(2).WithMaxFeatures(4).Fit(x, y);

        var guided = selector.WithRequiredFeatures("mean texture").WithExcludedFeatures(2, 3).Fit(x, y);

        var grouped = selector.WithFeatureGroup("mean radius", "mean perimeter", "mean area").WithFeatureGroup(6, 7).Fit(x, y);

        double[] costs = [1, 5, 1, 1, 3, 3, 8, 8, 2, 4];
        var affordable = selector.WithBudget(costs, budget: 10).Fit(x, y);

        Print(small, guided, grouped, affordable);
    }

    /// <summary>The example of docs/long-proofs.md.</summary>
    public static void Checkpoint(CvSvmSelector selector, FeatureMatrix x, string[] y)
    {
        var result = selector.WithCheckpoint("search.checkpoint").WithTimeLimit(TimeSpan.FromHours(8)).Fit(x, y);

        Print(result);
    }

    public static void SeveralAnswers(CvSvmSelector selector, FeatureMatrix x, string[] y)
    {
        foreach (var subset in selector.WithAlternatives(5).Fit(x, y).Alternatives)
        {
            Console.WriteLine(subset);
        }

        foreach (var best in selector.WithMaxFeatures(5).WithBestOfEachSize().Fit(x, y).BestOfEachSize)
        {
            Console.WriteLine($"{best.SelectedIndices.Count}: {best.CrossValidationLoss:F1} ± {best.StandardError:F1}");
        }

        var sparse = selector.WithOneStandardErrorRule().Fit(x, y);

        var effects = selector.WithFeatureEffects().Fit(x, y).FeatureEffects;
        foreach (var (name, effect) in x.Names.Zip(effects))
        {
            Console.WriteLine($"{name}: {effect:F2}");
        }

        Print(sparse);
    }

    public static void Weights(CvSvmSelector selector, FeatureMatrix x, string[] y, double[] weightOfRow)
    {
        var weighted = selector.WithSampleWeights(weightOfRow).Fit(x, y);

        var balanced = selector.WithBalancedClassWeights().Fit(x, y);

        Print(weighted, balanced);
    }

    public static void Folds(CvSvmSelector selector, FeatureMatrix x, string[] y, int[] patientOfRow, int[] foldOfRow)
    {
        var tenFold = selector.WithFolds(10).WithSeed(7).Fit(x, y);
        var given = selector.WithFoldAssignment(foldOfRow).Fit(x, y);

        var byPatient = selector.WithFolds(FoldScheme.Grouped(5, patientOfRow)).Fit(x, y);

        var forward = selector.WithFolds(FoldScheme.ForwardInTime(4)).Fit(x, y);

        var repeated = selector.WithFolds(FoldScheme.Stratified(5).Repeat(5)).Fit(x, y);

        Print(tenFold, given, byPatient, forward, repeated);
    }

    public static void Gamma(CvSvmSelector selector, FeatureMatrix x, string[] y)
    {
        var automatic = selector.WithAutoGamma().Fit(x, y);
        Console.WriteLine(automatic.Gamma);

        var gridded = selector.WithGammaGrid(100, 300, 500, 700, 1000).Fit(x, y);

        Print(automatic, gridded);
    }

    private static void Print(params CvSelectionResult<string>[] results) => Array.ForEach(results, Console.WriteLine);
}

namespace CvFeatureSelection.Tests.Evaluation;

/// <summary>The examples of docs/guide/comparison.md.</summary>
public class ManualTests
{
    private static readonly SyntheticData Data = SyntheticData.Generate(80, trueWeights: [1, 0, 0, -1, 0], signalToNoise: 4);

    private readonly double[][] x = Data.X;
    private readonly int[] y = Data.Y;

    [Fact]
    public void Nested_example_finds_the_true_features_in_every_fold()
    {
        var selector = new CvSvmSelector().WithStandardization().WithAutoGamma();
        var estimate = new NestedCrossValidation().Evaluate(selector, x, y);
        double auc = estimate.Auc.Mean, spread = estimate.Auc.StandardDeviation;
        double shareOfFolds = estimate.SelectionFrequencies[0];

        (auc - spread).Should().BeGreaterThan(0.7);
        shareOfFolds.Should().Be(1);
    }

    [Fact]
    public void Comparison_example_pairs_the_folds()
    {
        IFeatureSelector[] selectors = [new CvSvmSelector().WithAutoGamma(), new L1SvmSelector(), new LrBicSelector()];
        var comparison = new NestedCrossValidation().WithFolds(10).WithSeed(1).Compare(selectors, x, y);
        string table = comparison.ToString();
        var gains = comparison[0].Auc.Values.Zip(comparison[1].Auc.Values, (first, second) => first - second);

        table.Should().ContainAll("CV-SVM", "L1-SVM", "LR-BIC");
        gains.Should().HaveCount(10).And.OnlyContain(gain => Math.Abs(gain) < 0.3);
    }

    [Fact]
    public void Methods_example_selects_the_true_features()
    {
        var l1 = new L1SvmSelector().WithStandardization().WithCGrid(0.01, 0.1, 1).Fit(x, y);
        var rfe = new SvmRfeSelector().WithStandardization().WithC(1).WithFeatureCount(2).Fit(x, y);
        var bic = new LrBicSelector().WithTimeLimit(TimeSpan.FromSeconds(60)).Fit(x, y);

        l1.SelectedIndices.Should().Contain([0, 3]);
        rfe.SelectedIndices.Should().Equal(0, 3);
        bic.SelectedIndices.Should().Equal(0, 3);
    }

    [Fact]
    public void Synthetic_example_beats_chance()
    {
        var data = SyntheticData.Generate(rows: 1100, features: 12, signalToNoise: 4, correlation: 0.35, seed: 1);
        var result = new CvSvmSelector().Fit(data.X[..100], data.Y[..100]);
        double auc = Metrics.Auc(data.Y[100..], result.Model.DecisionFunction(data.X[100..]), result.Model.PositiveLabel);
        double f1 = Metrics.F1(data.TrueMask, result.Mask);

        auc.Should().BeGreaterThan(0.8);
        f1.Should().BeGreaterThan(0.6);
    }
}

namespace CvFeatureSelection.Tests.Baselines;

/// <summary>A selector written outside the library, with its public API alone.</summary>
public class OwnSelectorTests
{
    private static readonly FeatureMatrix Named = new(new double[,] { { 1, 2, 3 } }, ["age", "dose", "weight"]);

    [Fact]
    public void Own_selector_is_compared_on_the_same_folds()
    {
        // Class b lies near 10 in column 1 and class a near 0; the other columns count rows.
        string[] y = [.. Enumerable.Range(0, 20).Select(row => row % 2 == 0 ? "a" : "b")];
        double[][] x = [.. y.Select((label, row) => new[] { row % 5, (label == "b" ? 10 : 0) + row / 20.0, row % 3 })];

        var comparison = new NestedCrossValidation().Compare([new WidestGapSelector(), new LrBicSelector()], x, y);

        comparison[0].Method.Should().Be("Widest gap");
        comparison[0].SelectionFrequencies.Should().Equal(0, 1, 0);
        comparison[0].Accuracy.Mean.Should().Be(1);
        comparison[0].Auc.Mean.Should().Be(1);
    }

    [Fact]
    public void Created_result_selects_predicts_and_saves_like_any_other()
    {
        double[] weights = [2, 0, -1];
        var result = SelectionResult.Create("Mine", Named, weights, bias: 0.5, "no", "yes", TimeSpan.FromSeconds(2));
        weights[0] = 100;

        var saved = LinearModel.FromJson<string>(result.Model.ToJson());

        result.SelectedNames.Should().Equal("age", "weight");
        result.Mask.Should().Equal(true, false, true);
        result.Transform(Named)[0].Should().Equal(1, 3);
        result.ToString().Should().StartWith("Mine selected 2 of 3 features in 2.000 s.");
        saved.DecisionFunction([1, 2, 3]).Should().Be(2 * 1 - 3 + 0.5);
        saved.Predict([1, 2, 3]).Should().Be("no");
    }

    [Theory]
    [InlineData(new[] { 1.0, 2 }, 0, "yes", "X has 3 columns, but there are 2 weights*")]
    [InlineData(new[] { 1, double.NaN, 3 }, 0, "yes", "The weight of *'dose'* is NaN*")]
    [InlineData(new[] { 1.0, 2, 3 }, double.PositiveInfinity, "yes", "The bias is Infinity*")]
    [InlineData(new[] { 1.0, 2, 3 }, 0, "no", "Both labels are 'no'*")]
    public void Unusable_model_is_refused(double[] weights, double bias, string positive, string message)
    {
        var create = () => SelectionResult.Create("Mine", Named, weights, bias, "no", positive);

        create.Should().Throw<ArgumentException>().WithMessage(message);
    }

    // Selects the feature whose class means lie farthest apart, and splits halfway between them.
    private sealed class WidestGapSelector : IFeatureSelector
    {
        public string Name => "Widest gap";

        public SelectionResult<TLabel> Fit<TLabel>(FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken = default)
            where TLabel : notnull
        {
            TLabel[] classes = [.. y.Distinct()];
            double Mean(int column, TLabel label) =>
                Enumerable.Range(0, x.RowCount).Where(row => y[row].Equals(label)).Average(row => x.Row(row)[column]);
            double Gap(int column) => Mean(column, classes[1]) - Mean(column, classes[0]);

            int best = Enumerable.Range(0, x.ColumnCount).MaxBy(column => Math.Abs(Gap(column)));
            double[] weights = new double[x.ColumnCount];
            weights[best] = Gap(best);
            double bias = -weights[best] * classes.Average(label => Mean(best, label));
            return SelectionResult.Create(Name, x, weights, bias, negativeLabel: classes[0], positiveLabel: classes[1]);
        }
    }
}

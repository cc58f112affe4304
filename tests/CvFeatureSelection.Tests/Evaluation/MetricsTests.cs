namespace CvFeatureSelection.Tests.Evaluation;

public class MetricsTests
{
    [Fact]
    public void Auc_counts_a_tied_pair_as_half()
    {
        // Of the four pairs, three are in order and one is tied.
        Metrics.Auc(["no", "yes", "no", "yes"], [0.1, 0.4, 0.4, 0.8], "yes").Should().Be(3.5 / 4);
        Metrics.Auc(["no", "yes", "no", "yes"], [0.1, 0.4, 0.4, 0.8], "no").Should().Be(0.5 / 4);
        Metrics.Auc([0, 1, 1], [0.0, -0.0, 0], 1).Should().Be(0.5);
        Metrics.Auc([0, 1], [double.NegativeInfinity, double.PositiveInfinity], 1).Should().Be(1);
    }

    [Fact]
    public void Auc_equals_the_weighted_count_of_pairs()
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 200)
            .Select(_ => (Y: random.Next(2), Score: (double)random.Next(9), Weight: (double)random.Next(4))).ToList();
        var pairs = (
            from high in rows
            from low in rows
            where high.Y > low.Y
            select (Weight: high.Weight * low.Weight, Won: (1 + Math.Sign(high.Score - low.Score)) / 2.0)).ToList();

        double auc = Metrics.Auc(rows.ConvertAll(row => row.Y), rows.ConvertAll(row => row.Score), 1, rows.ConvertAll(row => row.Weight));

        auc.Should().BeApproximately(pairs.Sum(pair => pair.Weight * pair.Won) / pairs.Sum(pair => pair.Weight), 1e-12);
    }

    [Fact]
    public void Accuracy_is_the_share_of_right_predictions()
    {
        Metrics.Accuracy([1, 1, 0, 0], [1, 0, 0, 0]).Should().Be(0.75);
        Metrics.Accuracy([1, 1, 0, 0], [1, 0, 0, 0], [1, 6, 1, 0]).Should().Be(0.25);
    }

    [Fact]
    public void Selection_is_scored_against_the_true_features()
    {
        bool[] truth = [true, true, true, true, false], mask = [true, false, false, false, true], none = new bool[5];

        (Metrics.Precision(truth, mask), Metrics.Recall(truth, mask), Metrics.F1(truth, mask)).Should().Be((0.5, 0.25, 1 / 3.0));
        (Metrics.Precision(truth, none), Metrics.Recall(none, mask), Metrics.F1(none, none)).Should().Be((0, 0, 0));
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1e-200, 0)]
    [InlineData(1e200, 0)]
    [InlineData(1, 1e15)]
    public void Errors_of_numbers_hold_in_any_unit_and_from_any_origin(double unit, double origin)
    {
        // The errors are 1, 0, -2 and 9 at weights 2, 1, 1 and 0. The mean is 2, and the squares about it sum to 6.
        double[] y = [.. new[] { 1, 2, 4, 9 }.Select(value => origin + unit * value)];
        double[] predictions = [.. new[] { 0, 2, 6, 0 }.Select(value => origin + unit * value)];
        double[] weights = [2, 1, 1, 0];

        (Metrics.MeanAbsoluteError(y, predictions, weights) / unit).ShouldBeNear(4 / 4.0);
        (Metrics.RootMeanSquaredError(y, predictions, weights) / unit).ShouldBeNear(Math.Sqrt(6 / 4.0));
        Metrics.RSquared(y, predictions, weights).Should().BeApproximately(1 - 6 / 6.0, 1e-12);
        Metrics.RSquared(y[..2], predictions[..2]).ShouldBeNear(1 - 1 / 0.5);
    }

    [Fact]
    public void R_squared_of_equal_values_is_undefined() => Metrics.RSquared([0.1, 0.1, 0.1], [0, 1, 2]).Should().Be(double.NaN);

    [Fact]
    public void Balanced_accuracy_gives_each_class_that_occurs_one_vote()
    {
        Metrics.BalancedAccuracy<char>([.. "aaaabc"], [.. "aaadbb"]).ShouldBeNear((0.75 + 1 + 0) / 3);
        Metrics.BalancedAccuracy<char>([.. "aabc"], [.. "abbb"], [3, 1, 5, 0]).ShouldBeNear((0.75 + 1) / 2);
    }

    [Fact]
    public void Log_loss_reads_each_rows_own_class_and_stays_finite()
    {
        double[][] probabilities = [[0.5, 0.25, 0.25], [0.1, 0.1, 0.8]];

        Metrics.LogLoss(["b", "a"], probabilities, ["c", "b", "a"], [1, 3]).ShouldBeNear(-(Math.Log(0.25) + 3 * Math.Log(0.8)) / 4);
        Metrics.LogLoss(["c", "unseen"], probabilities, ["c", "b", "a"]).ShouldBeNear(-(Math.Log(0.5) + Math.Log(1e-15)) / 2);
    }

    [Fact]
    public void Bad_input_is_refused_with_its_cause()
    {
        static void ShouldRefuse(Func<double> score, string message) => score.Should().Throw<ArgumentException>().WithMessage(message);

        ShouldRefuse(() => Metrics.Auc([1, 1], [0, 1], 1), "*only one class*");
        ShouldRefuse(() => Metrics.Auc([0, 1], [0, 1], 2), "*'2'*neither*");
        ShouldRefuse(() => Metrics.Auc([0, 1], [0, double.NaN], 1), "*row 1 is NaN*");
        ShouldRefuse(() => Metrics.Auc([0, 1], [0], 1), "*2 labels, but 1*");
        ShouldRefuse(() => Metrics.Auc([0, 1], [0, 1], 1, [0, 1]), "*one class have weight 0*");
        ShouldRefuse(() => Metrics.Accuracy([0, 1], [0, 1], [1, -1]), "*weight of row 1 is -1*");
        ShouldRefuse(() => Metrics.Accuracy([0, 1], [0, 1], [1]), "*2 labels, but 1 weights*");
        ShouldRefuse(() => Metrics.Accuracy<int>([], []), "*no rows*");
        ShouldRefuse(() => Metrics.RSquared([0, 1], [0, double.NaN]), "Row 1 *prediction NaN*");
        ShouldRefuse(() => Metrics.LogLoss([0], [[1.0]], [0, 1]), "Row 0 has 1 probabilities for 2 classes*");
        ShouldRefuse(() => Metrics.LogLoss([0], [[-1.0, 2]], [0, 1]), "Row 0 has the probability -1*");
        ShouldRefuse(() => Metrics.LogLoss([0], [[0.5, 0.5]], [0, 0]), "Class 1 *repeats*");
        ShouldRefuse(() => Metrics.F1([true], [true, false]), "*1 features, but the mask has 2*");
    }
}

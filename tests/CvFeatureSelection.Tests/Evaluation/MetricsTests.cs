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
        ShouldRefuse(() => Metrics.F1([true], [true, false]), "*1 features, but the mask has 2*");
    }
}

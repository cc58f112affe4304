namespace CvFeatureSelection.Tests.Evaluation;

public class ReportStatisticsTests
{
    [Fact]
    public void Roc_curve_steps_once_for_tied_scores_and_heeds_weights()
    {
        // From the top: a positive of weight 3, a tie of one positive and one negative, and a negative of weight 4.
        var curve = RocCurve.Of([false, true, true, false], [0.5, 0.9, 0.5, 0.1], [1, 3, 1, 4]);

        curve.Should().Equal(new RocPoint(0, 0), new RocPoint(0, 0.75), new RocPoint(0.2, 1), new RocPoint(1, 1));
        RocCurve.Of([true, true], [0.1, 0.2], []).Should().BeEmpty();
    }

    [Fact]
    public void Confusion_matrix_counts_rows_and_shares_by_weight()
    {
        var confusion = new ConfusionMatrix(["a", "a", "a", "b"], ["a", "b", "b", "b"], [6, 1, 1, 5]);

        (confusion.Rows("a", "b"), confusion.Share("a", "b")).Should().Be((2, 0.25));
        (confusion.Rows("b", "a"), confusion.Share("b", "a"), confusion.Share("c", "a")).Should().Be((0, 0.0, 0.0));
    }

    [Fact]
    public void Indicators_of_one_column_have_one_importance()
    {
        // They add 3, 3, 3 and −1, whose mean is 2: the distances are 1, 1, 1 and 3. The second score adds nothing.
        double[][] x = [[1, 0, 7], [1, 0, 8], [1, 0, 9], [0, 1, 5]];

        LinearImportance.Of(x, [0, 1], [[3, -1, 100]], rowWeights: null).Should().BeApproximately(1.5, 1e-12);
        LinearImportance.Of(x, [0, 1], [[3, -1, 100], [0, 0, 1]], rowWeights: null).Should().BeApproximately(0.75, 1e-12);
    }
}

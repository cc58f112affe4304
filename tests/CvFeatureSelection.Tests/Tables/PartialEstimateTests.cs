using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables;

public class PartialEstimateTests
{
    [Theory]
    [InlineData("churn")]
    [InlineData("tier")]
    [InlineData("value")]
    public void Error_of_a_few_folds_is_seldom_below_that_of_all_five(string label)
    {
        const int Seeds = 12;
        int shrunk = 0, agreeingByLuck = 0;
        for (int seed = 0; seed < Seeds; seed++)
        {
            var table = Customers(100, label, seed).TakeColumns("plan", "member", label);
            double whole = FitFolds(table, label, 5).Selected.Score.StandardError;

            var partial = FitFolds(table, label, 2).Selected.Score;

            shrunk += partial.StandardError < whole ? 1 : 0;
            agreeingByLuck += Math.Abs(partial.Values[0] - partial.Values[1]) / 2 < whole ? 1 : 0;
        }

        // The five folds' error is itself a guess, and now and then far too large.
        shrunk.Should().BeLessThanOrEqualTo(1).And.BeLessThan(agreeingByLuck, "so often the plain error of two folds is below");
    }

    [Fact]
    public void One_perfect_fold_says_that_it_is_partial_and_has_an_error()
    {
        double[] x = Normals(new Random(1), 100);
        var table = new FeatureTable(Numbers("x", x), FeatureColumn.FromBooleans("y", x.Select(value => value > 0)));

        var estimate = FitFolds(table, "y", 1);

        (estimate.IsPartial, estimate.FoldCount, estimate.PlannedFoldCount).Should().Be((true, 1, 5));
        estimate.Selected.Auc.StandardError.Should().BeApproximately(1.0 / estimate.Rows.Count, 1e-12);
        estimate.ToString().Should().Contain("partial: only 1 of 5 outer folds), the AUC is 1.000 ± 0.0");
    }

    private static HonestEstimate FitFolds(FeatureTable table, string label, int count)
    {
        using var stop = new CancellationTokenSource();
        var progress = new TableReports(report =>
        {
            if (report.OuterFoldsDone == count)
            {
                stop.Cancel();
            }
        });
        var selector = Quick.WithEstimate().WithRepeats(1).WithInteractionCheck(false);
        return selector.WithProgress(progress).Fit(table, label, stop.Token).Estimate;
    }
}

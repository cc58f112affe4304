using MathNet.Numerics.Statistics;
using static CvFeatureSelection.Tests.Tables.Made;
using static CvFeatureSelection.Tests.Tables.Wide.Planted;

namespace CvFeatureSelection.Tests.Tables.Wide;

public class WideEstimateTests
{
    [Fact]
    public void Few_rows_are_dealt_three_times_and_the_error_allows_for_that()
    {
        var estimate = Auto.WithEstimate().WithMaxColumns(8).Fit(Table(rows: 60), "y").Estimate;

        (estimate.DealCount, estimate.FoldCount, estimate.IsPartial).Should().Be((3, 15, false));
        estimate.Selected.Score.Mean.Should().BeGreaterThan(0.9);
        double deviation = estimate.Selected.Score.Values.StandardDeviation();
        estimate.Selected.Score.StandardError.Should().BeApproximately(deviation * Math.Sqrt(1.0 / 15 + 12.0 / 48), 1e-12);
        estimate.Rows.Should().BeEquivalentTo(Enumerable.Range(0, 60));
        estimate.SelectionFrequencies.Should().HaveCount(160).And.Contain("g3", 1);
        estimate.AllColumns.Should().BeNull("a model of the shortlist is none of all columns");
    }

    [Fact]
    public void Labels_of_noise_stay_at_chance_and_get_no_confident_probability()
    {
        var tables = Enumerable.Range(0, 4).Select(seed => Noise(count: 50, columns: 200, seed)).ToList();

        var results = tables.ConvertAll(table => Auto.WithEstimate().WithMaxColumns(2).WithRepeats(1).Fit(table, "y"));

        results.Average(result => result.Estimate.Selected.Auc.Mean).Should().BeInRange(0.4, 0.6);
        results.Average(result => result.Estimate.Selected.LogLoss.Mean).Should().BeLessThan(Math.Log(2) + 0.1);
        results.Count(result => result.Warnings.Kinds().Contains(WarningKind.NoBetterThanGuessing)).Should().BeGreaterThanOrEqualTo(3);
    }

    [Fact]
    public void Outer_folds_of_a_table_that_is_searched_whole_make_no_shortlist()
    {
        // Four fifths of the rows are fewer than the columns.
        var table = Table(rows: 90, columns: 80);

        var result = Auto.WithEstimate().WithMaxColumns(1).WithRepeats(1).WithInteractionCheck(false).Fit(table, "y");

        (result.Shortlist, result.Status).Should().Be((null, SelectionStatus.Optimal));
        result.Estimate.AllColumns.Should().NotBeNull();
    }
}

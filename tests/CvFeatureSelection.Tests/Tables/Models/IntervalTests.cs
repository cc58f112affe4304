using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables.Models;

public class IntervalTests
{
    private static readonly TableSelector Estimating = new TableSelector().WithThreads(1).WithRepeats(1).WithInteractionCheck(false);

    private static readonly TableModel Model = TableModel.FromJson(Estimating.Fit(Prices(2000, seed: 0), "price").Model.ToJson());

    /// <summary>The noise is skewed, and in proportion to the size.</summary>
    private static FeatureTable Prices(int count, int seed)
    {
        var random = new Random(seed);
        double[] sizes = [.. Enumerable.Range(0, count).Select(_ => 1 + 9 * random.NextDouble())];
        var prices = sizes.Zip(Normals(random, count), (size, noise) => size * Math.Exp(0.5 * noise));
        return new(Numbers("size", sizes), Numbers("price", prices));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.87)]
    [InlineData(0.99)]
    public void Intervals_cover_their_share_of_new_rows_in_each_fifth(double coverage)
    {
        var rows = Prices(10_000, seed: 1);

        var predicted = Model.Predict(rows);
        var intervals = predicted.Intervals(coverage);

        double Covered(IEnumerable<int> some) => some.Average(row => intervals[row].Contains(rows["price"].Numbers.Span[row]) ? 1 : 0);
        int[] ordered = [.. Enumerable.Range(0, rows.RowCount).OrderBy(row => predicted.Values[row])];
        Covered(ordered).Should().BeApproximately(coverage, 0.025).And.Be(Model.Evaluate(rows).Coverage(coverage));
        ordered.Chunk(2000).Select(Covered).Should().AllSatisfy(share => share.Should().BeApproximately(coverage, 0.06));
        intervals.Zip(predicted.Values).Should().OnlyContain(row => row.First.Lower >= 0 && row.First.Contains(row.Second));
    }

    [Fact]
    public void Weighted_rows_set_the_width()
    {
        var random = new Random(0);
        double[] x = Normals(random, 600), noise = Normals(random, 600);
        var table = new FeatureTable(
            Numbers("x", x),
            Numbers("w", x.Select((_, row) => row % 2 == 0 ? 1 : 1e-6)),
            Numbers("y", x.Select((value, row) => value + (row % 2 == 0 ? 1 : 50) * noise[row])));

        var interval = Estimating.WithWeightColumn("w").Fit(table, "y").Model.Predict(new(Numbers("x", [0]))).Intervals(0.9)[0];

        (interval.Upper - interval.Lower).Should().BeApproximately(2 * 1.645, 0.7);
    }

    [Fact]
    public void What_is_lacking_is_said()
    {
        var rows = Prices(40, seed: 2);
        TablePrediction Of(TableSelector selector, FeatureTable table, string label) => selector.Fit(table, label).Model.Predict(table);

        Fails.With<InvalidOperationException>(() => Of(Quick, rows, "price").Intervals(0.9), "*fitted without one*");
        Fails.With<InvalidOperationException>(() => Of(Quick, Customers(50), "churn").Intervals(0.9), "*predicts classes*");
        Fails.With<ArgumentOutOfRangeException>(() => Of(Estimating, rows, "price").Intervals(0.99), "*vouch for at most 0.975*");
        Fails.With<ArgumentOutOfRangeException>(() => Model.Predict(rows).Intervals(90), "*between 0 and 1*");
    }
}

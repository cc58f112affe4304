using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables;

/// <summary>The choice between curves and straight lines, where about 4% of the rows are positive.</summary>
public class RareClassFormTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Straight_logistic_risk_is_ranked_as_well_as_by_its_own_column(int seed)
    {
        static double LogOdds(double x) => 2.7 * x - 6;
        var unseen = Table(seed + 100, LogOdds);
        string[] truth = Texts(unseen["y"]);
        double attainable = Metrics.Auc(truth, [.. Enumerable.Range(0, unseen.RowCount).Select(i => (double)unseen["x"][i])], "yes");

        var model = Quick.WithInteractionCheck(false).Fit(Table(seed, LogOdds), "y").Model;

        Metrics.Auc(truth, model.Predict(unseen).ProbabilitiesOf("yes"), "yes").Should().BeGreaterThan(attainable - 0.005);
    }

    [Fact]
    public void Risk_at_both_ends_keeps_its_curve()
    {
        var result = Quick.WithInteractionCheck(false).Fit(Table(seed: 1, x => 1.2 * x * x - 6), "y");

        result.Form.Should().Be(TableForm.Curved);
    }

    private static FeatureTable Table(int seed, Func<double, double> logOdds)
    {
        const int Rows = 6000;
        var random = new Random(seed);
        double[] x = Normals(random, Rows);
        string[] y = Array.ConvertAll(x, value => random.NextDouble() < 1 / (1 + Math.Exp(-logOdds(value))) ? "yes" : "no");
        return new(Numbers("x", x), Numbers("noise", Normals(random, Rows)), FeatureColumn.FromText("y", y));
    }
}

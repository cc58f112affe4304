using static CvFeatureSelection.Tests.Tables.Made;
using static CvFeatureSelection.Tests.Tables.Wide.Planted;

namespace CvFeatureSelection.Tests.Tables.Wide;

public class SizeTuningTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Under_a_limit_a_regression_is_not_shrunk_by_the_gamma_of_all_columns(bool byBudget)
    {
        var random = new Random(1);
        var genes = Genes(random, rows: 60, columns: 58);
        var table = new FeatureTable([.. genes, Numbers("y", genes[0].Numbers.ToArray().Zip(Normals(random, 60), (x, e) => x + 0.7 * e))]);
        double Slope(TableSelector selector)
        {
            selector = byBudget ? selector.WithBudget(genes.ToDictionary(gene => gene.Name, _ => 1.0), 1) : selector.WithMaxColumns(1);
            var model = selector.WithInteractionCheck(false).WithStraightModel().Fit(table, "y").Model;
            var predicted = model.Predict(new FeatureTable(Numbers("g0", [-0.5, 0.5]))).Values;
            return predicted[1] - predicted[0];
        }

        Slope(Quick).Should().BeLessThan(0.7);
        Slope(Auto).Should().BeApproximately(1, 0.15);
    }

    [Fact]
    public void Curve_of_a_narrow_table_rises_by_the_variance_that_each_true_column_explains()
    {
        var random = new Random(2);
        var genes = new FeatureTable(Genes(random, rows: 3000, columns: 5));
        double[] strong = genes.Values("g1"), weak = genes.Values("g4");
        var label = Numbers("y", Normals(random, 3000).Select((noise, i) => 2 * strong[i] + weak[i] + noise));

        var result = Auto.WithInteractionCheck(false).Fit(genes.WithColumn(label), "y");

        result.Shortlist.Should().BeNull();
        result.SizeCurve.Select(point => point.Columns).Should().Equal(1, 2, 3, 4, 5);
        result.SizeCurve.Select(point => point.Score).Should().Equal([4, 5, 5, 5, 5], (r2, sixths) => Math.Abs(r2 - sixths / 6.0) < 0.03);
    }
}

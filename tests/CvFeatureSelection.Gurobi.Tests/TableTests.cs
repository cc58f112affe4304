using CvFeatureSelection.Scip;

namespace CvFeatureSelection.GurobiTests;

/// <summary>A MIP solver must select whole columns of a table, as the built-in search does.</summary>
public class TableTests
{
    private static readonly TableSelector Selector = new TableSelector().WithFolds(3).WithRepeats(1).WithMaxColumns(2).WithEstimate(false);

    private static FeatureTable Shops()
    {
        var random = new Random(2);
        var rows = Enumerable.Range(0, 60).Select(i =>
        {
            int kind = random.Next(3), size = random.Next(5);
            return new
            {
                noise = random.Next(4),
                kind = $"kind\n{kind}",
                size = i % 10 == 0 ? null : (int?)size,
                open = random.Next(2) == 0,
                busy = (kind == 1 ? 2 : 0) + size + 2 * random.NextDouble() > 3.5,
            };
        });
        return FeatureTable.FromRecords(rows);
    }

    [Theory]
    [InlineData("lp", false, false)]
    [InlineData("mps", true, false)]
    [InlineData("lp", true, true)]
    public void Exported_model_has_the_optimum_of_the_built_in_search(string format, bool compact, bool isAuto)
    {
        using var scratch = new Scratch();
        var selector = (isAuto ? Selector.WithAutoRecipe() : Selector).WithCompactModel(compact);

        selector.ExportModel(Shops(), "busy", scratch[$"model.{format}"]);

        var solved = new ScipSolver { Gap = 1e-7, Plain = true }.Solve(scratch[$"model.{format}"]);
        solved.Objective.Should().BeApproximately(selector.Fit(Shops(), "busy").CrossValidationLoss, 1e-4);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Gurobi_proves_the_same_columns_and_the_estimate_is_still_made(bool isAuto)
    {
        var selector = isAuto ? Selector.WithAutoRecipe() : Selector;

        var result = selector.WithEstimate().UseGurobi().Fit(Shops(), "busy");

        result.SelectedColumns.Should().Equal("kind", "size");
        result.Status.Should().Be(SelectionStatus.Optimal);
        result.CrossValidationLoss.Should().BeApproximately(selector.Fit(Shops(), "busy").CrossValidationLoss, 1e-8);
        result.Estimate.FoldCount.Should().Be(5);
    }
}

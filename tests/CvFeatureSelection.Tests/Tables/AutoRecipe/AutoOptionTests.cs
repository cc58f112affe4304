using CvFeatureSelection.Audit;
using static CvFeatureSelection.Tests.Tables.AutoRecipe.World;
using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables.AutoRecipe;

/// <summary>The search's own options, on a problem with an upgraded column.</summary>
public class AutoOptionTests
{
    private static readonly FeatureTable Shops = MakeShops();

    [Fact]
    public void Proof_alternatives_and_budget_agree_with_every_subset_scored_in_turn()
    {
        var costs = new Dictionary<string, double> { ["branch"] = 2, ["age"] = 1, ["plan"] = 1, ["member"] = 1 };
        var selector = Auto.WithBudget(costs, 3).WithAlternatives(4).WithWeightColumn("weight").WithGroupColumn("group");
        var (_, design, problem) = selector.Encode(Shops, "y", Deadline.Never);
        var allowed =
            from mask in Enumerable.Range(0, 1 << design.Inputs.Length)
            let inputs = design.Inputs.Where((_, j) => (mask >> j & 1) == 1).ToList()
            where inputs.Sum(input => costs.GetValueOrDefault(input.Name)) <= 3
            select problem.Evaluate(Input.SubsetOf(inputs), Deadline.Never).Objective;

        var result = selector.Fit(Shops, "y");

        result.Status.Should().Be(SelectionStatus.Optimal);
        result.Alternatives.Select(set => set.CrossValidationLoss)
            .Should().Equal(allowed.Order().Take(4), (a, b) => Math.Abs(a / b - 1) < 1e-9);
        result.Model.Columns.Should().BeEquivalentTo(result.SelectedColumns).And.Contain("branch");
        result.Model.Terms.OfType<GridTerm>().Should().ContainSingle();
    }

    [Fact]
    public void Workers_and_a_checkpoint_give_the_model_of_one_machine()
    {
        var folder = Directory.CreateTempSubdirectory();
        var saving = Auto.WithCheckpoint(Path.Combine(folder.FullName, "search.checkpoint"));
        string alone = Auto.Fit(Shops, "y").Model.WithoutRecord();

        var shared = saving.UseWorkers(new SimulatedCluster(SimulatedCluster.AtOnce(2))).Fit(Shops, "y");
        var resumed = saving.Fit(Shops, "y");

        (shared.Status, shared.Model.WithoutRecord()).Should().Be((SelectionStatus.Optimal, alone));
        (resumed.Status, resumed.Model.WithoutRecord()).Should().Be((SelectionStatus.Optimal, alone));
        Fails.With<InvalidDataException>(() => new TableSelector(saving.Options with { IsAuto = false }).Fit(Shops, "y"), "*other*");
        folder.Delete(recursive: true);
    }

    private static FeatureTable MakeShops()
    {
        var random = new Random(9);
        var table = Customers(400, "value");
        int[] branches = [.. Enumerable.Range(0, 400).Select(_ => random.Next(15))];
        return table.TakeColumns("age", "plan", "spend", "member")
            .WithColumn(FeatureColumn.FromNumbers("branch", branches))
            .WithColumn(FeatureColumn.FromNumbers("weight", branches.Select(_ => 1 + random.Next(3))))
            .WithColumn(FeatureColumn.FromNumbers("group", branches.Select((_, row) => row / 2 * 7 % 401)))
            .WithColumn(Numbers(
                "y", table["value"].Numbers.ToArray().Zip(branches, (value, branch) => value + 3 * Math.Sin(branch * branch))));
    }
}

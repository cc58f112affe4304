using CvFeatureSelection.Tests.Tables;
using static CvFeatureSelection.TestSupport.InteractingTables;

namespace CvFeatureSelection.Tests.Interactions;

public class InteractionSelectionTests
{
    private static readonly FeatureTable Table = ProductAndSum(250, seed: 2, columns: 5);

    private static TableSelector Joint => Made.Quick.WithInteractions();

    [Fact]
    public void Result_with_a_kernel_claims_no_proof_and_keeps_the_additive_one()
    {
        var table = Made.Case("only-together").TakeRows(Enumerable.Range(0, 200));
        var stages = new List<TableStage>();
        var selector = Joint.WithEstimate().WithAlternatives(2).WithProgress(new TableReports(progress => stages.Add(progress.Stage)));

        var result = selector.Fit(table, "label");
        var additive = selector.WithInteractions(false).Fit(table, "label");

        result.SelectedColumns.Should().Equal("a", "b");
        result.KeptColumns.Should().OnlyContain(column => column.Importance > 0.5);
        result.Warnings.Should().BeEmpty();
        (result.Status, result.LowerBound, result.Alternatives.Count).Should().Be((SelectionStatus.Unproven, 0, 1));
        result.Certificate.Should().StartWith("Not proven, since a local search").And.Contain(additive.Certificate);
        result.CrossValidationLoss.Should().BeLessThan(0.6 * additive.CrossValidationLoss);
        stages.Should().Contain(TableStage.FindingInteractions);

        result.Additive.Status.Should().Be(SelectionStatus.Optimal);
        result.Additive.Model.WithoutRecord().Should().Be(additive.Model.WithoutRecord());
        result.Additive.Alternatives.Should().HaveCount(2);
        result.Estimate.Selected.Score.Mean.Should().BeGreaterThan(0.85);
        result.Estimate.Additive.Selected.Score.Values.Should().Equal(additive.Estimate.Selected.Score.Values);
        result.ToString().Should().Contain("without interactions");
    }

    [Fact]
    public void Additive_table_keeps_its_proof()
    {
        var table = Made.Customers(300);

        var result = Joint.Fit(table, "churn");

        (result.Status, result.Interactions.Outcome).Should().Be((SelectionStatus.Optimal, InteractionOutcome.NoneFound));
        result.Additive.Should().BeNull();
        result.Model.WithoutRecord().Should().Be(Made.Quick.Fit(table, "churn").Model.WithoutRecord());
    }

    [Fact]
    public void Number_is_predicted_in_its_own_units()
    {
        var table = Of(300, columns: 4, seed: 0, Gaussian, (x, random) => 1e9 + 1e3 * (x[0] * x[1] + 0.1 * Gaussian(random)));

        var model = Joint.Fit(table, "y").Model;

        var corners = new FeatureTable(Made.Numbers("x0", [1, 1, -1]), Made.Numbers("x1", [1, -1, 0]));
        model.Predict(corners).Values.Should().Equal([1e9 + 1e3, 1e9 - 1e3, 1e9], (found, expected) => Math.Abs(found - expected) < 100);
    }

    [Fact]
    public void Many_classes_are_told_from_two_columns_of_text()
    {
        var random = new Random(0);
        string[] hands = ["rock", "paper", "scissors"], outcomes = ["draw", "win", "loss"];
        var games = FeatureTable.FromRecords(Enumerable.Range(0, 200).Select(_ => (Mine: random.Next(3), Yours: random.Next(3)))
            .Select(game => new
            {
                mine = hands[game.Mine],
                noise = random.NextDouble(),
                yours = hands[game.Yours],
                outcome = outcomes[(3 + game.Mine - game.Yours) % 3],
            }).ToList());

        var result = Joint.Fit(games, "outcome");

        result.SelectedColumns.Should().Equal("mine", "yours");
        result.Model.Predict(games).Labels.Should().Equal(Made.Texts(games["outcome"]));
    }

    [Fact]
    public void Limits_hold_for_all_that_the_model_reads()
    {
        var product = Product(200, seed: 2, columns: 5);
        var costs = new Dictionary<string, double> { ["x0"] = 2, ["x1"] = 2, ["x2"] = 1, ["x3"] = 1, ["x4"] = 1 };
        IReadOnlyList<string> Read(TableSelector selector) => selector.Fit(product, "y").Model.Columns;

        Read(Joint.WithMaxColumns(2)).Should().BeEquivalentTo("x0", "x1");
        Read(Joint.WithMaxColumns(3).WithRequiredColumns("x4")).Should().BeEquivalentTo("x0", "x1", "x4");
        Read(Joint.WithMaxColumns(2).WithRequiredColumns("x4")).Should().Contain("x4").And.HaveCountLessThan(3);
        Read(Joint.WithMinColumns(4).WithMaxColumns(4)).Should().HaveCount(4).And.Contain(["x0", "x1"]);
        Read(Joint.WithBudget(costs, 4)).Should().BeEquivalentTo("x0", "x1");
        Read(Joint.WithBudget(costs, 3)).Sum(name => costs[name]).Should().BeLessThanOrEqualTo(3);
        Read(Joint.WithExcludedColumns("x1")).Should().NotContain("x1");
    }

    [Fact]
    public void Answer_does_not_depend_on_the_threads()
    {
        var model = Joint.WithThreads(3).Fit(Table, "y").Model;

        model.Terms[^1].Should().BeOfType<InteractionTerm>();
        model.ToJson().Should().Be(Joint.Fit(Table, "y").Model.ToJson());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    public void Cancelled_search_leaves_the_additive_model_and_says_so(int fits)
    {
        using var source = new CancellationTokenSource();
        var cancelling = new TableReports(progress =>
        {
            if (progress.Stage == TableStage.FindingInteractions && progress.InteractionFits == fits)
            {
                source.Cancel();
            }
        });

        var result = Joint.WithProgress(cancelling).Fit(Table, "y", source.Token);

        (result.Status, result.Interactions.Outcome).Should().Be((SelectionStatus.Cancelled, InteractionOutcome.Stopped));
        result.Warnings.Of(WarningKind.IncompleteInteractions).Should().ContainAll("cancelled", "additive");
        result.Model.WithoutRecord().Should().Be(Made.Quick.Fit(Table, "y").Model.WithoutRecord());
    }

    [Fact]
    public void Too_few_rows_are_reported_only_to_a_caller_who_asked()
    {
        var few = Table.TakeRows(Enumerable.Range(0, 30));

        Joint.Fit(few, "y").Warnings.Of(WarningKind.IncompleteInteractions).Should().Contain("too few rows");
        Made.Quick.Fit(few, "y").Warnings.Kinds().Should().NotContain(WarningKind.IncompleteInteractions);
    }

    [Fact]
    public void Exported_model_says_that_it_is_additive()
    {
        string path = Path.Combine(Path.GetTempPath(), $"{Guid.NewGuid()}.lp");
        try
        {
            Joint.WithRepeats(1).ExportModel(Table, "y", path);

            File.ReadAllText(path).Should().Contain("additive search only");
        }
        finally
        {
            File.Delete(path);
        }
    }
}

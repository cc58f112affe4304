using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables.Models;

/// <summary>Reasons, cuts, reversed effects and the record of training.</summary>
public class DefenceTests
{
    private static readonly TableSelector Selector = Quick.WithRepeats(1).WithInteractionCheck(false);

    /// <summary>Age, plan and member have no gaps in training, so a blank one has the average effect.</summary>
    [Theory]
    [InlineData("churn")]
    [InlineData("tier")]
    [InlineData("value")]
    public void Reason_is_what_blanking_its_cell_would_undo(string label)
    {
        var model = Selector.Fit(Customers(300, label).TakeColumns("age", "plan", "member", label), label).Model;
        var rows = Customers(20, label, seed: 1);
        var predicted = model.Predict(rows);
        double Level(TablePrediction some, int row)
        {
            double p = label == "value" ? 0 : some.ProbabilitiesOf(label == "churn" ? "yes" : predicted.Labels[row])[row];
            return label == "value" ? some.Values[row] : Math.Log(p / (1 - p));
        }

        var reasons = model.Reasons(rows, count: 2);

        foreach (int row in Enumerable.Range(0, rows.RowCount))
        {
            var expected = model.Columns.Select(name => (Name: name, Effect: Level(predicted, row) - Level(Blanked(name), row)))
                .OrderByDescending(reason => Math.Abs(reason.Effect)).Take(2);
            reasons[row].Should().Equal(expected, (reason, wanted) => reason.Column == wanted.Name
                && Math.Abs(reason.Effect - wanted.Effect) < 1e-6 && reason.Value == rows[wanted.Name].GetText(row));
        }

        model.Reasons(rows, count: 99)[0].Should().HaveCount(3);

        TablePrediction Blanked(string name) => model.Predict(rows.WithColumn(FeatureColumn.FromText(name, new string[rows.RowCount])));
    }

    [Fact]
    public void Cost_of_a_miss_sets_the_cut_of_the_saved_model_and_of_the_estimate()
    {
        var result = Selector.WithEstimate().WithMissCost(4).Fit(Customers(200), "churn");

        var heldOut = result.Estimate.Predictions;
        TableModel.FromJson(result.Model.ToJson()).Cuts[1].Should().Be(0.2);
        heldOut.Labels.Should().Equal(heldOut.ProbabilitiesOf("yes").Select(p => p >= 0.2 ? "yes" : "no"));
        heldOut.ProbabilitiesOf("yes").Should().Contain(p => p > 0.2 && p < 0.5);
        result.ToHtml().Should().ContainAll("Calibration", "Other cuts", "a miss at 4 false alarms");
        Selector.WithBaseRateCut().WithCut(0.7).Fit(Customers(50), "churn").Model.Cuts[1].Should().Be(0.7);
        Fails.With(() => Selector.WithCut(0.2).Fit(Customers(50, "tier"), "tier"), "A cut or a cost of misses needs two classes*");
        Fails.With<ArgumentOutOfRangeException>(() => Selector.WithMissCost(0), "*above 0*");
    }

    [Fact]
    public void Budget_says_what_it_spent()
    {
        var costs = new Dictionary<string, double> { ["age"] = 2, ["plan"] = 3, ["member"] = 40 };

        var result = Selector.WithBudget(costs, 6).Fit(Customers(200), "churn");

        (result.Spending.Spent, result.Spending.Budget).Should().Be((5, 6));
        result.ToHtml().Should().Match("*cost 5 of the budget of 6, which leaves 1.*too little for*member*");
    }

    /// <summary>The total is twice the months, give or take. Alone both raise y, unless the months' own weight is far below 0.</summary>
    [Theory]
    [InlineData(-1, 500, true)]
    [InlineData(-1, 7000, true)]
    [InlineData(-0.05, 500, false)]
    [InlineData(1, 500, false)]
    public void Strong_effect_against_its_columns_own_direction_is_named_with_its_cause(double weight, int rows, bool warns)
    {
        var random = new Random(0);
        double[] months = Normals(random, rows), other = Normals(random, rows);
        double[] total = [.. months.Zip(Normals(random, rows), (month, noise) => 2 * month + noise)];
        var y = Numbers("y", Normals(random, rows).Select((noise, row) => weight * months[row] + total[row] + other[row] + 0.3 * noise));

        var warnings = Selector.Fit(new(Numbers("other", other), Numbers("months", months), Numbers("total", total), y), "y").Warnings;

        warnings.Kinds().Should().Equal(warns ? [WarningKind.ReversedEffect] : []);
        foreach (var warning in warnings)
        {
            warning.Features.Should().Equal(1, 2);
            warning.Message.Should().Match("Alone, a greater 'months' raises 'y', but in the model it lowers it*makes up for 'total'*");
        }
    }

    [Fact]
    public void Saved_model_records_where_it_came_from()
    {
        var table = Customers(100);

        var training = TableModel.FromJson(Selector.WithMaxColumns(2).WithSeed(7).WithExcludedColumns("city").Fit(table, "churn")
            .Model.WithCut(0.3).WithMetadata("by", "me").ToJson()).Training;

        training.Options.Should().Contain(new Dictionary<string, string>
        {
            ["recipe"] = "plain",
            ["seed"] = "7",
            ["maxColumns"] = "2",
            ["excluded"] = "city",
        });
        training.DataHash.Should().Be(table.TakeColumns(table.ColumnNames.Except(["city"])).Fingerprint()).And.HaveLength(64);
        (training.RowCount, training.Status, training.Scores).Should().Be((100, "Optimal", null));
        typeof(TableModel).Assembly.FullName.Should().Contain($"Version={training.LibraryVersion}.");
    }

    [Fact]
    public void Fingerprint_follows_the_cells_and_not_their_storage()
    {
        static string Of(params FeatureColumn[] columns) => new FeatureTable(columns).Fingerprint();
        string original = Of(FeatureColumn.FromText("t", ["a", null, "b"]), Numbers("n", [0, double.NaN, 1]));

        Of(FeatureColumn.WrapText("t", new[] { 2, -1, 0 }, ["b", "unused", "a"]), Numbers("n", [-0.0, -double.NaN, 1]))
            .Should().Be(original);
        Of(FeatureColumn.FromText("t", ["b", null, "a"]), Numbers("n", [0, double.NaN, 1])).Should().NotBe(original);
        Of(FeatureColumn.FromText("t", ["a", null, "b"]), Numbers("n", [0, 0, 1])).Should().NotBe(original);
        Of(FeatureColumn.FromText("t", ["a", null, "b"]), Numbers("m", [0, double.NaN, 1])).Should().NotBe(original);
    }
}

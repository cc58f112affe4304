using System.Text.Json.Nodes;
using CvFeatureSelection.Tests.Tables;

namespace CvFeatureSelection.Tests.Interactions;

public class InteractionTermTests
{
    private static readonly FeatureTable Training = MakeTraining();
    private static readonly TableModel Model = Made.Quick.WithInteractions().Fit(Training, "response").Model;

    private static readonly FeatureTable Awkward = new(
        Made.Numbers("dose", [0.5, double.NaN, 1e90, -0.3]),
        FeatureColumn.FromText("drug", ["first", "second", null, "never seen"]));

    [Fact]
    public void Saved_term_scores_as_the_manual_says()
    {
        var term = JsonNode.Parse(Model.ToJson())["terms"].AsArray().Single(one => (string)one["kind"] == "gaussian");
        var (dose, drug) = (term["axes"][0], term["axes"][1]);
        double[] Numbers(JsonNode list) => [.. list.AsArray().Select(number => (double)number)];
        double Effect(int row)
        {
            double value = Awkward["dose"].Numbers.Span[row];
            double clipped = Math.Clamp(value, (double)dose["low"], (double)dose["high"]);
            var categories = drug["categories"].AsArray().Select(name => (string)name).Append(null);
            double[] point =
            [
                double.IsNaN(value) ? 0 : (clipped - (double)dose["mean"]) * (double)dose["scale"],
                double.IsNaN(value) ? (double)dose["gap"] : 0,
                .. categories.Select(name => name == Awkward["drug"].GetText(row) ? (double)drug["scale"] : 0),
            ];
            var distances = term["landmarks"].AsArray().Select(landmark => Numbers(landmark).Zip(point, (a, b) => (a - b) * (a - b)).Sum());
            var bumps = distances.Select(squared => Math.Exp(-(double)term["sharpness"] * squared));
            return (double)term["offsets"][0] + bumps.Zip(Numbers(term["effects"][0]), (bump, effect) => bump * effect).Sum();
        }

        var effects = Model.Contributions(Awkward).Single(one => one.Term is InteractionTerm).Effects.Select(row => row[0]);

        effects.Should().Equal(Enumerable.Range(0, 4).Select(Effect), (found, expected) => Math.Abs(found - expected) < 1e-8);
    }

    [Fact]
    public void Loaded_model_scores_every_row_to_the_bit_alone_or_among_others()
    {
        var loaded = TableModel.FromJson(Model.ToJson());

        loaded.ToJson().Should().Be(Model.ToJson());
        loaded.Predict(Awkward).Values.Should().Equal(Model.Predict(Awkward).Values).And.OnlyContain(value => Math.Abs(value) < 10);
        loaded.Predict(Awkward).Warnings.Kinds().Should().Equal(WarningKind.UnseenCategories);
        loaded.Predict(Training.TakeRows([137])).Values[0].Should().Be(Model.Predict(Training).Values[137]);
        loaded.Predict(Training.TakeRows([])).Values.Should().BeEmpty();
    }

    [Fact]
    public void Contributions_add_up_to_the_score_and_are_zero_on_average()
    {
        var contributions = Model.Contributions(Training);

        double Sum(int row) => Model.Intercepts[0] + contributions.Sum(one => one.Effects[row][0]);
        var sums = Enumerable.Range(0, Training.RowCount).Select(Sum);
        sums.Should().Equal(Model.Predict(Training).Values, (sum, score) => Math.Abs(sum - score) < 1e-9);
        var together = contributions.Should().ContainSingle(one => one.Term.Columns.Count > 1).Which;
        together.Term.Columns.Should().Equal("dose", "drug");
        together.Effects.Average(row => row[0]).Should().BeApproximately(0, 1e-8);
    }

    [Theory]
    [InlineData("sharpness", "-1", "sharpness' must be above 0")]
    [InlineData("landmarks", "[]", "landmarks' is empty")]
    [InlineData("landmarks", "[[1]]", "landmarks[0]' must have 5 items")]
    [InlineData("landmarks", "[[1e200,0,0,0,0]]", "is too large")]
    [InlineData("axes", "[]", "axes' must have 2 items")]
    [InlineData("effects", "[[1]]", "effects[0]' must have")]
    public void Damaged_term_is_refused_with_its_field(string field, string value, string message)
    {
        var root = JsonNode.Parse(Model.ToJson());
        root["terms"].AsArray()[^1][field] = JsonNode.Parse(value);

        var load = () => TableModel.FromJson(root.ToJsonString());

        load.Should().Throw<InvalidDataException>().Which.Message.Should().Contain(message);
    }

    /// <summary>The dose helps with one drug and harms with the other. It has gaps.</summary>
    private static FeatureTable MakeTraining()
    {
        var random = new Random(0);
        double[] doses = Made.Normals(random, 200);
        double[] noise = Made.Normals(random, 200);
        return new(
            Made.Numbers("dose", doses.Select((dose, row) => row % 19 == 0 ? double.NaN : dose)),
            FeatureColumn.FromText("drug", doses.Select((_, row) => row % 2 == 0 ? "first" : "second")),
            Made.Numbers("response", doses.Select((dose, row) => (row % 2 == 0 ? dose : -dose) + 0.2 * noise[row])));
    }
}

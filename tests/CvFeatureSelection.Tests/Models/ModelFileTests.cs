using System.Text.Json.Nodes;

namespace CvFeatureSelection.Tests.Models;

/// <summary>The files of regression and multiclass models, and what all kinds of file share.</summary>
public class ModelFileTests
{
    private static readonly string Regression = File.ReadAllText(Table.PathOf("regression-v1.json"));
    private static readonly string Multiclass = File.ReadAllText(Table.PathOf("multiclass-v1.json"));

    [Fact]
    public void Regression_file_of_version_1_opens_and_is_written_again_as_it_was()
    {
        var model = RegressionModel.Load(Table.PathOf("regression-v1.json"));

        model.Weights.Should().Equal(0.25, 0, -0.1 - 0.2);
        model.SelectedIndices.Should().Equal(0, 2);
        model.Predict([10, 99, 0]).Should().Be(-1.5 + 0.25 * 10);
        model.WithMetadata("source", "other").Metadata["source"].Should().Be("other");
        Cultures.In("de-DE", model.ToJson).Should().Be(Regression);
    }

    [Fact]
    public void Multiclass_file_of_version_1_opens_and_is_written_again_as_it_was()
    {
        var model = MulticlassModel.Load<string>(Table.PathOf("multiclass-v1.json"));
        double[] odds = [Math.Exp(2 * -0.25), Math.Exp(0.75), Math.Exp(2 * -0.75)];

        model.Classes.Should().Equal("low", "middle", "high");
        model.Weights[2].Should().Equal(0, 1);
        model.DecisionFunction([99, 0.75]).Should().Equal(-0.25, -0.25, -0.75);
        model.PredictProbability([99, 0.75]).ShouldBeNear(odds.Select(share => share / odds.Sum()));
        Cultures.In("de-DE", model.ToJson).Should().Be(Multiclass);
    }

    [Fact]
    public void Likeliest_class_is_predicted_though_another_has_the_greatest_score()
    {
        var model = MulticlassModel.FromJson<string>(Multiclass);

        model.DecisionFunction([0, 0.5]).Should().Equal(0, -0.25, -1);
        model.Predict(new double[,] { { 0, 0 }, { 0, 0.5 }, { 0, 2 } }).Should().Equal("low", "middle", "high");
    }

    [Fact]
    public void Bad_rows_are_refused_by_both_models()
    {
        var regression = RegressionModel.FromJson(Regression);
        var multiclass = MulticlassModel.FromJson<string>(Multiclass);

        Fails.With(() => regression.Predict([1, 2]), "A row has 2 values*fitted on 3*");
        Fails.With(() => regression.Predict([1, double.NaN, 3]), "*column 1 ('größe') is NaN*");
        Fails.With(() => multiclass.Predict(new double[,] { { 0, 0 }, { 0, double.NaN } }), "Row 1, column 1 ('dose') is NaN*");
        Fails.With(() => multiclass.Predict(new FeatureMatrix([[0, 0]], ["dose", "age"])), "Column 0 is 'dose'*'age'*");
    }

    [Fact]
    public void Model_of_another_kind_names_the_way_to_open_it()
    {
        Fails.With<InvalidDataException>(() => LinearModel.FromJson<string>(Regression), "*Open it with RegressionModel.Load.");
        Fails.With<InvalidDataException>(() => RegressionModel.FromJson(Multiclass), "*Open it with MulticlassModel.Load.");
    }

    [Theory]
    [InlineData("\"middle\"", "\"low\"", "*line 14: the field 'classes[1].label' repeats a label*")]
    [InlineData("\"dose\": 0", "\"age\": 0", "*'classes[1].weights'*disagree on whether 'dose' is selected.")]
    [InlineData("Weight\": 1", "Weight\": -1", "*'classes[0].decisionWeight' is negative.")]
    [InlineData("0.75,", "", "*'probability.intercepts' must have 3 items, but has 2.")]
    [InlineData("0.75", "1e200", "*'probability.intercepts[1]' is too large*")]
    [InlineData("\"classes\": [", "\"classes\": [], \"other\": [", "*'classes' lists fewer than two classes.")]
    [InlineData("\"version\": 1", "\"version\": 2", "*version 2*Update*")]
    public void Damaged_multiclass_file_is_refused_with_the_field(string old, string replacement, string message) =>
        Fails.With<InvalidDataException>(
            () => MulticlassModel.FromJson<string>(Multiclass.Replace(old, replacement, StringComparison.Ordinal)), message);

    [Fact]
    public void Any_field_of_the_wrong_kind_is_named_in_the_files_own_words()
    {
        Check("model-v1.json", json => LinearModel.FromJson<string>(json));
        Check("regression-v1.json", json => RegressionModel.FromJson(json));
        Check("multiclass-v1.json", json => MulticlassModel.FromJson<string>(json));

        static void Check(string file, Action<string> load)
        {
            string json = File.ReadAllText(Table.PathOf(file));

            // The first is the format, without which the file is no model at all.
            for (int place = 1; place < Descendants(JsonNode.Parse(json)).Count(); place++)
            {
                var root = JsonNode.Parse(json);
                var victim = Descendants(root).ElementAt(place);
                string path = victim.GetPath()["$.".Length..];
                victim.ReplaceWith(true);

                Fails.With<InvalidDataException>(
                    () => load(root.ToJsonString()), $"The JSON is damaged at line 1: the field '{path}' must be *, but is true.");
            }
        }
    }

    private static IEnumerable<JsonNode> Descendants(JsonNode node)
    {
        IEnumerable<JsonNode> children = node switch
        {
            JsonObject fields => fields.Select(field => field.Value),
            JsonArray items => items,
            _ => [],
        };
        return children.SelectMany(child => Descendants(child).Prepend(child));
    }
}

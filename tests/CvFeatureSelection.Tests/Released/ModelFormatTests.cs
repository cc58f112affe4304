using System.Text.Json.Nodes;

namespace CvFeatureSelection.Tests.Released;

/// <summary>Models saved by release 0.1.0 open whole for ever. Each expected value was printed by that release.</summary>
public class ModelFormatTests
{
    private static readonly double[] Row = [0.5, -1, 2, 0.25];

    [Fact]
    public void Model_with_names_probabilities_and_metadata_opens_whole()
    {
        var model = LinearModel.Load<string>(ReleasedFile.PathOf("model-cv-svm.json"));

        model.FeatureNames.Should().Equal("age", "größe", "dose \"mg\"", "<b>&");
        model.SelectedIndices.Should().Equal(0, 2);
        model.Metadata.Should().Equal(new Dictionary<string, string> { ["note"] = "two\nlines" });
        model.PositiveLabel.Should().Be("well");
        model.Predict(Row).Should().Be("ill");
        model.DecisionFunction(Row).Should().BeApproximately(-1.052436012032897, 1e-15);
        model.PredictProbability(Row).Should().BeApproximately(0.10466572758123213, 1e-15);
    }

    [Fact]
    public void Model_without_probabilities_opens_with_its_number_labels()
    {
        var model = LinearModel.Load<int>(ReleasedFile.PathOf("model-l1-svm.json"));

        model.HasProbabilities.Should().BeFalse();
        model.NegativeLabel.Should().Be(-1);
        model.Predict(Row).Should().Be(1);
        model.DecisionFunction(Row).Should().BeApproximately(0.9983796240170596, 1e-15);
    }

    [Fact]
    public void Model_of_no_features_opens_with_its_boolean_labels()
    {
        var model = LinearModel.Load<bool>(ReleasedFile.PathOf("model-empty.json"));

        model.SelectedIndices.Should().BeEmpty();
        model.Predict(Row).Should().BeTrue();
        model.PredictProbability(Row).Should().BeApproximately(0.580792420327304, 1e-15);
    }

    /// <summary>Nothing is lost in reading, and what is saved today is still format 1, which the release can open.</summary>
    [Theory]
    [InlineData("model-cv-svm.json")]
    [InlineData("model-l1-svm.json")]
    [InlineData("model-empty.json")]
    [InlineData("model-with-categories.json")]
    public void Model_is_saved_again_as_the_release_saved_it(string file)
    {
        string released = ReleasedFile.Text(file);

        string saved = LinearModel.FromJson<string>(released).ToJson();

        JsonNode.Parse(saved).ToJsonString().Should().Be(JsonNode.Parse(released).ToJsonString());
    }
}

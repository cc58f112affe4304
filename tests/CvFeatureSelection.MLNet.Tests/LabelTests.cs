using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet.Tests;

/// <summary>Both files hold the same ten rows, whose label is yes where the first feature is above 5.</summary>
public class LabelTests
{
    private static readonly CvSvmSelector Selector = new CvSvmSelector().WithFolds(FoldScheme.LeaveOneOut);

    private readonly MLContext ml = new(seed: 0);

    [Theory]
    [InlineData("key-yes-first.csv")]
    [InlineData("key-no-first.csv")]
    public void Keys_are_ordered_by_their_values_not_by_the_rows(string file)
    {
        var model = FitToKeys(file, Selector);

        model.Predict([10, 2, 2]).Should().BeTrue();
        model.DecisionFunction([10, 2, 2]).Should().BePositive();
    }

    [Theory]
    [InlineData("key-yes-first.csv", "yes", 1)]
    [InlineData("key-no-first.csv", "yes", 1)]
    [InlineData("key-yes-first.csv", "no", -1)]
    [InlineData("key-no-first.csv", false, -1)]
    public void Positive_label_is_taken_in_the_callers_words(string file, object positive, int signOfYes)
    {
        var model = FitToKeys(file, Selector.WithPositiveLabel(positive));

        Math.Sign(model.DecisionFunction([10, 2, 2])).Should().Be(signOfYes);
        model.Predict([10, 2, 2]).Should().BeTrue();
    }

    [Fact]
    public void Unknown_positive_label_is_refused_with_the_columns_values() =>
        Assert.Throws<ArgumentException>(() => FitToKeys("key-yes-first.csv", Selector.WithPositiveLabel("Yes"))).Message
            .Should().Be("The positive label 'Yes' is neither of the values 'no' and 'yes' of the label column 'Label'.");

    [Theory]
    [InlineData("Label")]
    [InlineData("count")]
    [InlineData("flag")]
    public void Null_integer_or_Boolean_of_a_frame_is_not_taken_for_zero(string column)
    {
        var frame = new DataFrame(
            new Int32DataFrameColumn("unused", [null, 1, 2, 3, 4, 5]),
            new Int32DataFrameColumn("count", [1, 2, 3, 4, 5, 6]),
            new BooleanDataFrameColumn("flag", [true, false, true, false, true, false]),
            new BooleanDataFrameColumn("Label", [true, true, true, false, false, false]));
        var pipeline = ml.Transforms.Conversion.ConvertType([new("count"), new("flag")])
            .Append(ml.Transforms.Concatenate("Features", "count", "flag"))
            .Append(ml.Transforms.NormalizeMinMax("Features"))
            .Append(ml.Transforms.FeatureSelection.SelectFeaturesBasedOnCrossValidation("Features", selector: Selector));
        pipeline.Fit(frame).LastTransformer.Result.SelectedNames.Should().Contain("count");

        frame[column][2] = null;

        Assert.Throws<ArgumentException>(() => pipeline.Fit(frame)).Message
            .Should().StartWith($"Row 2, column '{column}' of the frame has no value");
    }

    [Fact]
    public void Blank_cell_is_an_error_when_the_loader_is_told_to_keep_it_missing()
    {
        string path = Path.GetTempFileName();
        File.WriteAllText(path, "1,2,0\n3,,1\n");
        var options = new TextLoader.Options
        {
            Columns = [new("Features", DataKind.Single, 0, 1), new("Label", DataKind.Single, 2)],
            Separators = [','],
            MissingRealsAsNaNs = true,
        };
        var estimator = ml.Transforms.FeatureSelection.SelectFeaturesBasedOnCrossValidation("Features");

        var error = Assert.Throws<ArgumentException>(() => estimator.Fit(ml.Data.LoadFromTextFile(path, options)));

        File.Delete(path);
        error.Message.Should().StartWith("Row 1, feature 'Features.1' is NaN.");
    }

    private LinearModel<bool> FitToKeys(string file, IFeatureSelector selector)
    {
        var data = ml.Data.LoadFromTextFile(
            Table.PathOf(file), [new("Features", DataKind.Single, 0, 2), new("Label", DataKind.String, 3)], ',', hasHeader: true);
        return ml.Transforms.Conversion.MapValueToKey("Label")
            .Append(ml.Transforms.FeatureSelection.SelectFeaturesBasedOnCrossValidation("Features", selector: selector))
            .Fit(data).LastTransformer.Result.Model;
    }
}

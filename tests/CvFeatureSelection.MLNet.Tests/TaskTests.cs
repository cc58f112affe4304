using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Trainers;

namespace CvFeatureSelection.MLNet.Tests;

/// <summary>The selectors for a number and for many classes.</summary>
public class TaskTests
{
    private static readonly TargetCase Diabetes = TargetCase.Named("diabetes absolute 100");
    private static readonly TargetCase Iris = TargetCase.Named("iris hinge 100");

    private readonly MLContext ml = new(seed: 0);

    [Fact]
    public void Regression_trainer_gets_the_reference_optimum_and_the_saved_pipeline_predicts_alike()
    {
        var data = Load(Diabetes, DataKind.Single);
        var selector = Diabetes.Regression;

        var model = ml.Transforms.FeatureSelection.SelectFeaturesBasedOnCrossValidation("Features", selector)
            .Append(ml.Transforms.NormalizeMeanVariance("Features"))
            .Append(ml.Regression.Trainers.LbfgsPoissonRegression())
            .Fit(data);
        var result = model.OfType<SubsetSelectingTransformer<CvRegressionResult>>().Single().Result;

        result.SelectedIndices.Should().Equal(Diabetes.Selected);
        result.CrossValidationLoss.Should().BeApproximately(Diabetes.CrossValidationLoss, 1e-5 * Diabetes.CrossValidationLoss);
        ml.Regression.Evaluate(model.Transform(data)).RSquared.Should().BeGreaterThan(0.45);
        using var file = new MemoryStream();
        ml.Model.Save(model, data.Schema, file);
        new MLContext().Model.Load(file, out _).Transform(data).GetColumn<float>("Score")
            .Should().Equal(model.Transform(data).GetColumn<float>("Score"));
    }

    [Theory]
    [InlineData(DataKind.String)]
    [InlineData(DataKind.Single)]
    public void Multiclass_trainer_gets_the_reference_optimum_under_the_keys_values(DataKind label)
    {
        var data = Load(Iris, label);

        var model = Multiclass(Iris.Multiclass).Fit(data);

        var result = model.OfType<SubsetSelectingTransformer<CvMulticlassResult<string>>>().Single().Result;
        result.SelectedIndices.Should().Equal(Iris.Selected);
        result.Model.Classes.Should().Equal("0", "1", "2");
        result.Model.Biases.Should().Equal(Iris.Biases, (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Fact]
    public void Cross_validation_of_many_classes_selects_in_each_fold()
    {
        var folds = ml.MulticlassClassification.CrossValidate(Load(Iris, DataKind.String), Multiclass(new()), numberOfFolds: 3);

        folds.Average(fold => fold.Metrics.MicroAccuracy).Should().BeGreaterThan(0.85);
    }

    [Fact]
    public void Weights_and_groups_reach_the_regression_selector()
    {
        var data = Load(Diabetes, DataKind.Int32);
        var expected = Diabetes.Regression.WithSampleWeights(Diabetes.Data.X.Select(row => row[1])).WithMinFeatures(10)
            .Fit(Diabetes.Data.X, Diabetes.Values);

        var result = ml.Transforms.FeatureSelection
            .SelectFeaturesBasedOnCrossValidation("Kept", Diabetes.Regression, "Features", exampleWeightColumnName: "Second")
            .GroupSlotsBySourceColumn("Features")
            .Fit(data).Result;

        result.CrossValidationLoss.Should().BeApproximately(expected.CrossValidationLoss, 1e-5 * expected.CrossValidationLoss);
    }

    [Fact]
    public void Label_of_the_wrong_kind_is_refused()
    {
        var regression = ml.Transforms.FeatureSelection
            .SelectFeaturesBasedOnCrossValidation("Features", selector: new CvRegressionSelector());
        var afterKeys = ml.Transforms.Conversion.MapValueToKey("Label").Append(regression);
        var twoClasses = ml.Transforms.FeatureSelection.SelectFeaturesBasedOnCrossValidation("Features", null, "Label");

        Assert.Throws<ArgumentException>(() => regression.Fit(Load(Iris, DataKind.String))).Message.Should().EndWith("must be a number.");
        Assert.Throws<ArgumentException>(() => afterKeys.Fit(Load(Iris, DataKind.Single))).Message.Should().EndWith("must be a number.");
        Assert.Throws<ArgumentException>(() => twoClasses.Fit(Load(Iris, DataKind.Single))).Message
            .Should().Match("*has 3*CvMulticlassSelector*CvRegressionSelector*");
    }

    [Fact]
    public void Frames_give_the_reference_optima()
    {
        var regression = Diabetes.Regression.Fit(Frame(Diabetes), "label");
        var multiclass = Iris.Multiclass.Fit<int>(Frame(Iris), "label");

        regression.SelectedNames.Should().Equal(Diabetes.Selected.Select(j => Diabetes.Data.Names[j]));
        regression.CrossValidationLoss.Should().BeApproximately(Diabetes.CrossValidationLoss, 1e-6);
        multiclass.CrossValidationLoss.Should().BeApproximately(Iris.CrossValidationLoss, 1e-8);
        multiclass.Model.Predict(Frame(Iris).ToFeatureMatrix(multiclass.Model.FeatureNames))[0].Should().Be(0);
    }

    [Fact]
    public void Null_value_of_a_frame_is_named()
    {
        var frame = Frame(Diabetes);
        frame["label"][4] = null;

        Assert.Throws<ArgumentException>(() => new CvRegressionSelector().Fit(frame, "label")).Message
            .Should().StartWith("Row 4, column 'label' has no value.");
    }

    private static DataFrame Frame(TargetCase reference)
    {
        var table = reference.Data;
        var features = table.Names.Select((name, j) => new DoubleDataFrameColumn(name, table.X.Select(row => row[j])));
        return new([new Int32DataFrameColumn("label", table.Y), .. features]);
    }

    private EstimatorChain<MulticlassPredictionTransformer<MaximumEntropyModelParameters>> Multiclass(CvMulticlassSelector selector) =>
        ml.Transforms.Conversion.MapValueToKey("Label")
            .Append(ml.Transforms.FeatureSelection.SelectFeaturesBasedOnCrossValidation("Features", selector: selector))
            .Append(ml.MulticlassClassification.Trainers.LbfgsMaximumEntropy());

    private IDataView Load(TargetCase reference, DataKind label)
    {
        int p = reference.Data.Names.Length;
        TextLoader.Column[] columns =
            [new("Features", DataKind.Single, 0, p - 1), new("Label", label, p), new("Second", DataKind.Single, 1)];
        return ml.Data.LoadFromTextFile(Table.PathOf(reference.File), columns, ',', hasHeader: true);
    }
}

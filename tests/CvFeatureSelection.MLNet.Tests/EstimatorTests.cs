using Microsoft.ML;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet.Tests;

public class EstimatorTests
{
    private static readonly Table Small = Table.Load("small.csv");
    private static readonly CvSvmSelector Selector = new CvSvmSelector().WithFoldAssignment(Small.Folds);
    private static readonly ReferenceCase Optimum =
        ReferenceCase.All.Single(reference => reference is { File: "data/small.csv", IsHinge: true, Gamma: 100, Standardize: false });

    private readonly MLContext ml = new(seed: 0);

    private TransformsCatalog.FeatureSelectionTransforms Catalog => ml.Transforms.FeatureSelection;

    [Fact]
    public void Output_holds_the_reference_optimum_under_its_slot_names()
    {
        var data = LoadFile(DataKind.Double);

        var transformer = Catalog.SelectFeaturesBasedOnCrossValidation("Kept", "Features", selector: Selector).Fit(data);

        var result = transformer.Result.Should().BeOfType<CvSelectionResult<bool>>().Subject;
        result.Status.Should().Be(SelectionStatus.Optimal);
        result.CrossValidationLoss.Should().BeApproximately(Optimum.CrossValidationLoss, 1e-8);
        result.SelectedNames.Should().Equal("x0", "x2", "x4", "x7");
        var output = transformer.Transform(data);
        SlotNames(output.Schema["Kept"]).Should().Equal("x0", "x2", "x4", "x7");
        output.GetColumn<double[]>("Kept").First()
            .Should().Equal([0.189053, -0.535168, 0.819852, 0.784615], (a, b) => Math.Abs(a - b) < 1e-15);
    }

    [Theory]
    [InlineData(0, 0, new string[0])]
    [InlineData(0, 8, new[] { "x0", "x2", "x4", "x7" })]
    [InlineData(8, 8, new[] { "x0", "x1", "x2", "x3", "x4", "x5", "x6", "x7" })]
    public void Saved_pipeline_predicts_alike_in_a_fresh_context(int least, int most, string[] names)
    {
        var data = LoadFile(DataKind.Single);
        var selector = Selector.WithMinFeatures(least).WithMaxFeatures(most);
        var model = Catalog.SelectFeaturesBasedOnCrossValidation("Features", selector: selector)
            .Append(ml.BinaryClassification.Trainers.LbfgsLogisticRegression())
            .Fit(data);
        float[] scores = [.. model.Transform(data).GetColumn<float>("Score")];
        using var file = new MemoryStream();

        ml.Model.Save(model, data.Schema, file);
        var fresh = new MLContext();
        var loaded = fresh.Model.Load(file, out var schema);

        model.OfType<SubsetSelectingTransformer>().Single().Result.SelectedNames.Should().Equal(names);
        SlotNames(loaded.GetOutputSchema(schema)["Features"]).Where(name => name != "").Should().Equal(names);
        ((IEnumerable<ITransformer>)loaded).Should().NotContain(step => step is SubsetSelectingTransformer);
        foreach (var transformer in new[] { model, loaded })
        {
            using var engine = fresh.Model.CreatePredictionEngine<Row, Prediction>(transformer);
            Rows().Select(row => engine.Predict(row).Score).Should().Equal(scores);
        }
    }

    [Fact]
    public void Cross_validation_selects_anew_in_each_fold()
    {
        var pipeline = Catalog.SelectFeaturesBasedOnCrossValidation("Features")
            .Append(ml.BinaryClassification.Trainers.LbfgsLogisticRegression());

        var folds = ml.BinaryClassification.CrossValidate(LoadFile(DataKind.Single), pipeline, numberOfFolds: 3);

        // Each of the 43 rows trains two of the three folds.
        folds.Select(fold => ((IEnumerable<ITransformer>)fold.Model).OfType<SubsetSelectingTransformer>().Single().Result)
            .Cast<CvSelectionResult<bool>>().Sum(result => result.HeldOutRows.Sum(rows => rows.Count)).Should().Be(2 * 43);
    }

    [Theory]
    [InlineData(DataKind.Single)]
    [InlineData(DataKind.Double)]
    [InlineData(DataKind.SByte)]
    [InlineData(DataKind.Int32)]
    [InlineData(DataKind.Int64)]
    [InlineData(DataKind.String)]
    public void Greater_label_of_any_type_is_the_positive_class(DataKind label)
    {
        var estimator = Catalog.SelectFeaturesBasedOnCrossValidation("Features", selector: Selector);

        estimator.Fit(LoadFile(DataKind.Double, label)).Result.Model.Bias.Should().BeApproximately(Optimum.Bias, 1e-9);
    }

    [Fact]
    public void Key_label_serves_a_multiclass_trainer()
    {
        var model = ml.Transforms.Conversion.MapValueToKey("Label")
            .Append(Catalog.SelectFeaturesBasedOnCrossValidation("Features", selector: Selector))
            .Append(ml.MulticlassClassification.Trainers.LbfgsMaximumEntropy())
            .Fit(LoadFile(DataKind.Single, DataKind.String));

        model.OfType<SubsetSelectingTransformer>().Single().Result.SelectedIndices.Should().Equal(Optimum.Selected);
    }

    [Fact]
    public void Sparse_vectors_are_read_by_slot()
    {
        var rows = Enumerable.Range(0, 20)
            .Select(i => new SparseRow { Label = i % 2 == 0, Features = new(4, 1, [1f], [i % 2 == 0 ? 3 : i % 3]) });

        var result = Catalog.SelectFeaturesBasedOnCrossValidation("Features", selector: new CvSvmSelector().WithMaxFeatures(1))
            .Fit(ml.Data.LoadFromEnumerable(rows)).Result;

        result.SelectedNames.Should().Equal("Features.3");
    }

    [Fact]
    public void Repeated_slot_names_are_told_apart()
    {
        var model = ml.Transforms.Concatenate("Features", "Weight", "Weight")
            .Append(Catalog.SelectFeaturesBasedOnCrossValidation("Features"))
            .Fit(ml.Data.LoadFromEnumerable(Rows()));

        model.LastTransformer.Result.Model.FeatureNames.Should().Equal("Weight", "Weight.1");
    }

    [Fact]
    public void Rows_of_weight_zero_do_not_count()
    {
        var rows = Rows().Concat(Rows().Select(row => new Row { Features = row.Features, Label = !row.Label, Weight = 0 }));
        var selector = Selector.WithFoldAssignment([.. Small.Folds, .. Small.Folds]);

        var result = Catalog.SelectFeaturesBasedOnCrossValidation("Features", exampleWeightColumnName: "Weight", selector: selector)
            .Fit(ml.Data.LoadFromEnumerable(rows)).Result;

        ((CvSelectionResult<bool>)result).CrossValidationLoss.Should().BeApproximately(Optimum.CrossValidationLoss, 1e-5);
    }

    [Theory]
    [InlineData("Absent", "Label", "The input column 'Absent' does not exist.")]
    [InlineData("Weight", "Label", "The input column 'Weight' must be a known-size vector*")]
    [InlineData("Features", "Absent", "The label column 'Absent' does not exist.")]
    [InlineData("Features", "Features", "The label column 'Features' must be a Boolean*")]
    [InlineData("Features", "Weight", "The label column 'Weight' must have exactly two values, but has 1.")]
    public void Unusable_column_is_named_alone_and_in_a_chain(string input, string label, string message)
    {
        var data = ml.Data.LoadFromEnumerable(Rows());
        var estimator = Catalog.SelectFeaturesBasedOnCrossValidation("Kept", input, label);

        estimator.Invoking(alone => alone.Fit(data)).Should().Throw<ArgumentException>().WithMessage(message);
        estimator.Append(ml.Transforms.CopyColumns("Copy", "Kept")).Invoking(chain => chain.Fit(data))
            .Should().Throw<ArgumentException>().WithMessage(message);
    }

    [Fact]
    public void Missing_key_is_not_a_class()
    {
        var pipeline = ml.Transforms.Conversion.MapValueToKey("Label", maximumNumberOfKeys: 1)
            .Append(Catalog.SelectFeaturesBasedOnCrossValidation("Features"));

        pipeline.Invoking(chain => chain.Fit(LoadFile(DataKind.Single, DataKind.String)))
            .Should().Throw<ArgumentException>().WithMessage($"Row {Array.IndexOf(Small.Y, -1)} has no value in the label column*");
    }

    private static IEnumerable<Row> Rows() =>
        Small.X.Zip(Small.Y, (x, y) => new Row { Features = Array.ConvertAll(x, value => (float)value), Label = y > 0, Weight = 1 });

    private static IEnumerable<string> SlotNames(DataViewSchema.Column column)
    {
        VBuffer<ReadOnlyMemory<char>> names = default;
        if (column.HasSlotNames())
        {
            column.GetSlotNames(ref names);
        }

        return names.DenseValues().Select(name => name.ToString());
    }

    private IDataView LoadFile(DataKind features, DataKind label = DataKind.Boolean)
    {
        // The loader takes slot names from the header of its sample.
        var file = new MultiFileSource(Table.PathOf("small.csv"));
        return ml.Data.CreateTextLoader([new("Features", features, 0, 7), new("Label", label, 8)], ',', hasHeader: true, file).Load(file);
    }

    private sealed class Row
    {
        [VectorType(8)]
        public float[] Features { get; set; }
        public bool Label { get; set; }
        public float Weight { get; set; }
    }

    private sealed class SparseRow
    {
        [VectorType(4)]
        public VBuffer<float> Features { get; set; }
        public bool Label { get; set; }
    }

    private sealed class Prediction
    {
        public float Score { get; set; }
    }
}

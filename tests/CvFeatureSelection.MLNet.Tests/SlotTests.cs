using Microsoft.ML;
using Microsoft.ML.Data;
using static Microsoft.ML.Transforms.OneHotEncodingEstimator;

namespace CvFeatureSelection.MLNet.Tests;

/// <summary>The file's column <c>area</c> has four categories, one of them in a single row.</summary>
public class SlotTests
{
    private readonly MLContext ml = new(seed: 0);

    private IDataView Data => ml.Data.LoadFromTextFile(
        Table.PathOf("rare-category.csv"),
        [
            new("a", DataKind.Single, 0), new("b", DataKind.Single, 1), new("area.size", DataKind.Single, 2),
            new("Label", DataKind.Boolean, 3), new("area", DataKind.String, 4),
        ],
        ',',
        hasHeader: true);

    [Fact]
    public void One_hot_slots_stay_together_in_folds_that_lack_a_category()
    {
        var selector = new CvSvmSelector().WithRequiredFeatures("area.north");
        var pipeline = ml.Transforms.Categorical.OneHotEncoding("area")
            .Append(ml.Transforms.Concatenate("Features", "a", "b", "area"))
            .Append(ml.Transforms.FeatureSelection
                .SelectFeaturesBasedOnCrossValidation("Features", selector: selector)
                .GroupSlotsBySourceColumn("area"))
            .Append(ml.BinaryClassification.Trainers.LbfgsLogisticRegression());

        var folds = ml.BinaryClassification.CrossValidate(Data, pipeline, numberOfFolds: 3);

        folds.Select(fold => ((IEnumerable<ITransformer>)fold.Model).OfType<SubsetSelectingTransformer>().Single().Result)
            .Select(result => result.SelectedNames.Count(name => name.StartsWith("area.", StringComparison.Ordinal)))
            .Should().BeEquivalentTo([3, 4, 4]);
    }

    [Theory]
    [InlineData("as it is", null)]
    [InlineData("as it is", "area")]
    [InlineData("normalised", "area")]
    [InlineData("concatenated again", null)]
    [InlineData("concatenated again", "area")]
    public void Group_holds_the_categories_and_not_a_column_of_similar_name(string treatment, string? column)
    {
        var estimator = Select(new CvSvmSelector().WithRequiredFeatures(1).WithMaxFeatures(4))
            .GroupSlotsBySourceColumn(column is null ? [] : [column]);

        estimator.Fit(Treated(treatment)).Result.SelectedIndices.Should().Equal(1, 2, 3, 4);
    }

    [Fact]
    public void Group_that_cannot_be_found_is_an_error_not_ignored()
    {
        Select().GroupSlotsBySourceColumn().Invoking(estimator => estimator.Fit(Treated("normalised")))
            .Should().Throw<ArgumentException>().WithMessage("No slots*marked as one-hot*name the columns*");
        Select().GroupSlotsBySourceColumn("region").Invoking(estimator => estimator.Fit(Treated("as it is")))
            .Should().Throw<ArgumentException>().WithMessage("No slot*named after the column 'region'*");
        Select(new L1SvmSelector()).Invoking(estimator => estimator.GroupSlotsBySourceColumn())
            .Should().Throw<InvalidOperationException>().WithMessage("L1-SVM takes no groups.");
    }

    [Theory]
    [InlineData("normalised")]
    [InlineData("normalised twice")]
    [InlineData("filled")]
    [InlineData("binary")]
    [InlineData("bagged")]
    [InlineData("hashed and normalised")]
    [InlineData("hashed to bits")]
    [InlineData("text")]
    [InlineData("hashed words")]
    [InlineData("concatenated and normalised")]
    public void Encoding_without_marks_beside_a_marked_one_is_refused_not_split(string encoding)
    {
        var data = BesideOneHot(Encoded(encoding));
        IDataView[] ways =
        [
            data,
            Concatenated(data, "Features", "b"),
            ml.Data.Cache(data),
            ml.Data.TrainTestSplit(data).TrainSet,
            Apply(ml.Transforms.SelectColumns("Features", "Label"), data),
            SavedAndLoaded(data),
        ];

        ways.Should().AllSatisfy(way => Select().GroupSlotsBySourceColumn().Invoking(estimator => estimator.Fit(way))
            .Should().Throw<ArgumentException>().WithMessage("*not marked as one-hot*Name the columns*"));
        Select().GroupSlotsBySourceColumn().Invoking(estimator => estimator.Fit(data)).Should().Throw<Exception>().WithMessage("*'other'*");
    }

    [Theory]
    [InlineData("normalised")]
    [InlineData("binary")]
    [InlineData("bagged")]
    [InlineData("text")]
    [InlineData("concatenated and normalised")]
    public void Encoding_without_marks_is_grouped_by_its_name(string encoding)
    {
        var data = Encoded(encoding);
        int size = ((VectorDataViewType)data.Schema["other"].Type).Size;
        var estimator = Select(new CvSvmSelector().WithRequiredFeatures(0).WithMaxFeatures(size)).GroupSlotsBySourceColumn("other", "hot");

        estimator.Fit(BesideOneHot(data)).Result.SelectedIndices.Should().Equal(Enumerable.Range(0, size)).And.HaveCountGreaterThan(1);
    }

    [Theory]
    [InlineData("hashed", 8)]
    [InlineData("numbers", 1)]
    public void Hashed_column_is_grouped_by_its_marks_and_a_vector_of_numbers_is_not(string encoding, int together)
    {
        var estimator = Select(new CvSvmSelector().WithRequiredFeatures(0).WithMaxFeatures(together)).GroupSlotsBySourceColumn();
        var data = BesideOneHot(Encoded(encoding));

        new[] { data, ml.Data.Cache(data), SavedAndLoaded(data) }.Should()
            .AllSatisfy(way => estimator.Fit(way).Result.SelectedIndices.Should().Equal(Enumerable.Range(0, together)));
    }

    [Theory]
    [InlineData(new[] { "b", "a" }, "Slot 0 of the input column 'Features' is 'b', but the selection was fitted with 'a' there.")]
    [InlineData(new[] { "a", "b", "area.size" }, "*is Vector<Single, 3>, but the selection was fitted on 2 slots.")]
    public void Swapped_or_extra_slots_are_refused_after_fitting(string[] columns, string message)
    {
        var transformer = Select().Fit(Concatenated(Data, "a", "b"));
        var other = Concatenated(Data, columns);

        transformer.Invoking(fitted => fitted.Transform(other)).Should().Throw<ArgumentException>().WithMessage(message);
        transformer.Invoking(fitted => fitted.GetOutputSchema(other.Schema)).Should().Throw<ArgumentException>().WithMessage(message);
        transformer.Invoking(fitted => fitted.GetRowToRowMapper(other.Schema)).Should().Throw<ArgumentException>().WithMessage(message);
    }

    private SubsetSelectingEstimator Select(IFeatureSelector selector = null) =>
        ml.Transforms.FeatureSelection.SelectFeaturesBasedOnCrossValidation("Features", selector: selector);

    private IDataView Concatenated(IDataView data, params string[] columns) => Apply(ml.Transforms.Concatenate("Features", columns), data);

    private IDataView Treated(string treatment)
    {
        var data = Concatenated(Apply(ml.Transforms.Categorical.OneHotEncoding("area"), Data), "a", "area", "area.size");
        return treatment switch
        {
            "normalised" => Apply(ml.Transforms.NormalizeMinMax("Features"), data),
            "concatenated again" => Concatenated(data, "Features", "b"),
            _ => data,
        };
    }

    /// <summary>The data with a vector column <c>other</c>.</summary>
    private IDataView Encoded(string encoding)
    {
        var transforms = ml.Transforms;
        var oneHot = transforms.Categorical.OneHotEncoding("other", "area");
        var hashed = transforms.Categorical.OneHotHashEncoding("other", "area", numberOfBits: 3);
        var normalise = transforms.NormalizeMeanVariance("other");
        IEstimator<ITransformer> steps = encoding switch
        {
            "normalised" => oneHot.Append(normalise),
            "normalised twice" => transforms.Categorical.OneHotEncoding("first", "area")
                .Append(transforms.NormalizeMinMax("other", "first")).Append(normalise),
            "filled" => oneHot.Append(transforms.ReplaceMissingValues("other")),
            "binary" => transforms.Categorical.OneHotEncoding("other", "area", OutputKind.Binary),
            "bagged" => transforms.Concatenate("other", "area", "area")
                .Append(transforms.Categorical.OneHotEncoding("other", outputKind: OutputKind.Bag)),
            "hashed" => hashed,
            "hashed and normalised" => hashed.Append(normalise),
            "hashed to bits" => transforms.Categorical.OneHotHashEncoding("other", "area", OutputKind.Binary, numberOfBits: 3),
            "text" => transforms.Text.FeaturizeText("other", "area"),
            "hashed words" => transforms.Text.ProduceHashedWordBags("other", "area", numberOfBits: 3),
            "concatenated and normalised" => oneHot.Append(transforms.Concatenate("other", "other", "b")).Append(normalise),
            "numbers" => transforms.Concatenate("other", "b", "area.size").Append(normalise),
            _ => throw new ArgumentOutOfRangeException(nameof(encoding)),
        };
        return Apply(steps, Data);
    }

    private IDataView BesideOneHot(IDataView data) =>
        Concatenated(Apply(ml.Transforms.Categorical.OneHotEncoding("hot", "area"), data), "other", "a", "hot");

    private IDataView SavedAndLoaded(IDataView data)
    {
        using var stream = new MemoryStream();
        ml.Data.SaveAsBinary(data, stream);
        return ml.Data.LoadFromBinary(new Bytes(stream.ToArray()));
    }

    private static IDataView Apply(IEstimator<ITransformer> estimator, IDataView data) => estimator.Fit(data).Transform(data);

    private sealed class Bytes(byte[] bytes) : IMultiStreamSource
    {
        public int Count => 1;

        public string GetPathOrNull(int index) => null;

        public Stream Open(int index) => new MemoryStream(bytes);

        public TextReader OpenTextReader(int index) => new StreamReader(Open(index));
    }
}

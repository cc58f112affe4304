using Microsoft.Data.Analysis;
using Microsoft.ML;

namespace CvFeatureSelection.MLNet.Tests;

/// <summary>Frames whose column <c>gappy</c> has one null.</summary>
public class FrameNullTests
{
    private const int Rows = 40;
    private const int NullRow = 25;
    private const string Refusal = "Row 25, column 'gappy' of the frame has no value*";

    private static readonly Dictionary<string, Func<DataFrameColumn>> Columns = new()
    {
        ["Boolean"] = () => Column(i => i % 3 == 0),
        ["SByte"] = () => Column(i => (sbyte)i),
        ["Byte"] = () => Column(i => (byte)i),
        ["Int16"] = () => Column(i => (short)i),
        ["UInt16"] = () => Column(i => (ushort)i),
        ["Int32"] = () => Column(i => i),
        ["UInt32"] = () => Column(i => (uint)i),
        ["Int64"] = () => Column(i => (long)i),
        ["UInt64"] = () => Column(i => (ulong)i),
        ["Char"] = () => Column(i => (char)('A' + i % 26)),
        ["DateTime"] = () => Column(i => DateTime.UnixEpoch.AddDays(i)),
        ["Single"] = () => Column(i => (float)i),
        ["Double"] = () => Column(i => (double)i),
        ["Decimal"] = () => Column(i => (decimal)i),
    };

    private readonly MLContext ml = new(seed: 0);

    public static TheoryData<string> Types => [.. Columns.Keys];

    [Theory]
    [MemberData(nameof(Types))]
    public void Null_of_any_type_is_refused_by_a_pipeline(string type)
    {
        string message = type is "Single" or "Double" or "Decimal" ? "Row 25*NaN*" : Refusal;

        Pipeline().Invoking(pipeline => pipeline.Fit(Frame(type))).Should().Throw<ArgumentException>().WithMessage(message);
    }

    [Theory]
    [MemberData(nameof(Types))]
    public void Null_of_any_type_is_missing_in_a_table_and_refused_in_a_matrix_or_as_a_label(string type)
    {
        var frame = Frame(type);
        var column = frame.ToFeatureTable().Columns[0];

        Enumerable.Range(0, Rows).Where(column.IsMissing).Should().Equal(NullRow);
        frame.Invoking(it => it.ToFeatureMatrix(["gappy"])).Should().Throw<ArgumentException>().WithMessage("*olumn 'gappy'*");
        new CvMulticlassSelector().Invoking(selector => selector.Fit<string>(frame, "gappy"))
            .Should().Throw<ArgumentException>().WithMessage("Row 25, column 'gappy' has no value*");
    }

    [Fact]
    public void Null_is_refused_behind_filters_caches_and_cross_validation()
    {
        var frame = Frame("Int32");
        IDataView[] ways =
        [
            ml.Data.SkipRows(frame, 3),
            ml.Data.Cache(frame),
            ml.Data.Cache(ml.Data.SkipRows(frame, 20)),
            ml.Data.ShuffleRows(frame),
            ml.Data.BootstrapSample(frame),
        ];

        ways.Should().AllSatisfy(way =>
            Pipeline().Invoking(pipeline => pipeline.Fit(way)).Should().Throw<ArgumentException>().WithMessage(Refusal));
        var trained = Pipeline().Append(ml.BinaryClassification.Trainers.LbfgsLogisticRegression());
        ml.Invoking(it => it.BinaryClassification.CrossValidate(frame, trained, numberOfFolds: 2))
            .Should().Throw<ArgumentException>().WithMessage(Refusal);
    }

    [Fact]
    public void Null_in_a_row_that_is_filtered_out_does_no_harm()
    {
        var frame = Frame("Int32");
        var rest = ml.Data.SkipRows(frame, NullRow + 1);

        new[] { ml.Data.TakeRows(frame, NullRow), rest, ml.Data.Cache(rest) }.Should()
            .AllSatisfy(way => Pipeline().Fit(way).LastTransformer.Result.Mask.Should().HaveCount(1));
    }

    private static PrimitiveDataFrameColumn<T> Column<T>(Func<int, T> value)
        where T : unmanaged =>
        new("gappy", Enumerable.Range(0, Rows).Select(i => i == NullRow ? null : (T?)value(i)));

    private static DataFrame Frame(string type) =>
        new(Columns[type](), new BooleanDataFrameColumn("Label", Enumerable.Range(0, Rows).Select(i => i % 2 == 0)));

    private Microsoft.ML.Data.EstimatorChain<SubsetSelectingTransformer> Pipeline() => ml.Transforms.Conversion.ConvertType("gappy")
        .Append(ml.Transforms.Concatenate("Features", "gappy"))
        .Append(ml.Transforms.FeatureSelection.SelectFeaturesBasedOnCrossValidation("Features"));
}

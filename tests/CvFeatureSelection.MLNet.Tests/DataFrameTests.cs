using Microsoft.Data.Analysis;

namespace CvFeatureSelection.MLNet.Tests;

public class DataFrameTests
{
    private static readonly Table Small = Table.Load("small.csv");

    [Fact]
    public void Frame_gives_the_reference_optimum_of_both_losses()
    {
        var hinge = new CvSvmSelector().WithFoldAssignment(Small.Folds).Fit<int>(Frame(), "label");
        var squared = new CvLsSvmSelector().WithFoldAssignment(Small.Folds).Fit<string>(Frame(), "label");

        hinge.SelectedNames.Should().Equal("x0", "x2", "x4", "x7");
        hinge.CrossValidationLoss.Should().BeApproximately(27.395264480342348, 1e-8);
        hinge.Model.PositiveLabel.Should().Be(1);
        squared.SelectedNames.Should().Equal("x0", "x2", "x4", "x6");
        squared.CrossValidationLoss.Should().BeApproximately(29.687687776427072, 1e-8);
        squared.Model.NegativeLabel.Should().Be("-1");
    }

    [Fact]
    public void Columns_of_any_numeric_type_are_taken_by_name()
    {
        var frame = new DataFrame(
            new BooleanDataFrameColumn("flag", [true]),
            new DecimalDataFrameColumn("price", [2.5m]),
            new Int64DataFrameColumn("count", [7L]));

        frame.ToFeatureMatrix(["count", "flag", "price"]).Row(0).ToArray().Should().Equal(7, 1, 2.5);
    }

    [Fact]
    public void Absent_label_is_named() => Failure(Frame(), "class").Should().StartWith("The frame has no column 'class'.");

    [Theory]
    [InlineData("x3")]
    [InlineData("label")]
    public void Null_is_named_by_row_and_column(string column)
    {
        var frame = Frame();
        frame[column][5] = null;

        Failure(frame).Should().StartWith($"Row 5, column '{column}' has no value.");
    }

    [Fact]
    public void Text_column_is_refused()
    {
        var frame = Frame();
        frame.Columns.Add(new StringDataFrameColumn("city", Small.Y.Select(_ => "1")));

        Failure(frame).Should().StartWith("Column 'city' holds String, not numbers.");
    }

    [Fact]
    public void Label_is_never_rounded()
    {
        var frame = Frame();
        frame["label"][2] = 0.9f;

        Failure(frame).Should().Be("The label of row 2, '0.9', is no Int32: column 'label' holds Single.");
    }

    private static string Failure(DataFrame frame, string label = "label") =>
        Assert.Throws<ArgumentException>(() => new CvSvmSelector().Fit<int>(frame, label)).Message;

    private static DataFrame Frame() => new(
    [
        new SingleDataFrameColumn("label", Small.Y.Select(label => (float)label)),
        .. Small.Names.Select((name, j) => new DoubleDataFrameColumn(name, Small.X.Select(row => row[j]))),
    ]);
}

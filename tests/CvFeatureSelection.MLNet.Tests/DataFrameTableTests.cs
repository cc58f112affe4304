using Microsoft.Data.Analysis;
using Microsoft.ML.Data;

namespace CvFeatureSelection.MLNet.Tests;

public class DataFrameTableTests
{
    [Fact]
    public void Nulls_of_every_kind_stay_missing()
    {
        var frame = new DataFrame(
            new Int32DataFrameColumn("count", [0, null]),
            new SingleDataFrameColumn("size", [1.5f, float.NaN]),
            new BooleanDataFrameColumn("flag", [false, null]),
            new StringDataFrameColumn("", ["a", null]),
            new DateTimeDataFrameColumn("when", [DateTime.UnixEpoch, null]),
            new VBufferDataFrameColumn<float>("vector", [new(1, [1f]), new(1, [2f])]));

        var table = frame.ToFeatureTable();

        table.ColumnNames.Should().Equal("count", "size", "flag", "Unnamed: 3", "when");
        table.Columns.Select(column => column[0]).Should().Equal(0.0, 1.5, false, "a", DateTime.UnixEpoch);
        table.Columns.Should().OnlyContain(column => column.IsMissing(1));
    }

    [Fact]
    public void Frame_with_text_is_fitted_and_scored()
    {
        var rows = Enumerable.Range(0, 60).Select(i => $"{(i % 2 == 0 ? "dear" : "cheap")},{i * 7 % 11},{(i % 2 == 0 ? 20 : 5) + i % 3}");
        var frame = DataFrame.LoadCsvFromString(string.Join('\n', rows.Prepend("shop,shelf,price")));

        var result = new TableSelector().WithMaxColumns(1).Fit(frame, "price");

        result.SelectedColumns.Should().Equal("shop");
        result.Model.Predict(frame).Values.Take(2).Should().Equal([21, 6], (a, b) => Math.Abs(a - b) < 0.1);
    }
}

namespace CvFeatureSelection.Tool.Tests;

public class ColumnTests : CommandTest
{
    private static readonly string[] Colours = ["blue", "green", "red"];

    [Fact]
    public void Text_column_is_a_one_hot_group_in_fit_and_in_predict()
    {
        int Colour(int row) => Small.Y[row] > 0 && row % 4 > 0 ? 2 : row % 2;
        double[][] x = [.. Small.X.Select((row, i) => (double[])[.. Colours.Select((_, k) => Colour(i) == k ? 1 : 0), .. row])];
        var expected = new CvSvmSelector().WithFoldAssignment(Small.Folds).WithFeatureGroup(0, 1, 2).Fit(x, Small.Y);

        var outcome = Fit(
            WithColumn("colour", i => i == 7 ? Colours[Colour(i)].ToUpperInvariant() : Colours[Colour(i)]), "--out", PathOf("m.json"));

        outcome.Selected.Should().StartWith(["colour=blue", "colour=green", "colour=red"]);
        outcome.Loss.Should().Be(expected.CrossValidationLoss);
        Run("predict", PathOf("m.json"), PathOf("data.csv")).Records.Skip(1).Select(record => Number(record[2]))
            .Should().Equal(expected.Model.DecisionFunction(x));
    }

    [Fact]
    public void Id_like_column_is_pointed_out_and_not_expanded()
    {
        var outcome = Fit(WithColumn("patient", row => row == 3 ? "" : $"P-{row}"));

        outcome.ShouldBeTheOptimum();
        outcome.Error.Should().Match("*Column 'patient' has 42 different texts*looks like an id*");
        ((int)outcome.Json["features"]).Should().Be(8);
    }

    [Fact]
    public void Rows_swallowed_by_two_stray_quotes_are_pointed_out()
    {
        Fit(WithColumn("note", row => row switch { 3 => "\"open", 4 => "shut\"", _ => $"n{row}" }))
            .Error.Should().Contain("could hold whole rows: line 5.");
        Fit(WithColumn("note", row => $"\"a, b\nc{row}\"")).Error.Should().NotContain("whole rows");
    }

    [Fact]
    public void Dotted_dates_are_not_numbers() => Fit(WithColumn("day", row => $"01.02.{1980 + row}")).ShouldBeTheOptimum();

    [Fact]
    public void Numeric_id_is_pointed_out_and_can_be_ignored()
    {
        string text = WithColumn("ID", row => $"{row}");

        Fit(text).Error.Should().Contain("Column 'ID' is used as a feature");
        Fit(text, "--ignore", "id,x1").ShouldBeTheOptimum();
    }

    [Theory]
    [InlineData("twelve", "is not a number, though 42 of the column's 43 values are")]
    [InlineData("Infinity", "is not a number")]
    [InlineData("12%", "is not a plain number")]
    [InlineData("1e999", "is not a finite number")]
    public void Stray_word_among_numbers_is_an_error_even_when_dropping_missing_rows(string word, string fault) =>
        Fit(WithCell(9, 3, word), "--drop-missing").ShouldBeRefused($"line 9, column 'x3': '{word}' {fault}");

    [Fact]
    public void Column_of_prices_is_not_taken_for_an_id() =>
        Fit(WithColumn("price", row => $"${row}.50")).ShouldBeRefused("line 2, column 'price': '$0.50' is not a plain number");

    [Fact]
    public void Declared_categories_may_be_numbers_or_NA() =>
        Fit(WithColumn("zone", row => row % 2 == 0 ? "7" : "NA"), "--categorical", "zone", "--require", "zone")
            .Selected.Should().StartWith(["zone=7", "zone=NA"]);

    [Theory]
    [InlineData("", 3, "x3")]
    [InlineData("NA", 3, "x3")]
    [InlineData("nan", 0, "x0")]
    [InlineData("?", 8, "label")]
    [InlineData("#N/A", 9, "fold")]
    public void Missing_value_is_named_or_its_row_is_dropped_and_counted(string mark, int column, string name)
    {
        string text = Clean + string.Join(',', Enumerable.Range(0, 10).Select(j => j == column ? mark : "1"));

        Fit(text).ShouldBeRefused($"1 of 44 rows: line 45 column '{name}'*--drop-missing");
        var dropped = Fit(text, "--drop-missing");

        dropped.ShouldBeTheOptimum();
        dropped.Error.Should().Contain("Dropped 1 of 44 rows");
        ((int)dropped.Json["droppedRows"]).Should().Be(1);
    }

    [Fact]
    public void Third_class_is_named_with_its_line() =>
        Fit(WithCell(12, 8, "2")).ShouldBeRefused("exactly two classes, but has 3*'2' (1 row from line 12)");

    [Fact]
    public void Unknown_label_column_lists_the_columns() =>
        Fit(Clean, "--label", "class").ShouldBeRefused("has no column 'class'. Its columns are 'x0', 'x1'");

    [Fact]
    public void Negative_weight_is_named_with_its_line() =>
        Fit(WithColumn("w", row => row == 4 ? "-1" : "1"), "--weight-column", "w").ShouldBeRefused("line 6, column 'w': '-1' is no weight");

    [Fact]
    public void Name_may_hold_a_comma_or_begin_with_an_at_sign() =>
        Fit(WithColumn("\"@a, b\"", row => $"{row}"), "--ignore", "@a, b").ShouldBeTheOptimum();
}

using System.Globalization;
using System.Text;

namespace CvFeatureSelection.Files.Tests;

public class DelimitedTests : FileTest
{
    [Theory]
    [InlineData("\"x\" \"y\"\n\"1\" 0.5 \"a b\"\n\"7\" 2 \"\"\n", "Unnamed: 0|x|y", "1|0.5|a b", "7|2|")]
    [InlineData("x\ty\n1\t5\t6\n2\t7\t8\n3\t9\t1\n", "Unnamed: 0|x|y", "1|5|6", "2|7|8", "3|9|1")]
    [InlineData("mpg cyl\nMazda 21 6\nFiat 32 4\n", "Unnamed: 0|mpg|cyl", "Mazda|21|6", "Fiat|32|4")]
    public void Header_that_R_writes_one_cell_short_leaves_the_row_names_unnamed(string text, params string[] expected) =>
        Show(Read(text)).Should().Equal(expected);

    [Fact]
    public void Unquoted_decimal_commas_are_not_taken_for_row_names() =>
        ShouldRefuse("a,b\n4,5,1\n7,25,0\n9,5,1\n", "line 2 has 3 cells, but line 1 has 2");

    [Theory]
    [InlineData("# a,b\n1,2\n3,4\n", "a|b")]
    [InlineData("# a b\n1.0e+00 2\n3 4\n", "a|b")]
    [InlineData("# made by a script\n# a b\n1 2\n3 4\n", "a|b")]
    [InlineData("# run 7, second try\na,b\n1,2\n3,4\n", "a|b")]
    [InlineData("# made by a script\n1,2\n3,4\n", "x0|x1")]
    [InlineData("# of rooms,b\n1,2\n3,4\n", "# of rooms|b")]
    [InlineData("#,b\n1,2\n3,4\n", "#|b")]
    public void Comment_mark_is_no_part_of_a_name(string text, string names) => Show(Read(text)).Should().Equal(names, "1|2", "3|4");

    [Theory]
    [InlineData("1.5,2,0\n3,4.5,1\n")]
    [InlineData("red,big,no\nblue,big,yes\nred,small,no\n")]
    [InlineData("P-1,2.5,7,a\nP-2,3,1,b\nP-3,1,4,a\n")]
    [InlineData("3+,2.5,7\n1,3,1\n2,1,4\n3+,1,5\n")]
    public void File_without_a_header_gets_names_and_keeps_its_first_row(string text)
    {
        var table = Read(text);

        table.ColumnNames.Should().StartWith(["x0", "x1", "x2"]);
        table.RowCount.Should().Be(text.Count(letter => letter == '\n'));
        Notes.Should().ContainSingle().Which.Should().Match("*line 1 looks like data*HeaderLine = 1*");
    }

    [Theory]
    [InlineData("0,1,2\n1.5,2,7\n3,4,1\n", "0|1|2")]
    [InlineData("land,2019,2020,2021\nFR,2,7,1\nDE,4,1,5\n", "land|2019|2020|2021")]
    [InlineData("colour,size\nred,big\nblue,size\nred,big\nred,big\n", "colour|size")]
    [InlineData("7,3,y\n1,2,0\n3,4,1\n", "7|3|y")]
    public void Names_may_look_like_data(string text, string names) => Show(Read(text))[0].Should().Be(names);

    [Fact]
    public void Repeated_name_is_told_apart()
    {
        Read("a,b,a\n1,2,3\n").ColumnNames.Should().Equal("a", "b", "a (column 3)");
        Notes.Should().ContainSingle().Which.Should().Contain("repeats names");
    }

    [Fact]
    public void Header_of_a_joined_file_is_no_row()
    {
        Show(Read("a,b\n1,x\na,b\n2,y\n")).Should().Equal("a|b", "1|x", "2|y");
        Notes.Should().ContainSingle().Which.Should().EndWith("Skipped line 3.");
    }

    [Theory]
    [InlineData("\f")]
    [InlineData("\u2028")]
    [InlineData("\u0085")]
    public void Only_carriage_returns_and_line_feeds_end_lines(string mark) =>
        Show(Read($"a,b\n1,x{mark}y\n2,z\n")).Should().Equal("a|b", "1|x y", "2|z");

    [Fact]
    public void Column_is_numbers_only_if_nothing_is_lost()
    {
        var table = Read("n,stray,id,region\n1.5,1,9007199254740993,NA\nNA,n/k,2,EU\n,3,3,\n");

        Cells(table["n"]).Should().Equal(1.5, null, null);
        Cells(table["stray"]).Should().Equal("1", "n/k", "3");
        Cells(table["id"]).Should().Equal("9007199254740993", "2", "3");
        Cells(table["region"]).Should().Equal("NA", "EU", null);
    }

    [Fact]
    public void Numbers_among_stray_words_lose_the_dialect() =>
        Cells(Read("a;b\n1.234,5;1\n2,25;2\nk.A.;3\n")["a"]).Should().Equal("1234.5", "2.25", "k.A.");

    [Fact]
    public void Full_width_digits_are_digits() => Cells(Read("a,b\n－１２．５,1\n３,2\n")["a"]).Should().Equal(-12.5, 3.0);

    [Fact]
    public void Lone_group_follows_the_other_numbers_or_needs_the_option()
    {
        Cells(Read("a,b\n\"1,234\",0.5\n7,2\n")["a"]).Should().Equal(1234.0, 7.0);
        Notes.Should().ContainSingle().Which.Should().Contain("'1,234' is read as 1234");

        ShouldRefuse("a;b\n1.234;5\n7;2\n", "line 2, column 'a': '1.234' could be 1.234 or 1234. Pass the option DecimalMark");
        Cells(Read("a;b\n1.234;5\n7;2\n", new() { DecimalMark = ',' })["a"]).Should().Equal(1234.0, 7.0);
    }

    [Theory]
    [InlineData("\n")]
    [InlineData("\r\n")]
    [InlineData("\r")]
    [InlineData("\r\r\n")]
    public void File_of_many_chunks_keeps_its_rows_in_order_and_its_line_numbers(string lineEnd)
    {
        const int Rows = 12_000;
        static string Remark(int row) => $"row {row} says \"{new string('é', row % 230)}\",\nand goes on";
        var text = new StringBuilder("n,remark\n");
        for (int row = 0; row < Rows; row++)
        {
            text.Append(CultureInfo.InvariantCulture, $"{row},\"{Remark(row).Replace("\"", "\"\"")}\"\n");
        }

        string file = text.Replace("\n", lineEnd).ToString();
        var table = Read(file);

        Assert.Equal(Enumerable.Range(0, Rows).Select(row => (double)row), table["n"].Numbers.ToArray());
        Assert.Equal(Enumerable.Range(0, Rows).Select(row => Remark(row).Replace('\n', ' ')), Cells(table["remark"]));
        ShouldRefuse(file + "1,2,3", $"line {2 + 2 * Rows} has 3 cells");
    }

    [Fact]
    public void First_fault_of_a_large_file_is_the_one_reported()
    {
        string rows = string.Concat(Enumerable.Repeat("1.25,2.5\n", 150_000));

        ShouldRefuse($"a,b\n{rows}1\n{rows}2\n{rows}", "line 150002 has 1 cell");
    }

    [Fact]
    public void Culture_changes_nothing()
    {
        CultureInfo.CurrentCulture = new CultureInfo("sv-SE");

        Cells(Read("a,b\n-1.5e3,1\n-2.25,2\n")["a"]).Should().Equal(-1500.0, -2.25);
    }

    [Fact]
    public void Options_are_checked_when_they_are_set()
    {
        Assert.Throws<ArgumentException>(() => new TableFileOptions { Delimiter = '"' });
        Assert.Throws<ArgumentException>(() => new TableFileOptions { DecimalMark = ';' });
        Assert.Throws<ArgumentOutOfRangeException>(() => new TableFileOptions { HeaderLine = -1 });
    }

    [Fact]
    public void Reading_can_be_cancelled() =>
        Assert.Throws<OperationCanceledException>(() => TableFile.Read(Table.PathOf("small.csv"), cancellationToken: new(canceled: true)));

    [Fact]
    public void Absent_file_is_named() =>
        Assert.Throws<FileNotFoundException>(() => TableFile.Read("absent.csv")).Message.Should().Contain("absent.csv does not exist");

    [Theory]
    [InlineData("[{\"a\":1,\"b\":2}]", "is JSON")]
    [InlineData("<!DOCTYPE html>\n<p>Not found", "is a web page")]
    [InlineData("BZh91AY&SY", "compressed with bzip2")]
    public void Other_kind_of_file_is_named(string text, string message) => ShouldRefuse(text, message);
}

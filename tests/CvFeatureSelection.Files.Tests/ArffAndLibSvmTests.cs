namespace CvFeatureSelection.Files.Tests;

public class ArffAndLibSvmTests : FileTest
{
    private const string Head =
        "% A. Author, B. Author\n@RELATION 'a test'\n@attribute x numeric\n@attribute 'the class' {2, 1,'a b'}\n@data\n";

    [Fact]
    public void Nominal_attribute_stays_text_and_a_sparse_row_has_its_first_category()
    {
        var table = Read(Head + "0.5,1\n?,?\n{0 3}\n{1 'a b'}\n");

        Cells(table["x"]).Should().Equal(0.5, null, 3.0, 0.0);
        Cells(table["the class"]).Should().Equal(["1", null, "2", "a b"]);
    }

    [Fact]
    public void Value_between_commas_may_hold_spaces_without_quotes() => Read(Head + "1, a b\n")["the class"][0].Should().Be("a b");

    [Fact]
    public void Date_follows_its_declared_pattern()
    {
        var table = Read("@relation r\n@attribute a date\n@attribute b date \"dd/MM/yyyy HH:mm\"\n"
            + "@data\n2024-03-09T01:02:03,'01/02/2024 13:30'\n");

        (table["a"][0], table["b"][0]).Should().Be((new DateTime(2024, 3, 9, 1, 2, 3), new DateTime(2024, 2, 1, 13, 30, 0)));
    }

    [Theory]
    [InlineData("dd/MM/yyyy", "3/4/2024", "2024-04-03")]
    [InlineData("yyyyMMdd", "20240403", "2024-04-03")]
    [InlineData("d MMM yy h:mm a", "3 Apr 24 1:05 PM", "2024-04-03T13:05:00")]
    [InlineData("yyyy-MM-dd'T'HH:mm:ss.SSSXXX", "2024-04-03T10:00:00.250+02:00", "2024-04-03T08:00:00.25")]
    [InlineData("yyyy", "2024", "2024-01-01")]
    [InlineData("MM-dd", "04-03", "1970-04-03")]
    [InlineData("HH:mm", "7:05", "07:05:00")]
    public void Date_is_read_as_weka_reads_it(string pattern, string value, string expected) =>
        Read($"@relation r\n@attribute a date \"{pattern}\"\n@data\n\"{value}\"\n")["a"].GetText(0).Should().Be(expected);

    [Fact]
    public void Omitted_date_is_the_start_of_1970_and_a_string_stays_text()
    {
        var table = Read("@relation r\n@attribute a date yyyy-MM-dd\n@attribute s string\n@data\n{1 042}\n{0 1971-09-15,1 7}\n");

        Cells(table["a"]).Should().Equal(DateTime.UnixEpoch, new DateTime(1971, 9, 15));
        Cells(table["s"]).Should().Equal("042", "7");
    }

    [Fact]
    public void Date_that_does_not_fit_its_pattern_gets_a_note()
    {
        Read("@relation r\n@attribute a date yyyy-MM-dd\n@data\n3/4/2024\n")["a"][0].Should().Be("3/4/2024");
        Notes.Should().ContainSingle().Which.Should().Contain("line 4: '3/4/2024' does not fit the pattern");
    }

    [Theory]
    [InlineData(Head, "has no rows below @data on line 5")]
    [InlineData(Head + "1,1,1\n", "line 6 has 3 values, but the file declares 2 attributes")]
    [InlineData(Head + "1,'a b\n", "line 6: a quote is never closed")]
    [InlineData(Head + "1,1,{5}\n", "line 6: the row has a weight")]
    [InlineData(Head + "{0 1}, {5}\n", "line 6: the row has a weight")]
    [InlineData(Head + "{2 1}\n", "line 6: '2' is no index")]
    [InlineData(Head + "{0 1\n", "line 6: a sparse row does not end")]
    [InlineData("@relation r\n@attribute bag relational\n", "line 2: attribute 'bag' has the type 'relational'")]
    [InlineData("@relation r\n@attribute a real\n1\n", "line 3: '1' stands where an ARFF file needs")]
    [InlineData("@relation r\n@attribute a real\n", "has no line @data")]
    public void Faulty_arff_is_refused_with_the_line(string text, string message) => ShouldRefuse(text, message);

    [Theory]
    [InlineData("1:0.5 1:2 3:1\n0:2 2:1\n")]
    [InlineData("-1:0.5 4:2\n+1:2 5:1\n")]
    [InlineData("1 4:2\n0:2.0 5:1\n")]
    public void Weighted_label_of_xgboost_is_refused_by_name(string text) => ShouldRefuse(text, "is XGBoost's label:weight");

    [Fact]
    public void Rows_that_could_be_weighted_or_unlabelled_get_a_note()
    {
        Show(Read("1:0.5 2:2\n0:2 2:1\n")).Should().Equal("f0|f1|f2|label", "0|0.5|2|", "2|0|1|");
        Notes.Should().ContainSingle().Which.Should().Contain("XGBoost's label:weight");
    }
}

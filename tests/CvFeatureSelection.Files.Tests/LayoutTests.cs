namespace CvFeatureSelection.Files.Tests;

public class LayoutTests : FileTest
{
    // The doses sum to 250.5 and the ages to 412; three of the eight labels are 1.
    private const string Header = "id,dose,age,label\n";
    private const string Rows =
        "P1,55.0,72,0\nP2,24.0,26,0\nP3,86.5,40,1\nP4,10.0,31,0\nP5,30.5,63,1\nP6,29.0,49,1\nP7,8.5,88,0\nP8,7.0,43,0\n";

    private static readonly TableFileOptions WithLabel = new() { KnownColumns = ["label"] };

    private string[] Clean => Show(Read(Header + Rows));

    [Theory]
    [InlineData("Total,250.5,412,3\n")]
    [InlineData("Grand total:,250.5,51.5,\n")]
    [InlineData("Average,31.31,51.5,0.375\n")]
    [InlineData("Gesamt,250.5,999,3\n")]
    [InlineData(",250.5,412,3\n")]
    [InlineData("Min,7,26,0\nMax,86.5,88,1\nMedian,26.5,46,0\nN,8,8,8\n")]
    [InlineData(",,,\nSum,250.5,412,3\nMean,31.3,51.5,0.4\nSource: a study,,,\n")]
    public void Last_rows_that_sum_up_the_others_are_left_out(string rows)
    {
        var table = Read(Header + Rows + rows);

        Show(table).Should().Equal(Clean);
        table.FileWarnings.Should().ContainSingle().Which.Kind.Should().Be(WarningKind.SummaryRow);
        Notes.Should().ContainSingle().Which.Should().Match("*read without line 1*pass the option KeepSummaryRows.");
        Read(Header + Rows + rows, new() { KeepSummaryRows = true }).RowCount.Should().BeGreaterThan(8);
    }

    [Theory]
    [InlineData(Header + Rows + "Total,91.5,74,1\n")]
    [InlineData(Header + Rows + "Total,31.3,74,1\n")]
    [InlineData(Header + "Total,91.5,74,1\n" + Rows)]
    [InlineData(Header + "Average,31.3,51.5,1\n" + Rows + "Average,12,80,0\n")]
    [InlineData("share,a,y\n10%,1.5,7\n30%,2.5,9\n70%,4.5,2\n90%,5.5,4\n50%,3.5,5.5\n")]
    [InlineData(Header + Rows + "P9,31.3,52,0\n")]
    [InlineData("a,b,c,y\n-1,-1,-1,3.1\n1,-1,-1,4.2\n-1,1,-1,5.9\n1,1,-1,2.6\n-1,-1,1,5.3\n1,-1,1,5.8\n-1,1,1,9.7\n1,1,1,9.3\n0,0,0,2.3\n")]
    [InlineData("a,b,y\n1.5,10.5,no\n2.5,20.5,yes\n4.5,40.5,no\n5.5,50.5,yes\n3.5,30.5,no\n")]
    public void Firm_named_total_and_a_row_that_happens_to_be_central_stay(string text)
    {
        Read(text).RowCount.Should().Be(text.Count(letter => letter == '\n') - 1);
        Notes.Should().BeEmpty();
    }

    [Fact]
    public void Description_of_pandas_is_left_out_with_its_quartiles()
    {
        const string Described = "count,8,8,8\nmean,31.3125,51.5,0.375\nmin,7,26,0\n25%,9.625,37.75,0\n50%,26.5,46,0\n75%,36.625,65.25,1\n";

        Show(Read(Header["id".Length..] + Rows + Described))[1..].Should().Equal(Clean[1..]);
    }

    // A digit stands for that row of the data.
    [Theory]
    [InlineData("Total,250.5,412,3|1|2|3|4|5|6|7|8", "line 2")]
    [InlineData("1|2|3|4|Subtotal,175.5,169,1|5|6|7|8|Subtotal,75,243,2", "line 6, line 11")]
    [InlineData("1|2|3|4|5|6|7|North East Total,243.5,369,3|8|West Total,7,43,0|Grand Total,250.5,412,3", "line 9, line 11, line 12")]
    [InlineData("All,250.5,412,3|Total A,175.5,169,1|1|2|3|4|Total B,75,243,2|5|6|7|8", "line 2, line 3, line 8")]
    public void Totals_above_and_among_the_rows_are_left_out(string layout, string places)
    {
        string[] lines = [.. layout.Split('|').Select(line => line is [var digit] ? Rows.Split('\n')[digit - '1'] : line)];
        string text = Header + string.Join('\n', lines);

        Show(Read(text)).Should().Equal(Clean);
        Notes.Should().ContainSingle().Which.Should().EndWith($"without {places}. If that is data, pass the option KeepSummaryRows.");
        Read(text, new() { KeepSummaryRows = true }).RowCount.Should().Be(lines.Length);
    }

    [Fact]
    public void Frequent_category_is_no_title()
    {
        string rows = string.Concat(Enumerable.Range(0, 2400).Select(i => $"{(i % 2 == 0 ? "Good" : "Average")},{i},{i % 2}\n"));

        Read($"rating,dose,label\n{rows}Average,7,2\n").RowCount.Should().Be(2401);
        Read($"rating,dose,label\n{rows}Total,7,2\n").RowCount.Should().Be(2400);
    }

    [Fact]
    public void Outdated_total_is_left_out_where_it_would_make_two_classes_three()
    {
        string rows = string.Concat(Enumerable.Range(0, 40).Select(i => $"P{i},{i * i},{i % 2}\n"));

        Read($"id,dose,label\n{rows}Total,123456,31\n").RowCount.Should().Be(40);
        Read($"id,dose,label\n{rows}Total,123456,1\n").RowCount.Should().Be(41);
    }

    [Fact]
    public void Column_of_one_word_hides_neither_units_nor_totals() =>
        Read($"{Header},mg,years,\n{Rows},250.5,412,3\n".Replace("\n", ",EUR\n").Replace("label,EUR", "label,currency"))
            .RowCount.Should().Be(8);

    [Fact]
    public void Description_of_the_genes_is_no_sample()
    {
        var table = Read("gene,about,S1,S2,S3,S4\nlabel,,a,b,a,b\nG1,a kinase,1,2,3,4\n", WithLabel);

        Cells(table["G1"]).Should().Equal(1.0, 2.0, 3.0, 4.0);
        Notes.Should().ContainMatch("*left out: column 2.");
    }

    [Fact]
    public void Total_is_found_among_currencies_and_decimal_commas() =>
        Read("firm;sales;staff\nA;1.200,50 €;3\nB;900,25 €;4\nC;100,00 €;9\nD;50,00 €;1\nSumme;2.250,75 €;17\n").RowCount.Should().Be(4);

    [Theory]
    [InlineData(",mg,years,\n")]
    [InlineData("-,mg/l,,-\n")]
    [InlineData(",-,-,\n")]
    [InlineData(",1000 t,years,0/1\n")]
    [InlineData("string,continuous,continuous,discrete\nmeta,,,class\n")]
    [InlineData("Who?,How much?,1. How old?,Cured?\n\"{\"\"ImportId\"\":\"\"QID1\"\"}\",{QID2},{QID3},{QID4}\n")]
    public void Rows_of_units_types_or_questions_are_skipped(string rows)
    {
        Show(Read(Header + rows + Rows, WithLabel)).Should().Equal(Clean);
        Notes.Should().ContainSingle().Which.Should().Match("*Skipped line 2*pass the option DataLine = 2.");
        Read(Header + rows + Rows, new() { DataLine = 2 }).RowCount.Should().Be(8 + rows.Count(letter => letter == '\n'));
    }

    [Fact]
    public void One_among_units_is_a_unit() =>
        Cells(Read("mass,ratio,span,time\nkg,1,m,s\n2,0.5,3,4\n5,0.7,6,8\n")["ratio"]).Should().Equal(0.5, 0.7);

    [Fact]
    public void Questions_are_skipped_above_answers_in_words()
    {
        string answers = string.Concat(Enumerable.Repeat("yes,web,often\nno,phone,never\n", 5));

        Read("Q1,Q2,Q3\nHappy?,How?,How often?\n" + answers).RowCount.Should().Be(10);
        Read("Q1,Q2,Q3\nmaybe,post,often\n" + answers).RowCount.Should().Be(11);
    }

    [Theory]
    [InlineData("P0,refused,refused,1\n")]
    [InlineData("P0,<2.5,unknown,\n")]
    [InlineData("P0,unknown,NA,\n")]
    [InlineData("P0,,,\n")]
    public void First_row_with_gaps_or_stray_words_is_data(string row) => Read(Header + row + Rows).RowCount.Should().Be(9);

    [Fact]
    public void Data_line_skips_whatever_stands_above_it() =>
        Show(Read(Header + "1,2\nx,1,2,3\n" + Rows, new() { DataLine = 4, HeaderLine = 1 })).Should().Equal(Clean);

    [Theory]
    [InlineData("id,Measured,,label\n,dose,age,\n", "id|dose|age|label")]
    [InlineData("Who,Measured,,Outcome\nid,dose,age,label\n", "id|dose|age|label")]
    [InlineData("id,Measured,Measured,label\nid,dose,age,label\n", "id|dose|age|label")]
    [InlineData(",Measured,,label\nid,dose,age,\n", "id|dose|age|label")]
    [InlineData("id,Sales,,label\n,2023,2024,\n", "id|2023|2024|label")]
    public void Header_of_two_rows_is_joined(string header, string names)
    {
        Show(Read(header + Rows)).Should().Equal([names, .. Clean[1..]]);
        Show(Read(header + Rows, WithLabel)).Should().Equal([names, .. Clean[1..]]);
    }

    [Fact]
    public void Names_that_two_groups_share_keep_their_groups() =>
        Read("Left,,Right,,y\nmin,max,min,max,\n1,2,3,4,0\n5,6,7,9,1\n").ColumnNames
            .Should().Equal("Left min", "Left max", "Right min", "Right max", "y");

    [Fact]
    public void Header_of_numbers_is_known_by_a_name_in_it_or_by_its_distance_from_the_rows()
    {
        const string Near = "3,8,5,2,9,label\n1,2,7,4,4,a\n2,9,3,1,6,b\n7,2,6,3,1,a\n5,1,1,8,2,b\n";
        string far = "4000.0,3996.1,3992.3\n" + string.Concat(Enumerable.Range(1, 6).Select(i => $"0.4{i},0.3{i % 4},0.5{i % 5}\n"));

        Read(Near, WithLabel).ColumnNames.Should().Equal("3", "8", "5", "2", "9", "label");
        Read(far).ColumnNames.Should().Equal("4000.0", "3996.1", "3992.3");
        Read("1,2,a\n3,4,b\n5,6,a\n", new() { KnownColumns = ["a"] }).RowCount.Should().Be(3);
    }

    [Theory]
    [InlineData("gene,S1,S2,S3\nlabel,ill,well,ill\nsex,F,M,M\nG1,1.5,2,3\n", "gene|label|sex|G1", "S1|ill|F|1.5", "S3|ill|M|3")]
    [InlineData(",S1,S2,S3\nsex,F,M,M\n7157,1.5,2,3\nlabel,0.5,7,2\n", "Unnamed: 0|sex|7157|label", "S1|F|1.5|0.5", "S3|M|3|2")]
    [InlineData("S1\tS2\tS3\nG1\t1\t2\t3\nlabel\t0\t1\t0\n", "Unnamed: 0|G1|label", "S1|1|0", "S3|3|0")]
    [InlineData("label,a,b,a,b,a,b\nG1,1,2,3,4,5,6\nG2,7,8,9,1,2,3\n", "label|G1|G2", "a|1|7", "b|6|3")]
    public void Table_is_transposed_where_the_label_is_in_its_first_column(string text, string names, string first, string last)
    {
        string[] shown = Show(Read(text, WithLabel));

        (shown[0], shown[1], shown[^1]).Should().Be((names, first, last));
        Notes.Should().ContainSingle().Which.Should().Contain("so it is transposed");
        Show(Read(text, new() { Transpose = true })).Should().Equal(shown);
        Show(Read(text, WithLabel with { Transpose = false })).Should().NotEqual(shown);
    }

    [Fact]
    public void Label_below_many_genes_transposes_the_table_without_losing_a_row_of_words()
    {
        string genes = string.Concat(Enumerable.Range(0, 1100).Select(i => $"G{i},{i},2.5,3\n"));

        var table = Read($"gene,101,205,309\nsex,F,M,M\n{genes}label,a,b,a\n", WithLabel);

        Cells(table["sex"]).Should().Equal("F", "M", "M");
        Cells(table["G1099"]).Should().Equal(1099.0, 2.5, 3.0);
        table["gene"].IsRowIndex.Should().BeTrue();
    }

    [Fact]
    public void Geo_series_matrix_has_a_row_for_each_sample_with_its_characteristics()
    {
        const string Text = "!Series_title\t\"A study\"\n\n!Sample_characteristics_ch1\t\"status: ill\"\t\"age: 61\"\n"
            + "!Sample_characteristics_ch1\t\"age: 47\"\t\"\"\n!series_matrix_table_begin\n\"ID_REF\"\t\"GSM1\"\t\"GSM2\"\n"
            + "\"1007_s_at\"\t8.5\tnull\n!series_matrix_table_end\n";

        Show(Read(Text)).Should().Equal("sample|status|age|1007_s_at", "GSM1|ill|47|8.5", "GSM2||61|");
        ShouldRefuse(Text[..Text.LastIndexOf('!')], "is a GEO series matrix that is cut short");
    }

    [Theory]
    [InlineData(",Unnamed: 0,a\n0,0,1\n1,5,2\n", true, true, false)]
    [InlineData("a,Unnamed: 0,...1\n0,0,1\n1,5,2\n", false, true, true)]
    [InlineData(",index,a\n0,7,1\n1,5,2\n", true, true, false)]
    [InlineData("index,a\n7,1\n7,2\n", false, false)]
    [InlineData("a,index\n7,1\n7,2\n", false, false)]
    [InlineData(",a,\n0.5,0,1\n1,5,2\n", false, false, false)]
    public void Unnamed_whole_numbers_at_the_left_edge_are_an_index(string text, params bool[] expected) =>
        Read(text).Columns.Select(column => column.IsRowIndex).Should().Equal(expected);

    [Fact]
    public void Leading_zeros_make_codes_only_if_they_tell_cells_apart()
    {
        var table = Read("code,zip,month\n042,00501,01\n0042,10001,1\n7,,2\n");

        Cells(table["code"]).Should().Equal("042", "0042", "7");
        Cells(table["zip"]).Should().Equal(501.0, 10001.0, null);
        Cells(table["month"]).Should().Equal(1.0, 1.0, 2.0);
        Cells(table["month"].TakeRows([1, 0]).AsText()).Should().Equal("1", "01");
        Notes.Should().SatisfyRespectively(
            note => note.Should().Contain("both 042 and 0042, so it holds codes"),
            note => note.Should().Contain("both 1 and 01, which are one number"));
    }

    [Theory]
    [InlineData("visit,age\n01/09/2023 13:52,72\n21/06/2023 11:31,26\n")]
    [InlineData("01/09/2023 13:52\t72\n21/06/2023 11:31\t26\n")]
    [InlineData("13:52\t72\t1\n11:31\t26\t0\n")]
    [InlineData("visit\n2023-09-01 13:52\n2023-06-21 11:31\n")]
    public void Time_of_day_is_no_pair_of_libsvm(string text) => Read(text).ColumnNames.Should().NotContain("label");
}

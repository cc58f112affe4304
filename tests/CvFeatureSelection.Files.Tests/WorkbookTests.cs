namespace CvFeatureSelection.Files.Tests;

/// <summary>The expected cells stand in <c>samples/make.py</c>.</summary>
public class WorkbookTests : FileTest
{
    [Fact]
    public void First_visible_table_is_read_below_its_title_with_its_own_types()
    {
        var table = Read(Sample("visits.xlsx"));

        table.ColumnNames.Should().Equal("region", "visit", "paid", "amount", "note");
        Cells(table["region"]).Should().Equal("north", "north", "south");
        Cells(table["visit"]).Should().Equal(new DateTime(2024, 3, 9), new DateTime(2024, 12, 31, 23, 30, 0), null);
        Cells(table["paid"]).Should().Equal(true, false, null);
        Cells(table["amount"]).Should().Equal(12.5, null, 0.1);
        Cells(table["note"]).Should().Equal("007", "late", null);
        Notes.Should().SatisfyRespectively(
            note => note.Should().Match("Read the sheet 'Visits'*'Cover', 'Times'*"),
            note => note.Should().Contain("is on row 3; skipped 1 row"),
            note => note.Should().EndWith("count as missing: row 5."));
    }

    [Fact]
    public void Sheet_can_be_named()
    {
        Show(Read(Sample("visits.xlsx"), new() { Sheet = "times" })).Should().Equal("start|share", "08:30:00|0.25", "17:00:00|0.5");
        Show(Read(Sample("visits.xlsx"), new() { Sheet = "Hidden", HeaderLine = 0 })).Should().Equal("x0|x1", "h1|h2", "1|2");
        ShouldRefuse(Sample("visits.xlsx"), "has no sheet 'Sales'. Its sheets are 'Cover', 'Hidden', 'Visits'", new() { Sheet = "Sales" });
        ShouldRefuse(Utf8("a,b\n1,2\n"), "is no workbook", new() { Sheet = "Sales" });
    }

    [Fact]
    public void Workbook_of_Excel_97_is_read()
    {
        var table = Read(Sample("visits.xls"));

        Cells(table["visit"]).Should().Equal(new DateTime(2024, 3, 9), new DateTime(1999, 1, 2));
        Cells(table["Größe"]).Should().Equal(1.5, 2.0);
        Cells(table["paid"]).Should().Equal(true, false);
    }

    [Fact]
    public void Decimal_comma_of_text_cells_leaves_real_numbers_alone() =>
        Cells(Read(new Workbook().Add("S", [["a", "b"], ["1,5", 1], [1.234, 2]]).ToBytes(), new() { DecimalMark = ',' })["a"])
            .Should().Equal(1.5, 1.234);

    [Fact]
    public void Cover_and_list_of_variables_are_passed_over()
    {
        object[][] data = [["dose", "label"], .. Enumerable.Range(0, 30).Select(i => new object[] { i * i, i % 2 })];
        byte[] book = new Workbook()
            .Add("Cover", [["A study"], ["Author", "The office"], ["Version", 2]])
            .Add("Variables", [["name", "meaning"], ["dose", "In mg"], ["label", "Cured"]])
            .Add("Data", data)
            .Add("More", [.. data, .. data[1..]])
            .ToBytes();
        byte[] withSummary = new Workbook().Add("Means", [["a", "b"], .. data[1..]]).Add("Data", data).ToBytes();

        Read(book).RowCount.Should().Be(30);
        Read(book, new() { KnownColumns = ["label"] }).RowCount.Should().Be(30);
        Read(withSummary, new() { KnownColumns = ["label"] }).ColumnNames.Should().Equal("dose", "label");
        Notes.Should().HaveCount(3).And.AllSatisfy(note => note.Should().StartWith("Read the sheet 'Data'"));
    }

    [Fact]
    public void Merged_header_of_two_rows_gives_the_lower_names()
    {
        var book = new Workbook { Merges = ["A1:A2", "B1:C1", "D1:D2"] }
            .Add("S", [["id", "Measured", null, "label"], [null, "dose", "age"], ["P1", 5, 70, 0], ["P2", 6, 30, 1]]);

        Show(Read(book.ToBytes())).Should().Equal("id|dose|age|label", "P1|5|70|0", "P2|6|30|1");
    }

    [Fact]
    public void Column_of_text_cells_stays_text_whatever_they_spell()
    {
        var asDate = new Workbook.Raw("<is><t>3/4/2024</t></is>", "inlineStr", Workbook.DateStyle);

        var table = Read(new Workbook().Add("S", [["a", "b", "c", "d"], ["42", "1,234", asDate, "7"], ["042", "5", asDate, 8]]).ToBytes());

        Cells(table["a"]).Should().Equal("42", "042");
        Cells(table["b"]).Should().Equal("1,234", "5");
        Cells(table["c"]).Should().Equal("3/4/2024", "3/4/2024");
        Cells(table["d"]).Should().Equal(7.0, 8.0);
    }

    [Fact]
    public void Typed_per_cent_is_on_the_scale_of_its_column()
    {
        var formatted = new Workbook.Raw("<v>1.44</v>", Style: Workbook.PercentStyle);
        var book = new Workbook().Add("S", [["a", "b", "c", "d"], [formatted, 0.5, 44, "5%"], ["26%", "7 %", "26%", "6%"]]);

        var table = Read(book.ToBytes());

        Show(table).Should().Equal("a|b|c|d", "1.44|0.5|44|5%", "0.26|0.07|26|6%");
        Notes.Should().HaveCount(3).And.ContainMatch("*row 3, column 'a': the text '26%' is read as 0.26*");
    }

    [Theory]
    [InlineData("2023-09-01T13:52:00", "d", Workbook.DateStyle, false, "2023-09-01T13:52:00")]
    [InlineData("2023-09-01T13:51:59.99999999", "d", Workbook.DateStyle, false, "2023-09-01T13:52:00")]
    [InlineData("2023-09-01T13:52:00.25+02:00", "d", Workbook.DateStyle, false, "2023-09-01T11:52:00.25")]
    [InlineData("1850-01-02", "d", Workbook.DateStyle, false, "1850-01-02")]
    [InlineData("08:30:00", "d", Workbook.TimeStyle, false, "08:30:00")]
    [InlineData("08:30:00", "d", Workbook.DateStyle, false, "08:30:00")]
    [InlineData("0.50000578703703704", "n", Workbook.TimeStyle, false, "12:00:00.5")]
    [InlineData("0.75", "n", Workbook.TimeStyle, true, "18:00:00")]
    [InlineData("1.75", "n", Workbook.DateStyle, true, "1904-01-02T18:00:00")]
    public void Date_or_time_is_what_the_cell_says(string value, string type, int style, bool from1904, string expected)
    {
        var cell = new Workbook.Raw($"<v>{value}</v>", type, style);
        var book = new Workbook { CountsFrom1904 = from1904 }.Add("S", [["n", "when"], [1, cell]]);

        var column = Read(book.ToBytes())["when"];

        column.GetText(0).Should().Be(expected);
        column.Kind.Should().Be(expected.Contains('-') ? FeatureColumnKind.Date : FeatureColumnKind.Text);
    }

    [Fact]
    public void Formulas_that_were_never_calculated_are_named()
    {
        static byte[] Book(object other, Workbook.Raw formula) =>
            new Workbook().Add("S", [["a", "label"], [other, formula], [other, formula], [other, formula]]).ToBytes();
        var empty = new Workbook.Raw("<f>A2*2</f><v/>");

        Read(Book(1, empty));
        Read(Book(1, new("<f>A2*2</f><v>0</v>")));
        Read(Book(1, new("<f>A2*2</f><v>2</v>")));
        Read(Book(1, new("<f>T(A2)</f><v></v>", "str")));

        Notes.Should().SatisfyRespectively(
            note => note.Should().Contain("never calculated, and so no value in 3 cells from row 2 on"),
            note => note.Should().Match("All 3 formulas*may never have been calculated*"));
        ShouldRefuse(Book(1, empty), "no values in column 'label'. It has formulas that were never", new() { KnownColumns = ["label"] });
        ShouldRefuse(Book(empty, empty), "has no rows below its header on row 1. It has formulas that were never calculated");
    }

    [Fact]
    public void Empty_or_damaged_workbook_is_refused()
    {
        ShouldRefuse(new Workbook().Add("S", []).ToBytes(), "is empty");
        ShouldRefuse(new Workbook().Add("S", [["a", "b"]]).ToBytes(), "has no rows below its header on row 1");
        ShouldRefuse(new Workbook().AddXml("S", "<row><c>").ToBytes(), "cannot be read as an Excel workbook");
        ShouldRefuse(Sample("visits.xlsx")[..3000], "it is damaged, cut short or protected");
    }
}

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
    public void Empty_or_damaged_workbook_is_refused()
    {
        ShouldRefuse(new Workbook().Add("S", []).ToBytes(), "is empty");
        ShouldRefuse(new Workbook().Add("S", [["a", "b"]]).ToBytes(), "has no rows below its header on row 1");
        ShouldRefuse(new Workbook().AddXml("S", "<row><c>").ToBytes(), "cannot be read as an Excel workbook");
        ShouldRefuse(Sample("visits.xlsx")[..3000], "it is damaged, cut short or protected");
    }
}

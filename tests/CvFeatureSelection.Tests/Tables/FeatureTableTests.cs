using System.Data;
using Microsoft.Data.Sqlite;

namespace CvFeatureSelection.Tests.Tables;

public class FeatureTableTests
{
    private enum Plan { Basic, Gold }

    private sealed record Customer(int Age, decimal? Spend, Plan Plan, bool? Active, DateOnly Joined, string? City, List<int> Orders);

    private static object?[] Cells(FeatureColumn column) => [.. Enumerable.Range(0, column.RowCount).Select(row => column[row])];

    [Fact]
    public void Members_and_fields_that_became_no_column_are_named_in_a_warning()
    {
        var records = Enumerable.Range(0, 30)
            .Select(i => new { Age = i * 1.5, Home = new { Zip = i }, Visits = new[] { i }, Ill = i % 3 == 0 });
        using var rows = new DataTable { Columns = { { "Age", typeof(double) }, { "Scan", typeof(byte[]) }, { "Ill", typeof(bool) } } };
        foreach (var record in records)
        {
            rows.Rows.Add(record.Age, new byte[1], record.Ill);
        }

        var table = FeatureTable.FromRecords(records).TakeRows(Enumerable.Range(0, 25));
        IEnumerable<SelectionWarning> Warnings(FeatureTable given) => Made.Quick.Fit(given, "Ill").Warnings;

        Warnings(table).Of(WarningKind.SkippedColumns).Should().Contain("'Home', 'Visits'");
        Warnings(FeatureTable.FromDataTable(rows)).Of(WarningKind.SkippedColumns).Should().Contain("'Scan'");
        Warnings(table.TakeColumns("Age", "Ill")).Kinds().Should().NotContain(WarningKind.SkippedColumns);
    }

    [Fact]
    public void Records_give_a_column_for_each_plain_member()
    {
        var table = FeatureTable.FromRecords([
            new Customer(30, 1.5m, Plan.Gold, null, new(2020, 2, 29), "Oslo", []),
            new Customer(41, null, Plan.Basic, true, new(2021, 1, 1), null, [1])]);

        table.ColumnNames.Should().Equal("Age", "Spend", "Plan", "Active", "Joined", "City");
        Cells(table["Age"]).Should().Equal(30.0, 41.0);
        Cells(table["Spend"]).Should().Equal(new object?[] { 1.5, null });
        Cells(table["Plan"]).Should().Equal("Gold", "Basic");
        Cells(table["Active"]).Should().Equal(new object?[] { null, true });
        Cells(table["Joined"]).Should().Equal(new DateTime(2020, 2, 29), new DateTime(2021, 1, 1));
        Cells(table["City"]).Should().Equal(new object?[] { "Oslo", null });
    }

    [Fact]
    public void Dictionaries_may_lack_keys()
    {
        var table = FeatureTable.FromRecords<Dictionary<string, object?>>(
            [new() { ["a"] = 1 }, new() { ["b"] = "x" }, new() { ["a"] = 3 }]);

        Cells(table["a"]).Should().Equal(1.0, null, 3.0);
        Cells(table["b"]).Should().Equal(new object?[] { null, "x", null });
    }

    [Fact]
    public void Sqlite_cells_of_mixed_types_and_long_keys_lose_nothing()
    {
        using var connection = new SqliteConnection("Data Source=:memory:");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = """
            CREATE TABLE t (amount NUMERIC, mixed, account INTEGER, photo BLOB, city TEXT);
            INSERT INTO t VALUES (NULL, 1, 9007199254740993, x'00', 'Oslo'),
                (2, '3+', 9007199254740992, NULL, NULL), (2.5, NULL, 7, NULL, '');
            SELECT * FROM t;
            """;
        using var reader = command.ExecuteReader();

        var table = FeatureTable.FromDataReader(reader);

        table.ColumnNames.Should().Equal("amount", "mixed", "account", "city");
        Cells(table["amount"]).Should().Equal(new object?[] { null, 2.0, 2.5 });
        Cells(table["mixed"]).Should().Equal(new object?[] { "1", "3+", null });
        Cells(table["account"]).Should().Equal("9007199254740993", "9007199254740992", "7");
        Cells(table["city"]).Should().Equal(new object?[] { "Oslo", null, null });
    }

    [Fact]
    public void Data_table_gives_its_rows_but_the_deleted()
    {
        using var source = new DataTable();
        source.Columns.Add("x", typeof(float));
        source.Rows.Add(1f);
        source.Rows.Add(2f);
        source.Rows.Add(DBNull.Value);
        source.AcceptChanges();
        source.Rows[0].Delete();

        Cells(FeatureTable.FromDataTable(source)["x"]).Should().Equal(new object?[] { 2.0, null });
    }

    [Fact]
    public void Wrapped_cells_are_not_copied()
    {
        double[] numbers = [1, double.NaN];
        int[] codes = [FeatureColumn.MissingCode, 1];
        var table = new FeatureTable(FeatureColumn.WrapNumbers("n", numbers), FeatureColumn.WrapText("t", codes, ["a", "b"]));

        var swapped = table.TakeColumns("T", "n");

        (swapped.Columns[1].Numbers.Span == numbers).Should().BeTrue();
        (swapped.Columns[0].Codes.Span == codes).Should().BeTrue();
        Cells(swapped.TakeRows([1, 1, 0])["t"]).Should().Equal("b", "b", null);
    }

    [Fact]
    public void Names_that_differ_only_in_case_need_their_exact_spelling()
    {
        var table = new FeatureTable(FeatureColumn.FromNumbers("ab", [1]), FeatureColumn.FromNumbers("AB", [2]));

        table["AB"].GetNumber(0).Should().Be(2);
        table.Find("Ab").Should().BeNull();
    }

    [Fact]
    public void Errors_name_the_column()
    {
        var a = FeatureColumn.FromNumbers("a", [1, 2]);

        FluentActions.Invoking(() => new FeatureTable(a, a)).Should().Throw<ArgumentException>().WithMessage("Two columns are named 'a'*");
        FluentActions.Invoking(() => new FeatureTable(a, FeatureColumn.FromText("b", ["x"])))
            .Should().Throw<ArgumentException>().WithMessage("Column 'b' has 1 rows, but 'a' has 2*");
        FluentActions.Invoking(() => new FeatureTable(a)["z"]).Should().Throw<ArgumentException>().WithMessage("*no column 'z'*'a'*");
        FluentActions.Invoking(() => a.GetDate(0)).Should().Throw<InvalidOperationException>().WithMessage("*'a'*Number*");
        FluentActions.Invoking(() => FeatureColumn.WrapText("t", new[] { 0, 1 }, ["x"]))
            .Should().Throw<ArgumentException>().WithMessage("Column 't' has the code 1 at index 1*");
        FluentActions.Invoking(() => FeatureColumn.FromValues("v", new object[] { 1, new int[1] }))
            .Should().Throw<ArgumentException>().WithMessage("Row 2 of column 'v'*");
    }
}

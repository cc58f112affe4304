using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace CvFeatureSelection.Export.Tests;

public class SqlTests(PostgreSql postgres) : IClassFixture<PostgreSql>
{
    private static string Quote(string name) => $"\"{name.Replace("\"", "\"\"")}\"";

    private static SqliteConnection Sqlite()
    {
        var connection = new SqliteConnection("Data Source=:memory:");
        connection.Open();
        return connection;
    }

    /// <summary>Puts the rows in a temporary table, with each column in its natural type, and runs the model's query on that.</summary>
    private static (string[] Names, List<object[]> Rows) Run(
        DbConnection database, TableModel model, FeatureTable table, params string[] keep)
    {
        static string TypeOf(FeatureColumn column) => column.Kind switch
        {
            FeatureColumnKind.Number => "DOUBLE PRECISION",
            FeatureColumnKind.Boolean => "BOOLEAN",
            FeatureColumnKind.Date => "TIMESTAMP",
            _ => "TEXT",
        };
        DbCommand Command(string text)
        {
            var command = database.CreateCommand();
            command.CommandText = text;
            return command;
        }

        string name = Quote(ExportCase.Awkward);
        using var transaction = database.BeginTransaction();
        var declarations = table.Columns.Select(column => $"{Quote(column.Name)} {TypeOf(column)}");
        using var create = Command($"CREATE TEMP TABLE {name} ({string.Join(", ", declarations)})");
        create.ExecuteNonQuery();
        for (int row = 0; row < table.RowCount; row++)
        {
            using var insert = Command($"INSERT INTO {name} VALUES ({string.Join(", ", table.Columns.Select((_, j) => $"@p{j}"))})");
            foreach (var (j, column) in table.Columns.Index())
            {
                var parameter = insert.CreateParameter();
                (parameter.ParameterName, parameter.Value) = ($"p{j}", column[row] ?? DBNull.Value);
                insert.Parameters.Add(parameter);
            }

            insert.ExecuteNonQuery();
        }

        using var query = Command(model.ToSql(ExportCase.Awkward, keep));
        using var reader = query.ExecuteReader();
        int[] fields = [.. Enumerable.Range(0, reader.FieldCount)];
        var rows = new List<object[]>();
        while (reader.Read())
        {
            rows.Add([.. fields.Select(reader.GetValue)]);
        }

        return ([.. fields.Select(reader.GetName)], rows);
    }

    /// <summary>The scores in the table's order, by a key. PostgreSQL stores a short row in any page that has room for it.</summary>
    private static List<object[]> Score(DbConnection database, TableModel model, FeatureTable table)
    {
        var keyed = table.WithColumn(FeatureColumn.FromNumbers("key", Enumerable.Range(0, table.RowCount).Select(row => (double)row)));
        return [.. Run(database, model, keyed, "key").Rows.OrderBy(row => row[^1]).Select(row => row[..^1])];
    }

    private static void ShouldScoreAsTheModel(DbConnection database, string link)
    {
        var model = new ExportCase(link).Model;

        var (names, rows) = Run(database, model, ExportCase.Rows);

        names.Should().Equal(model.Classes.Select(name => $"probability:{name}").Prepend("prediction"));
        ExportCase.ShouldMatch(model, ExportCase.Rows, rows);
    }

    private static void ShouldScoreAsTheAutoRecipe(DbConnection database, string label)
    {
        var model = ExportCase.Fitted(label);

        ExportCase.ShouldMatch(model, ExportCase.ShopRows, Score(database, model, ExportCase.ShopRows));
    }

    private static void ShouldReadTextAsTheModel(DbConnection database)
    {
        (object Read, string[] Cells)[] cases =
        [
            (ExportCase.Number(), ["1.5", " -2e3 ", "+.5", "", "NA", ".", "unknown", "NaN", "12 apples"]),
            (ExportCase.Number(unit: "$"), ["$1,200.50", "-$3", "7", "n/a"]),
            (ExportCase.Number(unit: "kg", comma: true), ["1.234,5 kg", "63,5KG", "80", "?"]),
            (ExportCase.Number(flag: true), ["yes", "F", "1", "0.25", "maybe"]),
            (ExportCase.Date(), ["2024-02-29", "1900-03-01", "2024-03", "2024-12-31T23:59:59.25", "1969-12-31 17:30", "17:30", "NA", ""]),
            (ExportCase.Date(), ["2024-03-09T01:00:00Z", "2024-03-09 01:00:00+05:30", "2024-03-09T01:00-0800", "2024-03-09 01:00:00 UTC"]),
            (ExportCase.Date("dayFirst"), ["9/3/2024", "09.03.2024 7:05", "31-12-2024, 17:30:10", "9/11/1960", "2024-03-09", "soon"]),
            (ExportCase.Date("monthFirst"), ["9/3/2024", "12/1/1996 07:05", "1/31/2024", "11/12/2024"]),
        ];
        foreach (var (read, cells) in cases)
        {
            var model = ExportCase.Reading(read);
            var table = new FeatureTable(FeatureColumn.FromText("x", cells));

            ExportCase.ShouldMatch(model, table, Run(database, model, table).Rows);
        }
    }

    [Theory]
    [MemberData(nameof(ExportCase.Links), MemberType = typeof(ExportCase))]
    public void Sqlite_scores_as_the_model(string link)
    {
        using var database = Sqlite();
        ShouldScoreAsTheModel(database, link);
    }

    [Theory]
    [MemberData(nameof(ExportCase.ShopLabels), MemberType = typeof(ExportCase))]
    public void Sqlite_scores_as_a_model_of_the_auto_recipe(string label)
    {
        using var database = Sqlite();
        ShouldScoreAsTheAutoRecipe(database, label);
    }

    [PostgreSqlFact]
    public void PostgreSql_scores_and_reads_text_as_the_model()
    {
        using var database = postgres.Connect();
        foreach (string link in ExportCase.Links)
        {
            ShouldScoreAsTheModel(database, link);
        }

        Array.ForEach(Shop.Labels, label => ShouldScoreAsTheAutoRecipe(database, label));
        ShouldReadTextAsTheModel(database);
    }

    [Fact]
    public void Sqlite_reads_text_as_the_model()
    {
        using var database = Sqlite();
        ShouldReadTextAsTheModel(database);
    }

    [Fact]
    public void Kept_columns_follow_the_prediction_and_an_absent_one_is_an_error()
    {
        using var database = Sqlite();
        var model = ExportCase.Reading(ExportCase.Number());
        var table = new FeatureTable(FeatureColumn.FromText("prediction", ["b", "a"]), FeatureColumn.FromNumbers("x", [2, 1]));

        var (names, rows) = Run(database, model, table, "prediction", "x");

        names.Should().Equal("prediction", "input prediction", "x");
        rows.SelectMany(row => row).Should().Equal(2.0, "b", 2.0, 1.0, "a", 1.0);
        model.Invoking(_ => Run(database, model, table.TakeColumns("prediction"))).Should().Throw<SqliteException>().WithMessage("*t.x*");
        model.Invoking(_ => model.ToSql("a\0b")).Should().Throw<NotSupportedException>().WithMessage("*NUL*");
    }
}

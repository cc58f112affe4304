using System.Globalization;
using System.Text.Json.Nodes;
using MathNet.Numerics.Distributions;

namespace CvFeatureSelection.Tests.Tables;

/// <summary>Made-up tables.</summary>
internal static class Made
{
    public static TableSelector Quick => new TableSelector().WithEstimate(false).WithThreads(1);

    /// <summary>A file of data/cases, all as text, which is how a simple reader would give it.</summary>
    public static FeatureTable Case(string name)
    {
        string path = Path.Combine(AppContext.BaseDirectory, "data", "cases", $"{name}.csv");
        string[][] lines = [.. File.ReadLines(path).Select(line => line.Split(','))];
        return new(lines[0].Select((header, j) => FeatureColumn.FromText(header, lines.Skip(1).Select(cells => cells[j]))));
    }

    /// <summary>The same file as a matrix of its other columns, in which yes is 1 and no is 0.</summary>
    public static (FeatureMatrix X, string[] Y) Matrix(string name)
    {
        var table = Case(name);
        var columns = table.Columns.Where(column => column.Name != "label").ToList();
        static double Parse(string cell) => cell switch { "yes" => 1, "no" => 0, _ => double.Parse(cell, CultureInfo.InvariantCulture) };
        double[][] rows =
            [.. Enumerable.Range(0, table.RowCount).Select(i => columns.Select(column => Parse(column.GetText(i))).ToArray())];
        return (new(rows, columns.Select(column => column.Name)), Texts(table["label"]));
    }

    public static string[] Texts(FeatureColumn column) => [.. Enumerable.Range(0, column.RowCount).Select(column.GetText)];

    public static double[] Normals(Random random, int count) => [.. Enumerable.Range(0, count).Select(_ => Normal.Sample(random, 0, 1))];

    public static FeatureColumn Numbers(string name, IEnumerable<double> values) => FeatureColumn.FromNumbers(name, values);

    /// <summary>A column of these cells over and over, beside a label that alternates and a column of noise.</summary>
    public static FeatureTable Around(params string[] cells)
    {
        int count = cells.Length >= 20 ? cells.Length : 20 * cells.Length;
        var random = new Random(1);
        return new(
            FeatureColumn.FromText("x", Enumerable.Range(0, count).Select(i => cells[i % cells.Length])),
            Numbers("noise", Normals(random, count)),
            FeatureColumn.FromBooleans("y", Enumerable.Range(0, count).Select(_ => random.Next(2) == 0)));
    }

    /// <summary>
    /// Age acts through a U, plan and member directly; spend has gaps, and like city and joined it is noise. The latent value,
    /// with noise, is the label <c>value</c>; its sign is <c>churn</c>, and its thirds are <c>tier</c>.
    /// </summary>
    public static FeatureTable Customers(int count, string label = "churn", int seed = 0)
    {
        var random = new Random(seed);
        string[] plans = ["basic", "plus", "gold"], cities = ["Oslo", "Rome", "Lima", "Pune"];
        var rows = Enumerable.Range(0, count).Select(_ =>
        {
            double age = Math.Round(20 + 50 * random.NextDouble(), 1);
            int plan = random.Next(3);
            bool member = random.Next(2) == 0;
            double value = Math.Abs(age - 45) / 6 - 2 + 1.2 * (plan - 1) + (member ? -0.8 : 0.8) + Normal.Sample(random, 0, 0.8);
            return new
            {
                age,
                plan = plans[plan],
                spend = random.Next(10) == 0 ? null : (double?)Math.Round(Normal.Sample(random, 100, 20), 2),
                member,
                city = random.Next(20) == 0 ? null : cities[random.Next(4)],
                joined = new DateOnly(2020, 1, 1).AddDays(random.Next(1500)),
                value,
                churn = value > 0 ? "yes" : "no",
                tier = value switch { < -0.8 => "low", < 0.8 => "middle", _ => "high" },
            };
        });
        return FeatureTable.FromRecords(rows).TakeColumns("age", "plan", "spend", "member", "city", "joined", label);
    }

    public static FeatureTable Noise(int count, int columns, int seed, double rate = 0.5)
    {
        var random = new Random(seed);
        var noise = Enumerable.Range(0, columns).Select(j => Numbers($"n{j}", Normals(random, count))).ToList();
        return new([.. noise, FeatureColumn.FromBooleans("y", Enumerable.Range(0, count).Select(_ => random.NextDouble() < rate))]);
    }

    /// <summary>The saved model without the record of its training, as release 0.2 wrote it. It is all that the scores depend on.</summary>
    public static string WithoutRecord(this TableModel model)
    {
        var root = JsonNode.Parse(model.ToJson()).AsObject();
        root.Remove("training");
        return root.ToJsonString();
    }

    public static IEnumerable<WarningKind> Kinds(this IEnumerable<SelectionWarning> warnings) => warnings.Select(warning => warning.Kind);

    public static string Of(this IEnumerable<SelectionWarning> warnings, WarningKind kind) =>
        warnings.Should().ContainSingle(warning => warning.Kind == kind).Which.Message;

    public static ScreenedColumn Column(this TableScreening screening, string name) =>
        screening.Columns.Single(column => column.Name == name);
}

/// <summary>Unlike <see cref="Progress{T}"/>, calls back at once.</summary>
internal sealed class TableReports(Action<TableProgress> report) : IProgress<TableProgress>
{
    public void Report(TableProgress value) => report(value);
}

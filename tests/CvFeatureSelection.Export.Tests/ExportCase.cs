using System.Text.Json;
using System.Text.Json.Nodes;

namespace CvFeatureSelection.Export.Tests;

/// <summary>A model with every kind of term that can be exported, at random heights, and rows that reach all its branches.</summary>
internal sealed class ExportCase
{
    /// <summary>It would end a name or a text early, or start a comment, if it were not quoted.</summary>
    public const string Awkward = "a\"b'); -- \\ /* $1 @x ?";

    private static readonly string[] Plans = ["basic", Awkward, "München", "7", "NA"];

    private readonly Random random = new(0);
    private readonly int scoreCount;

    /// <param name="link">identity, log, logistic or softmax.</param>
    public ExportCase(string link)
    {
        scoreCount = link == "softmax" ? 3 : 1;
        object own = link switch
        {
            "identity" => new { task = "regression" },
            "log" => new { task = "regression", link = new { kind = "log", ceiling = 2.5 } },
            "logistic" => new
            {
                task = "binary",
                classes = new[] { "no", Awkward },
                baseRates = new[] { 0.5, 0.5 },
                cuts = new[] { 0.7, 0.3 },
                calibration = new { slope = 1.5, intercept = -0.2 },
            },
            _ => new
            {
                task = "multiclass",
                classes = new[] { "low", Awkward, "high" },
                baseRates = new[] { 0.2, 0.3, 0.5 },
                cuts = new[] { 0.2, 0.3, 0.5 },
                calibration = new { slopes = new[] { Heights(3), [0, 1, 0], Heights(3) }, intercepts = Heights(3) },
            },
        };
        Model = ModelOf(own, Heights(scoreCount), Terms());
    }

    public static TheoryData<string> Links => ["identity", "log", "logistic", "softmax"];

    public static TheoryData<string> ShopLabels => [.. Shop.Labels];

    /// <summary>New rows for <see cref="Fitted"/>, half of whose prices and discounts have been through single precision.</summary>
    public static FeatureTable ShopRows { get; } = FeatureTable.FromRecords(Shop.Sales(300, seed: 1, withTexts: false).Select((sale, row) =>
    {
        (sale.Price, sale.Discount) = row % 2 == 0 ? (sale.Price, sale.Discount) : ((float)sale.Price, (float)sale.Discount);
        return sale;
    }));

    public static FeatureTable Rows { get; } = MakeRows(400);

    public TableModel Model { get; }

    /// <summary>A model that the auto recipe fitted, with every kind of term that can be exported.</summary>
    public static TableModel Fitted(string label)
    {
        var model = Shop.Model(label, withTexts: false);
        Shop.KindsOf(model).Should().Contain(["curve", "categories", "pair", "Values of Price", "Values of Discount"])
            .And.Contain(["Hours of When", "Weekdays of When", "Seasons of When"]);
        model.Terms.OfType<CurveTerm>().SelectMany(curve => curve.MissingNumbers).Should().Contain([-999, 0.1]);
        model.HasLogLink.Should().Be(label == "Sales");
        return model;
    }

    public static object Number(string unit = "", bool comma = false, bool flag = false, double[] codes = null, bool limits = false) => new
    {
        @as = "number",
        unit,
        decimalComma = comma,
        takesBooleans = flag,
        missingWords = Texts(),
        missingNumbers = codes ?? [],
        limits,
    };

    public static object Date(string order = "unknown") => new { @as = "date", order, missingWords = Texts() };

    /// <summary>A regression of one term.</summary>
    public static TableModel Of(object term) => ModelOf(new { task = "regression" }, [0], [term]);

    /// <summary>A regression that predicts what it reads in the column x, or −1 for a gap.</summary>
    public static TableModel Reading(object read) => Of(new
    {
        kind = "curve",
        columns = Texts("x"),
        read,
        knots = new[] { 0, 1 },
        effects = new[] { new[] { 0, 1 } },
        missing = new[] { -1 },
        extrapolates = true,
    });

    /// <summary>Holds what an export gave for each row to what the model predicts.</summary>
    /// <param name="model">The model.</param>
    /// <param name="table">The rows.</param>
    /// <param name="results">For each row its prediction, and then any probabilities.</param>
    public static void ShouldMatch(TableModel model, FeatureTable table, IReadOnlyList<object[]> results)
    {
        var expected = model.Predict(table);
        static bool IsClose(object given, double wanted) => Math.Abs((double)given - wanted) <= 1e-9 * Math.Max(1, Math.Abs(wanted));
        if (model.Task == TableTask.Regression)
        {
            results.Select(row => row.Single()).Should().Equal(expected.Values, IsClose);
            return;
        }

        results.Select(row => row[0]).Should().Equal(expected.Labels);
        results.SelectMany(row => row.Skip(1)).Should().Equal(expected.Probabilities.SelectMany(row => row), IsClose);
        expected.Labels.Distinct().Should().HaveSameCount(model.Classes, "each class should be reached");
    }

    private static string[] Texts(params string[] texts) => texts;

    private static object Categories(string match) => new { @as = "category", match };

    private static TableModel ModelOf(object own, double[] intercepts, object[] terms)
    {
        var root = JsonSerializer.SerializeToNode(own).AsObject();
        var common = new { format = "CvFeatureSelection.TableModel", version = 2, label = "y", intercepts, terms, metadata = new { } };
        foreach (var (name, value) in (JsonObject)JsonSerializer.SerializeToNode(common))
        {
            root[name] = value.DeepClone();
        }

        return TableModel.FromJson(root.ToJsonString());
    }

    private static FeatureTable MakeRows(int count)
    {
        var random = new Random(1);
        FeatureColumn Column(string name, Func<object> draw) =>
            FeatureColumn.FromValues(name, Enumerable.Range(0, count).Select(_ => random.Next(10) == 0 ? null : draw()));
        object OneOf(params object[] choices) => choices[random.Next(choices.Length)];
        return new(
            Column("value", () => OneOf(-5 + 20 * random.NextDouble(), 10 * random.NextDouble(), 2.5, 0.0, 10.0)),
            Column(Awkward, () => random.Next(40) == 0 ? OneOf(1e6, -1e6) : 4 * random.NextDouble() - 1),
            Column("count", () => OneOf(0, 1, 2, 3, 7, 99)),
            Column("flag", () => random.Next(2) == 0),
            Column("member", () => random.Next(2) == 0),
            Column("Plan", () => OneOf([.. Plans, "BASIC", "Basic", "münchen", "MÜNCHEN", "7.0", "new", "n/a"])),
            Column("code", () => OneOf("Aa", "AA", "aa", "NULL")),
            Column("when", () => new DateTime(1965, 1, 1).AddHours(random.Next(600_000)).AddSeconds(random.Next(2) * random.Next(3600))));
    }

    private double[] Heights(int count) => [.. Enumerable.Range(0, count).Select(_ => random.NextDouble() - 0.5)];

    private T[] ForEachScore<T>(Func<T> make) => [.. Enumerable.Range(0, scoreCount).Select(_ => make())];

    private object[] Terms()
    {
        Axis knots = new("value", new { nodes = "knots", read = Number(), knots = new[] { 0, 2.5, 10 } }, Count: 4);
        Axis values = new("count", new { nodes = "values", read = Number(), values = new[] { 0, 2, 99 } }, Count: 5);
        Axis plans = new("Plan", new { nodes = "categories", read = Categories("loose"), categories = Plans[..2] }, Count: 4);
        Axis hours = new("when", new { nodes = "hours", read = Date() }, Count: 25);
        Axis weekdays = new("when", new { nodes = "weekdays", read = Date() }, Count: 8);
        Axis seasons = new("when", new { nodes = "seasons", read = Date() }, Count: 25);
        return
        [
            Curve("value", Number(), [0, 2.5, 4, 10]),
            Curve(Awkward, Number(), [0, 1, 2], extrapolates: true),
            Curve("count", Number(codes: [99, 0]), [1, 7]),
            Curve("flag", Number(flag: true), [0, 1], extrapolates: true),
            Curve("when", Date(), [-1000, 5000.5, 20_000]),
            Curve("value", Number(), [3]),
            Levels("member", "boolean", ["False", "True"]),
            Levels("Plan", "loose", Plans),
            Levels("code", "exact", ["Aa", "AA"]),
            .. new[] { values, hours, weekdays, seasons }.Select(Grid),
            Pair(knots, plans),
            Pair(hours, weekdays),
            Pair(seasons, knots),
            Pair(values, knots),
        ];
    }

    private object Curve(string column, object read, double[] knots, bool extrapolates = false) => new
    {
        kind = "curve",
        columns = Texts(column),
        read,
        knots,
        effects = ForEachScore(() => Heights(knots.Length)),
        missing = Heights(scoreCount),
        extrapolates,
    };

    private object Levels(string column, string match, string[] categories) => new
    {
        kind = "categories",
        columns = Texts(column),
        read = Categories(match),
        categories,
        effects = ForEachScore(() => Heights(categories.Length)),
        missing = Heights(scoreCount),
        other = Heights(scoreCount),
    };

    private object Grid(Axis axis) =>
        new { kind = "grid", columns = Texts(axis.Column), axis = axis.Json, effects = ForEachScore(() => Heights(axis.Count)) };

    private object Pair(Axis first, Axis second) => new
    {
        kind = "pair",
        columns = Texts(first.Column, second.Column),
        axes = new[] { first.Json, second.Json },
        effects = ForEachScore(() => Enumerable.Range(0, first.Count).Select(_ => Heights(second.Count)).ToArray()),
    };

    private sealed record Axis(string Column, object Json, int Count);
}

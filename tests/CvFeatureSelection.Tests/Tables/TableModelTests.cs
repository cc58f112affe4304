using System.Text.Json.Nodes;
using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables;

public class TableModelTests
{
    private static readonly TableModel Churn = Quick.WithMinColumns(6).Fit(Customers(300), "churn").Model;

    private static FeatureTable Row(params (string Name, object Value)[] cells) =>
        cells.Aggregate(Customers(1), (table, cell) => table.WithColumn(FeatureColumn.FromValues(cell.Name, new[] { cell.Value })));

    private static double Score(params (string Name, object Value)[] cells) => Churn.Predict(Row(cells)).Scores[0][0];

    [Theory]
    [InlineData("churn")]
    [InlineData("tier")]
    [InlineData("value")]
    public void Loaded_model_scores_to_the_bit_and_contributions_add_up(string label)
    {
        var model = Quick.WithMinColumns(6).Fit(Customers(200, label), label).Model.WithMetadata("owner", "Zoë <b>");
        var fresh = Customers(50, label, seed: 1);
        string path = Path.GetTempFileName();
        model.Save(path);
        var loaded = TableModel.Load(path);
        File.Delete(path);

        var predicted = model.Predict(fresh);

        loaded.Predict(fresh).Should().BeEquivalentTo(predicted, same => same.WithStrictOrdering());
        loaded.ToJson().Should().Be(model.ToJson());
        var parts = loaded.Contributions(fresh);
        var sums =
            predicted.Scores.SelectMany((row, i) => row.Select((_, k) => model.Intercepts[k] + parts.Sum(part => part.Effects[i][k])));
        sums.Should().Equal(predicted.Scores.SelectMany(row => row), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    /// <summary>A file of version 1 must open for ever. The expected scores follow the manual, by hand.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void Blank_cell_gets_the_average_and_not_the_rare_categories_effect(int blanksInTraining)
    {
        string[] groups = [.. Enumerable.Range(0, 300).Select(row => $"{"abc"[row % 3]}"), "x", "x", "y", "y", "z", "z"];
        Array.Fill(groups, null, 0, blanksInTraining);
        double[] y = [.. groups.Select((_, row) => row < 300 ? 10.0 * (1 + row % 3) + row % 7 * 0.01 : 500)];
        var model = Quick.Fit(new(FeatureColumn.FromText("g", groups), Numbers("y", y)), "y").Model;

        var predicted = TableModel.FromJson(model.ToJson()).Predict(new(FeatureColumn.FromText("g", [null, "NA", "new"]))).Values;

        predicted.Take(2).Should().AllSatisfy(value => value.Should().BeApproximately(y.Average(), 0.5));
        predicted[2].Should().BeGreaterThan(300);
    }

    [Fact]
    public void File_written_by_hand_scores_as_the_manual_says()
    {
        var model = TableModel.FromJson("""
            {
              "format": "CvFeatureSelection.TableModel", "version": 1, "task": "binary", "label": "churn",
              "classes": ["no", "yes"], "baseRates": [0.75, 0.25], "cuts": [0.5, 0.5], "calibration": { "slope": 2, "intercept": -1 },
              "intercepts": [0.25],
              "terms": [
                { "kind": "curve", "columns": ["weight"],
                  "read": { "as": "number", "unit": "kg", "decimalComma": false, "takesBooleans": false, "missingWords": ["unknown"] },
                  "knots": [40, 60, 100], "effects": [[-1, 0, 0.5]], "missing": [0.125], "extrapolates": false },
                { "kind": "curve", "columns": ["joined"], "read": { "as": "date", "order": "dayFirst", "missingWords": [] },
                  "knots": [0, 10], "effects": [[0, 1]], "missing": [0], "extrapolates": true },
                { "kind": "categories", "columns": ["plan"], "read": { "as": "category", "match": "loose" },
                  "categories": ["basic", "gold"], "effects": [[0.5, -0.5]], "missing": [2], "other": [4] }
              ],
              "metadata": {}
            }
            """);
        var table = new FeatureTable(
            FeatureColumn.FromText("plan", [" GOLD", "basic", null, "new"]),
            FeatureColumn.FromText("weight", ["50 kg", "500", "unknown", "80"]),
            FeatureColumn.FromText("joined", ["06/01/1970", "1970-01-21", null, "?"]));

        var predicted = model.Predict(table);

        predicted.Scores.Select(row => row[0])
            .Should().Equal(0.25 - 0.5 + 0.5 - 0.5, 0.25 + 0.5 + 2 + 0.5, 0.25 + 0.125 + 2, 0.25 + 0.25 + 4);
        predicted.Probabilities[0][1].Should().BeApproximately(1 / (1 + Math.Exp(1.5)), 1e-15);
        predicted.Labels.Should().Equal("no", "yes", "yes", "yes");
        model.WithCut(0.18).Predict(table).Labels[0].Should().Be("yes");
        predicted.Warnings.Of(WarningKind.UnseenCategories).Should().Contain("'new', first in row 4");
    }

    [Fact]
    public void Only_the_selected_columns_are_needed_in_any_order_and_case()
    {
        var model = Quick.WithMaxColumns(2).Fit(Customers(300), "churn").Model;
        var fresh = Customers(20, seed: 2);
        var bare = new FeatureTable(model.Columns.Reverse().Select(name => fresh[name].WithName(name.ToUpperInvariant())));

        model.Predict(bare).ProbabilitiesOf("yes").Should().Equal(model.Predict(fresh).ProbabilitiesOf("yes"));
        model.Predict(fresh.TakeRows([])).Labels.Should().BeEmpty();
    }

    [Fact]
    public void Cells_may_come_in_other_spellings()
    {
        Score(("member", "Y"), ("age", " 33.5"), ("joined", "2021-05-04")).Should()
            .Be(Score(("member", true), ("age", 33.5), ("joined", new DateOnly(2021, 5, 4))));
        Score(("member", 0)).Should().Be(Score(("member", false))).And.NotBe(Score(("member", true)));
        Score(("spend", "NA")).Should().Be(Score(("spend", null))).And.Be(Score(("spend", double.PositiveInfinity)));
    }

    [Fact]
    public void Row_of_gaps_and_new_categories_is_scored_as_an_average_row_where_training_had_none()
    {
        var row = Row(("age", null), ("plan", "platinum"), ("member", null), ("joined", null));

        var parts = Churn.Contributions(row).Where(part => part.Term.Columns[0] is "age" or "plan" or "member" or "joined");

        parts.Select(part => part.Effects[0][0]).Should().Equal(0, 0, 0, 0);
    }

    [Fact]
    public void Unseen_categories_count_as_the_rare_ones_did()
    {
        var random = new Random(7);
        string[] kinds = [.. Enumerable.Range(0, 200).Select(i => i % 10 == 0 ? $"rare {i}" : $"common {i % 3}")];
        var y = Numbers("y", kinds.Select(kind => (kind[0] == 'r' ? 10 : 0) + random.NextDouble()));

        var model = Quick.Fit(new(FeatureColumn.FromText("kind", kinds), y), "y").Model;

        model.Predict(new(FeatureColumn.FromText("kind", ["never seen"]))).Values[0].Should().BeApproximately(10.5, 0.3);
    }

    [Fact]
    public void Probabilities_are_calibrated_on_new_rows()
    {
        var fresh = Customers(4000, seed: 3);
        double[] probabilities = Quick.Fit(Customers(2000), "churn").Model.Predict(fresh).ProbabilitiesOf("yes");

        var bands = probabilities.Zip(Texts(fresh["churn"])).GroupBy(row => (int)(4 * row.First));

        bands.Should().AllSatisfy(band =>
            band.Average(row => row.Second == "yes" ? 1 : 0).Should().BeApproximately(band.Average(row => row.First), 0.08));
    }

    [Fact]
    public void Absent_columns_and_wrong_kinds_are_named()
    {
        Fails.With(() => Churn.Predict(Customers(5).TakeColumns("age", "plan", "spend", "city")),
            "The model needs 'member', 'joined', but*");
        Fails.With(() => Score(("age", "old")), "The model needs numbers in column 'age', but it holds 'old', first in row 1. Give*");
        Fails.With(() => Score(("age", DateTime.UnixEpoch)), "The model needs numbers in column 'age'*'1970-01-01'*");
        Fails.With(() => Score(("joined", 45_000)), "The model needs dates in column 'joined'*'45000'*");
        Fails.With(() => Score(("plan", 2)), "The model needs categories such as * in column 'plan'*");
        Fails.With(() => Score(("member", 7)), "The model needs true or false* in column 'member'*");
    }

    [Fact]
    public void Any_damaged_field_is_refused_by_name_or_still_scores()
    {
        var root = JsonNode.Parse(Churn.ToJson());
        string[] substitutes = ["null", "\"x\"", "[]", "{}", "-1", "1e308", "true"];
        var fresh = Customers(3);
        int refused = 0;
        foreach (var node in Descendants(root).ToList())
        {
            foreach (var substitute in substitutes.Select(text => JsonNode.Parse(text) ?? JsonValue.Create("")))
            {
                node.ReplaceWith(substitute);
                var error = Record.Exception(() =>
                    TableModel.FromJson(root.ToJsonString()).Predict(fresh).ProbabilitiesOf("no")
                        .Should().OnlyContain(p => p >= 0 && p <= 1));
                substitute.ReplaceWith(node);

                (error is null or InvalidDataException or ArgumentException).Should().BeTrue($"{node.GetPath()} gave {error}");
                refused += error is InvalidDataException ? 1 : 0;
            }
        }

        refused.Should().BeGreaterThan(500);
        Fails.With<InvalidDataException>(
            () => TableModel.FromJson(Churn.ToJson().Replace("\"curve\"", "\"spline\"")), "*'terms[0].kind' is 'spline'*");

        static IEnumerable<JsonNode> Descendants(JsonNode node) => (node switch
        {
            JsonObject fields => fields.Select(field => field.Value),
            JsonArray items => items,
            _ => [],
        }).SelectMany(child => Descendants(child).Prepend(child));
    }
}

using static CvFeatureSelection.Tests.Tables.AutoRecipe.World;
using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables.Models;

/// <summary>Drift, reasons and intervals, where they meet the terms and links of the auto recipe.</summary>
public class AutoModelTests
{
    private static readonly FeatureTable Fresh = FeatureTable.FromRecords(Shop.Sales(5000, seed: 1, withTexts: true));

    private static TableModel Model => Shop.Model("Margin", withTexts: true);

    private static string[] Drift(TableModel model, FeatureTable table) =>
        [.. model.Predict(table).Warnings.Where(warning => warning.Kind == WarningKind.Drift).Select(warning => warning.Message)];

    private static FeatureTable Changed(string name, Func<double, double> change, FeatureTable table = null) =>
        (table ?? Fresh).WithColumn(Numbers(name, (table ?? Fresh)[name].Numbers.ToArray().Select(change)));

    [Theory]
    [InlineData(1)]
    [InlineData(30)]
    [InlineData(5000)]
    public void Rows_like_trainings_draw_no_warning(int size) => Enumerable.Range(0, Fresh.RowCount).Chunk(size).Take(200)
        .SelectMany(batch => Model.Predict(Fresh.TakeRows(batch)).Warnings).Should().BeEmpty();

    /// <summary>A third of the discounts are 0.1, and a sixth of the ratings are −999. Their curves pass those over.</summary>
    [Theory]
    [InlineData("Discount", double.NaN, "is empty* in 100% of the rows, against 0% in training*")]
    [InlineData("Discount", 0.1, "is 0.1 in 100% of the rows, against 3?% in training*")]
    [InlineData("Rating", -999, "is *a code for missing in 100% of the rows, against 1?% in training*")]
    public void Gaps_codes_and_numbers_with_an_effect_of_their_own_are_told_apart(string column, double cell, string finding) =>
        Drift(Model, Changed(column, _ => cell)).Should().ContainSingle().Which.Should().Match($"Column '{column}' {finding}");

    [Fact]
    public void Blanks_are_named_where_training_had_a_code() =>
        Drift(Model, Changed("Discount", discount => discount < 1 ? double.NaN : discount)).Should().ContainSingle()
            .Which.Should().Match("Column 'Discount' is empty* in 3?% of the rows, against 0%*");

    [Fact]
    public void Tags_with_another_separator_are_named()
    {
        var tags = FeatureColumn.FromText("Tags", Texts(Fresh["Tags"]).Select(list => list.Replace(';', '/')));

        Drift(Model, Fresh.WithColumn(tags)).Should().ContainSingle().Which.Should().Match("Column 'Tags' has none of the model's words*");
    }

    [Fact]
    public void Counter_that_carries_the_trend_may_go_on_but_not_in_other_units()
    {
        double[] days = [.. Enumerable.Range(1, 400).Select(day => (double)day)];
        var table = new FeatureTable(Numbers("day", days), Numbers("y", days.Zip(Normals(new(0), 400), (day, noise) => day + 9 * noise)));
        var model = TableModel.FromJson(Auto.WithTimeColumn("day").Fit(table, "y").Model.ToJson());

        Drift(model, Changed("day", day => day + 400, table)).Should().BeEmpty();
        Drift(model, Changed("day", day => 24 * (day + 400), table)).Should().ContainSingle();
    }

    [Fact]
    public void Numbers_are_known_in_single_precision_whichever_was_fitted()
    {
        static FeatureTable AsSingles(FeatureTable table) =>
            Changed("Price", price => (float)price, Changed("Discount", discount => (float)discount, table));
        var training = Fresh.TakeRows(Enumerable.Range(0, 1000)).TakeColumns("Price", "Discount", "Margin");

        foreach (var model in new[] { Model, Auto.Fit(AsSingles(training), "Margin").Model })
        {
            Shop.KindsOf(model).Should().Contain(["Values of Price", "Values of Discount"]);
            model.Predict(AsSingles(Fresh)).Values
                .Should().Equal(model.Predict(Fresh).Values, (one, other) => Math.Abs(one - other) < 1e-5);
        }
    }

    [Fact]
    public void Date_is_one_reason_though_its_hour_and_weekday_are_a_pair()
    {
        var world = new AutoRecipe.World(
            random => new DateTime(2024, 1, 1).AddHours(random.Next(24 * 100)) is var time
                ? (time, time.Hour is >= 9 and < 17 && time.DayOfWeek is not (DayOfWeek.Saturday or DayOfWeek.Sunday) ? 8 : 0)
                : default,
            rowCount: 2000);
        var model = Auto.Fit(world.Table, "y").Model;

        var reasons = model.Reasons(world.Table, count: 9)[0];

        model.Terms.OfType<PairTerm>().Should().Contain(pair => pair.Columns[0] == pair.Columns[1]);
        reasons.Select(reason => reason.Column).Should().BeEquivalentTo("x", "z");
        reasons.Sum(reason => reason.Effect).Should().BeApproximately(model.Predict(world.Table).Values[0] - model.Intercepts[0], 1e-9);
    }

    [Fact]
    public void Log_link_has_reasons_in_the_labels_units_and_intervals_that_follow_the_prediction()
    {
        static FeatureTable Houses(int count, int seed)
        {
            var random = new Random(seed);
            double[] size = Normals(random, count), view = Normals(random, count);
            var prices = Normals(random, count).Select((noise, row) => Math.Exp(5 + 0.5 * (size[row] + view[row]) + 0.2 * noise));
            return new(Numbers("size", size), Numbers("view", view), Numbers("y", prices));
        }

        var model = TableModel.FromJson(Auto.WithEstimate().Fit(Houses(1500, seed: 0), "y").Model.ToJson());
        var rows = Houses(3000, seed: 1);
        var evaluation = model.Evaluate(rows);
        var predicted = evaluation.Predictions;
        var intervals = predicted.Intervals(0.9);

        model.HasLogLink.Should().BeTrue();
        evaluation.Warnings.Should().BeEmpty();
        double withoutSize = model.Predict(Changed("size", _ => double.NaN, rows)).Values[0];
        model.Reasons(rows, count: 2)[0].Single(reason => reason.Column == "size").Effect
            .Should().BeApproximately(predicted.Values[0] - withoutSize, 1e-6);
        Enumerable.Range(0, rows.RowCount).OrderBy(row => predicted.Values[row]).Chunk(rows.RowCount / 5).Should().AllSatisfy(fifth =>
            fifth.Average(row => intervals[row].Contains(evaluation.ActualValues[row]) ? 1 : 0).Should().BeInRange(0.84, 0.96));
    }
}

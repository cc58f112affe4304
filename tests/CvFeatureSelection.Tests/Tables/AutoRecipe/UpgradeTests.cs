using System.Globalization;
using MathNet.Numerics.Distributions;
using static CvFeatureSelection.Tests.Tables.AutoRecipe.World;
using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables.AutoRecipe;

/// <summary>
/// What real tables hold: each case has a true function, which the auto recipe must find and the plain one must point to.
/// </summary>
public class UpgradeTests
{
    private static readonly string[] Fillers = ["the", "my", "order", "was", "and", "please", "again", "today", "very", "about"];
    private static readonly string[] Tags = ["hot tub", "pool", "gym", "wifi", "pets", "sauna", "garden", "garage", "balcony"];

    private static readonly Dictionary<string, World> Worlds = new()
    {
        ["hour and weekday"] = new(random =>
        {
            var time = new DateTime(1968, 3, 1).AddHours(random.Next(24 * 200));
            return (time, (time.Hour is 8 or 17 ? 8 : 0) + (time.DayOfWeek == DayOfWeek.Sunday ? -4 : 0));
        }),
        ["season"] = new(random =>
        {
            var day = new DateTime(2015, 1, 1).AddDays(random.Next(3650));
            return (day.ToString("d MMMM yyyy", CultureInfo.InvariantCulture), 3 * Math.Sin(Math.Tau * day.DayOfYear / 365));
        }),
        ["levels"] = new(random => random.Next(30) is var code ? (100 + code, 3 * Math.Sin(code * code)) : default),
        ["many categories"] =
            new(random => random.Next(150) is var code ? ($"Q{code}", 3 * Math.Sin(code * code)) : default, rowCount: 1500),
        ["code for missing"] = new(random => random.Next(10) is var n && random.Next(8) > 0 ? (n, n) : (-999, 2)),
        ["censored"] = new(random => Math.Round(10 * random.NextDouble(), 1) switch
        {
            < 2 => ("< 2", -3),
            > 8 => ("≥8", 14),
            var value => (value.ToString(CultureInfo.InvariantCulture), value),
        }),
        ["mostly zero"] =
            new(random => (random.Next(50) == 0 ? 5 + 40 * random.NextDouble() : 0) is var x ? (x, x) : default, rowCount: 2000),
        ["zero apart"] = new(random => random.Next(6) == 0 ? (0.0, 12) : 1 + 9 * random.NextDouble() is var x ? (x, x) : default),
        ["words"] = new(random =>
        {
            bool isLate = random.Next(3) == 0;
            return ($"{string.Join(' ', random.GetItems(Fillers, 6))}{(isLate ? " VERSPÄTET!" : ".")}", isLate ? 6 : 0);
        }),
        ["tags"] = new(random =>
        {
            string[] tags = [.. random.GetItems(Tags, 4).Distinct()];
            return ($"['{string.Join("', '", tags)}']", (tags.Contains("hot tub") ? 5 : 0) - (tags.Contains("pets") ? 3 : 0));
        }),
    };

    public static TheoryData<string> Situations => [.. Worlds.Keys];

    [Theory]
    [MemberData(nameof(Situations))]
    public void Auto_recipe_finds_the_true_function_and_the_saved_model_keeps_it(string situation)
    {
        var world = Worlds[situation];

        var result = Auto.Fit(world.Table, "y");

        result.SelectedColumns.Should().Equal("x", "z");
        result.Status.Should().Be(SelectionStatus.Optimal);
        world.Closeness(result.Model).Should().BeGreaterThan(0.97);
        TableModel.FromJson(result.Model.ToJson()).Predict(world.Table).Values.Should().Equal(result.Model.Predict(world.Table).Values);
        result.ToHtml().Should().Contain("How each column acts");
    }

    [Theory]
    [InlineData("hour and weekday", "the hour, weekday or season of 'x'")]
    [InlineData("levels", "each value of 'x'")]
    [InlineData("many categories", "the rarer categories of 'x'")]
    [InlineData("censored", "the limits in 'x'")]
    [InlineData("words", "the words of 'x'")]
    public void Plain_recipe_says_in_one_line_what_the_auto_recipe_would_use(string situation, string phrase) =>
        Quick.WithInteractionCheck(false).Fit(Worlds[situation].Table, "y").Warnings.Of(WarningKind.AutoRecipeAdvised)
            .Should().Be($"Try WithAutoRecipe, which can use {phrase}.");

    [Fact]
    public void Plain_recipe_says_that_its_clipping_cuts_off_the_few_large_values()
    {
        var random = new Random(5);
        double[] gains = [.. Enumerable.Range(0, 2000).Select(row => row % 50 == 0 ? Math.Exp(7 * random.NextDouble()) / 5 : 0)];
        double[] ages = Normals(random, 2000);
        var table = new FeatureTable(
            Numbers("gain", gains), Numbers("age", ages), Numbers("y", gains.Zip(ages, (gain, age) => gain + 20 * Math.Abs(age))));

        Quick.Fit(table, "y").Warnings.Of(WarningKind.AutoRecipeAdvised).Should().Contain("values of 'gain'");
    }

    [Fact]
    public void Columns_that_need_no_upgrade_get_none_and_draw_no_advice()
    {
        var table = Customers(400, "value");

        var result = Auto.Fit(table, "value");

        result.SelectedColumns.Should().Equal("age", "plan", "member");
        result.Model.Terms.Select(term => term.Kind).Should().Equal("curve", "categories", "categories");
        result.Model.ToJson().Should().Contain("\"version\": 1,");
        Quick.Fit(table, "value").Warnings.Kinds().Should().NotContain(WarningKind.AutoRecipeAdvised);
    }

    [Fact]
    public void Column_counts_once_whatever_it_is_upgraded_to()
    {
        var result = Auto.WithMaxColumns(1).Fit(Worlds["hour and weekday"].Table, "y");

        result.KeptColumns.Should().ContainSingle().Which.Terms.OfType<GridTerm>().Select(term => term.Axis.Kind)
            .Should().BeEquivalentTo([GridKind.Hours, GridKind.Weekdays]);
        var weekdays = result.Model.Terms.OfType<GridTerm>().Single(term => term.Axis.Kind == GridKind.Weekdays);
        weekdays.Axis.Nodes.Zip(weekdays.Effects[0]).MinBy(node => node.Second).First.Should().Be("Sunday");
    }

    [Fact]
    public void Trend_and_season_go_on_beyond_the_time_column()
    {
        var random = new Random(3);
        double Mean(int day) => 0.02 * day + 4 * Math.Cos(Math.Tau * day / 365.25);
        FeatureColumn Dates(IEnumerable<int> days) =>
            FeatureColumn.FromDates("when", days.Select(day => new DateTime(2020, 1, 1).AddDays(day)));
        var (past, future) = (Enumerable.Range(0, 1000), Enumerable.Range(1000, 365));
        var table = new FeatureTable(
            Dates(past),
            Numbers("noise", Normals(random, 1000)),
            Numbers("y", past.Select(Mean).Zip(Normals(random, 1000), (a, b) => a + b)));

        var model = Auto.WithTimeColumn("when").Fit(table, "y").Model;

        var later = new FeatureTable(Dates(future), Numbers("noise", Normals(random, 365)));
        Metrics.RSquared([.. future.Select(Mean)], model.Predict(later).Values).Should().BeGreaterThan(0.95);
        Auto.WithTimeColumn("when").WithExcludedColumns("when").Fit(table, "y").SelectedColumns.Should().NotContain("when");
        Auto.WithTimeColumn("when").WithEstimate().Fit(table, "y").Warnings.Kinds().Should().NotContain(WarningKind.NoBetterThanGuessing);
        Quick.WithTimeColumn("when").Fit(table, "y").Warnings.Of(WarningKind.AutoRecipeAdvised).Should().Contain("a trend that goes on");
    }

    [Theory]
    [InlineData("week", false, true)]
    [InlineData("week", true, false)]
    [InlineData("case_id", false, false)]
    [InlineData("X", false, false)]
    public void Counter_is_kept_only_for_a_trend_under_a_name_that_is_no_id(string name, bool isSorted, bool isKept)
    {
        double[] label = [.. Normals(new Random(4), 200).Select((noise, week) => week / 30.0 + noise)];
        var table = new FeatureTable(
            Numbers(name, Enumerable.Range(1, 200).Select(week => (double)week)),
            Numbers("noise", Normals(new Random(5), 200)),
            Numbers("y", isSorted ? label.Order() : label));

        Auto.Screen(table, "y").Column(name).IsCandidate.Should().Be(isKept);
    }

    [Theory]
    [InlineData(new[] { 10, 20, 30, 40 }, TableTask.Regression)]
    [InlineData(new[] { 30, 10, 40, 20 }, TableTask.Multiclass)]
    [InlineData(new[] { 3, 4, 5, 6, 7, 8 }, TableTask.Regression)]
    [InlineData(new[] { 200, 500, 404 }, TableTask.Multiclass)]
    public void Numbers_are_classes_only_if_the_columns_put_them_in_no_order(int[] codeOfStep, TableTask task)
    {
        var random = new Random(6);
        int[] steps = [.. Enumerable.Range(0, 400).Select(_ => random.Next(codeOfStep.Length))];
        var table = new FeatureTable(
            Numbers("x", steps.Select(step => step + Normal.Sample(random, 0, 0.5))),
            Numbers("noise", Normals(random, 400)),
            FeatureColumn.FromNumbers("y", steps.Select(step => codeOfStep[step])));

        Auto.Screen(table, "y").Task.Should().Be(task);
        Auto.WithTask(TableTask.Regression).Screen(table, "y").Task.Should().Be(TableTask.Regression);
        Quick.Screen(table, "y").Task.Should().Be(TableTask.Regression);
    }

    [Theory]
    [InlineData(0, 10, new[] { 99.0 }, true)]
    [InlineData(1, 5, new[] { 97.0, 98, 99 }, true)]
    [InlineData(1, 5, new[] { 9.0 }, true)]
    [InlineData(18, 80, new[] { -1.0 }, true)]
    [InlineData(18, 80, new[] { 999.9 }, true)]
    [InlineData(-40, 40, new[] { -9999.0 }, true)]
    [InlineData(0, 8, new[] { 9.0 }, false)]
    [InlineData(0, 98, new[] { 99.0 }, false)]
    [InlineData(0, 3, new[] { -1.0 }, false)]
    [InlineData(1, 4, new[] { 7.0 }, false)]
    [InlineData(-2, 2, new[] { -5.0 }, false)]
    [InlineData(0, 10, new[] { 50.0 }, false)]
    public void Numbers_are_codes_for_missing_if_they_are_spelled_so_and_lie_apart(int least, int most, double[] extras, bool areCodes)
    {
        var random = new Random(7);
        var cells = Enumerable.Range(0, 500).Select(i => i % 10 == 0 ? extras[i / 10 % extras.Length] : random.Next(least, most + 1));
        var table = Noise(500, columns: 1, seed: 8).WithColumn(Numbers("x", cells));

        var (auto, plain) = (Auto.Screen(table, "y"), Quick.Screen(table, "y"));

        (auto.Column("x").MissingCount, plain.Column("x").MissingCount).Should().Be((areCodes ? 50 : 0, 0));
        auto.Warnings.Kinds().Contains(WarningKind.MissingCodes).Should().Be(areCodes);
        plain.Warnings.Kinds().Contains(WarningKind.MissingCodes).Should().Be(areCodes);
        Auto.WithTreatment("x", ColumnTreatment.Number).Screen(table, "y").Column("x").MissingCount.Should().Be(0);
    }

    [Fact]
    public void Code_for_missing_need_not_mean_what_a_blank_does()
    {
        var world = new World(random => random.Next(12) switch { 10 => (null, -3), 11 => (99, 15), var n => (n, n) });

        world.Closeness(Auto.Fit(world.Table, "y").Model).Should().BeGreaterThan(0.99);
    }

    [Fact]
    public void Declared_missing_values_are_blanks_in_the_plain_recipe_the_label_and_new_rows()
    {
        var world = new World(random => random.Next(10) is var n && random.Next(8) > 0 ? (n, n) : (55, 2));
        var table = world.Table;
        table = table.TakeColumns("x", "z").WithColumn(Numbers("y", table["y"].Numbers.ToArray().Select((y, row) => row < 7 ? -1 : y)));

        var result = Quick.WithMissingValues("x", 55).WithMissingValues("y", -1).Fit(table, "y");

        result.Screening.UnlabelledRowCount.Should().Be(7);
        world.Closeness(result.Model).Should().BeGreaterThan(0.99);
        var predicted = result.Model.Predict(new(FeatureColumn.FromText("x", ["55.0", ""]), Numbers("z", [0, 0]))).Values;
        predicted[0].Should().Be(predicted[1]);
        Fails.With<ArgumentException>(() => Quick.WithMissingValues("plan", 9).Fit(Customers(50), "churn"), "*'plan'*not read as numbers*");
    }

    [Fact]
    public void Declared_words_work_in_the_plain_recipe()
    {
        var world = Worlds["words"];

        var result = Quick.WithTreatment("x", ColumnTreatment.Words).Fit(world.Table, "y");

        result.Screening.Column("x").Use.Should().Be(ColumnUse.Words);
        world.Closeness(result.Model).Should().BeGreaterThan(0.97);
    }

    [Fact]
    public void Ids_with_a_common_prefix_are_no_text_in_words()
    {
        var ids = FeatureColumn.FromText("customer", Enumerable.Range(0, 300).Select(row => $"CUST-{row * 37 % 1000:0000}-{row % 7}"));

        Auto.Screen(Noise(300, columns: 1, seed: 1).WithColumn(ids), "y").Column("customer").Use.Should().Be(ColumnUse.LeftOut);
    }
}

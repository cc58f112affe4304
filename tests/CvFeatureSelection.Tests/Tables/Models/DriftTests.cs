using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables.Models;

public class DriftTests
{
    private static readonly TableModel Model =
        TableModel.FromJson(Quick.WithInteractionCheck(false).WithMinColumns(6).Fit(Customers(400), "churn").Model.ToJson());

    private static readonly FeatureTable Fresh = Customers(300, seed: 1);

    private static string[] Drift(TableModel model, FeatureTable table) =>
        [.. model.Predict(table).Warnings.Where(warning => warning.Kind == WarningKind.Drift).Select(warning => warning.Message)];

    private static FeatureTable Changed(string name, Func<double, double> change) =>
        Fresh.WithColumn(Numbers(name, Fresh[name].Numbers.ToArray().Select(change)));

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(30)]
    [InlineData(1000)]
    public void Rows_like_trainings_draw_no_warning_in_batches_of_any_size(int size)
    {
        var rows = Customers(3000, seed: 2);

        var batches = Enumerable.Range(0, Math.Min(rows.RowCount, 200 * size)).Chunk(size);

        batches.SelectMany(batch => Drift(Model, rows.TakeRows(batch))).Should().BeEmpty();
    }

    [Theory]
    [InlineData("age", 12, 0)]
    [InlineData("age", 0.01, 0)]
    [InlineData("spend", 2.2, 0)]
    [InlineData("spend", 0.4, 0)]
    [InlineData("spend", -1, 0)]
    [InlineData("age", 1.8, 32)]
    public void Other_units_are_named(string column, double factor, double shift)
    {
        var predicted = Model.Predict(Changed(column, value => factor * value + shift));

        predicted.Warnings.Of(WarningKind.Drift).Should().Match($"Column '{column}' holds * in training. Check its units*");
        predicted.Warnings[0].Features.Should().Equal(Fresh.ColumnNames.ToList().IndexOf(column));
        predicted.Labels.Should().HaveCount(Fresh.RowCount);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(1000)]
    public void Other_units_show_where_most_cells_are_zero_and_the_rest_have_either_sign(double factor)
    {
        static double[] Gains(int seed) => [.. Normals(new(seed), 1000).Select((gain, row) => row % 10 == 0 ? gain : 0)];
        var model = Quick.Fit(new(Numbers("gain", Gains(0)), Numbers("y", Gains(0).Select((gain, row) => gain + row % 3))), "y").Model;

        Drift(model, new(Numbers("gain", Gains(1)))).Should().BeEmpty();
        Drift(model, new(Numbers("gain", Gains(1).Select(gain => factor * gain)))).Should().ContainSingle();
    }

    [Theory]
    [InlineData(45_000)]
    [InlineData(0.045)]
    public void One_row_tells_if_it_is_far_enough_out(double age) =>
        Drift(Model, Changed("age", _ => age).TakeRows([0])).Should().ContainSingle().Which.Should().StartWith("Column 'age'");

    [Fact]
    public void Emptied_and_zeroed_columns_are_named()
    {
        Drift(Model, Changed("age", _ => double.NaN)).Should().ContainSingle().Which.Should().Match("*'age' is empty*100%*against 0%*");
        Drift(Model, Changed("spend", _ => 0)).Should().ContainSingle().Which.Should().Match("*'spend' is 0 in 100%*");
        Drift(Model, Fresh.WithColumn(FeatureColumn.FromText("plan", new string[Fresh.RowCount]))).Should().ContainSingle();
        Drift(Model, Changed("age", _ => double.NaN).TakeRows([0])).Should().BeEmpty("one gap is no news");
    }

    [Fact]
    public void One_renamed_category_is_named()
    {
        var renamed = FeatureColumn.FromText("city", Texts(Fresh["city"]).Select(city => city == "Rome" ? "Roma" : city));

        Drift(Model, Fresh.WithColumn(renamed)).Should().ContainSingle().Which.Should().Match("Column 'city' has rare or new*renamed.");
    }

    [Fact]
    public void Later_dates_are_expected_but_not_those_of_another_age()
    {
        FeatureTable Moved(int years) => Fresh.WithColumn(FeatureColumn.FromDates(
            "joined", Enumerable.Range(0, Fresh.RowCount).Select(row => Fresh["joined"].GetDate(row)?.AddYears(years))));

        Drift(Model, Moved(5)).Should().BeEmpty();
        Drift(Model, Moved(-70)).Should().ContainSingle().Which.Should().Match("Column 'joined' holds 1950-*");
    }

    [Fact]
    public void Next_year_and_rows_of_one_kind_are_no_change_of_units()
    {
        int[] rows = [.. Enumerable.Range(0, 400)];
        var table = new FeatureTable(
            Numbers("year", rows.Select(row => 2020.0 + row % 4)),
            Numbers("count", rows.Select(row => 1.0 + row % 50)),
            Numbers("y", rows.Select(row => 1.5 * (row % 4) + row % 50)));
        var later = table.WithColumn(Numbers("year", rows.Select(_ => 2024.0))).TakeRows(rows.Where(row => row % 50 < 10));

        Drift(Quick.WithMinColumns(2).Fit(table, "y").Model, later).Should().BeEmpty();
    }

    [Fact]
    public void Model_without_a_record_predicts_the_same_and_says_that_it_did_not_check()
    {
        var older = TableModel.FromJson(Model.WithoutRecord());
        var rows = Changed("age", age => 100 * age);

        var predicted = older.Predict(rows);

        predicted.ProbabilitiesOf("yes").Should().Equal(Model.Predict(rows).ProbabilitiesOf("yes"));
        (older.Training, predicted.IsCheckedForDrift, predicted.Warnings.Count).Should().Be((null, false, 0));
        Model.Predict(rows).IsCheckedForDrift.Should().BeTrue();
        older.Evaluate(Fresh).ToString().Should().EndWith("no honest estimate to compare that with.");
    }
}

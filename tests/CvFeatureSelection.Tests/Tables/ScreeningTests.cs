using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables;

public class ScreeningTests
{
    private static double[] Read(params string[] cells)
    {
        var column = FeatureColumn.FromText("x", cells);
        return ReadingChoice.Learn(column, null, isWanted: true)
            .Should().BeAssignableTo<QuantityReading>().Which.Read(column).Values.ToArray();
    }

    private static string[] Amounts(int count) => [.. Enumerable.Range(0, count).Select(i => $"{i * 37 % 101}.5")];

    [Theory]
    [InlineData("$1,200.50|-$3|($45.00)|0", new[] { 1200.5, -3, -45, 0 })]
    [InlineData("1.234,5 €|12,5 €|1.000 €", new[] { 1234.5, 12.5, 1000 })]
    [InlineData("0,125|1,500", new[] { 0.125, 1.5 })]
    [InlineData("12%|−7.5 %| 1e2% ", new[] { 12, -7.5, 100 })]
    [InlineData("1 year|2 Years|NA", new[] { 1, 2, double.NaN })]
    [InlineData("1\u00A0234|1'000|12,34,567", new[] { 1234.0, 1000, 1234567 })]
    [InlineData("00202|?|+4", new[] { 202, double.NaN, 4 })]
    public void Numbers_are_read_as_people_write_them(string cells, double[] expected) =>
        Cultures.In("de-DE", () => Read(cells.Split('|'))).Should().Equal(expected);

    // 2024-01-01 is day 54 × 365 + 13 = 19,723, so 9 March is day 19,791.
    [Theory]
    [InlineData("2024-03-09|2024/3/9 12:00|2024-03-09T03:00:00+03:00|2024-03-09 06:00:00 UTC", new[] { 19791, 19791.5, 19791, 19791.25 })]
    [InlineData("09/03/2024|13/03/2024|2024-03-09", new[] { 19791.0, 19795, 19791 })]
    [InlineData("03/09/2024|3/13/24 6:00 PM", new[] { 19791, 19795.75 })]
    [InlineData("09.03.2024|10.03.2024", new[] { 19791.0, 19792 })]
    [InlineData("9 Mar 2024|March 9, 2024|09-Mar-24|2024-03", new[] { 19791.0, 19791, 19791, 19783 })]
    [InlineData("06:00|6:00 PM", new[] { 0.25, 0.75 })]
    public void Dates_are_read_as_days(string cells, double[] expected) =>
        Cultures.In("ar-SA", () => Read(cells.Split('|'))).Should().Equal(expected);

    [Theory]
    [InlineData("0|1|2|3+", "4 categories")]
    [InlineData("A11|A12|A14", "3 categories")]
    [InlineData("10-14|15-19|5-9", "3 categories")]
    [InlineData("1st|2nd|3rd", "3 categories")]
    [InlineData("f|n|t", "3 categories")]
    [InlineData("AA|Aa|aa", "3 categories")]
    [InlineData("EU|NA|APAC", "3 categories")]
    [InlineData("Oslo|OSLO| oslo\t|Rome|Rome|Rome|Rome|Oslo|Rome", "two values, 'Rome' and 'Oslo'")]
    [InlineData("yes|yes|Y|TRUE|no|?", "two values, 'no' and 'yes'")]
    [InlineData("M|F|F|NA", "two values, 'F' and 'M'")]
    [InlineData("ticked|", "one value, or none")]
    [InlineData("same", "constant")]
    [InlineData("|NA", "empty")]
    public void Text_is_told_apart(string cells, string reason) =>
        Quick.Screen(Around(cells.Split('|')), "y").Column("x").Reason.Should().Be(reason);

    [Fact]
    public void Stray_words_among_numbers_are_missing_and_shown()
    {
        var screening = Quick.Screen(Around([.. Amounts(50), "unknown", "12 lb", "unknown", "inf"]), "y");

        screening.Column("x").Should().BeEquivalentTo(new { Use = ColumnUse.Number, MissingCount = 4 });
        screening.Warnings.Of(WarningKind.UnreadableCells)
            .Should().Contain("'unknown', '12 lb', 'inf', first in row 51").And.Contain("4 rows");
    }

    [Fact]
    public void Ambiguous_dates_are_reported_and_can_be_overruled()
    {
        var table = Around("01/02/2024", "03/02/2024", "05/02/2024");

        var overruled = Quick.WithTreatment("x", ColumnTreatment.DayFirstDate).WithRequiredColumns("x").Fit(table, "y");

        Quick.Screen(table, "y").Warnings.Of(WarningKind.AmbiguousDates).Should().Contain("'01/02/2024', were read with the month first");
        overruled.Warnings.Kinds().Should().NotContain(WarningKind.AmbiguousDates);
        ((CurveTerm)overruled.Model.Terms[0]).Knots.Should().Equal(19_754, 19_758);
    }

    [Theory]
    [InlineData("rank", 1, true)]
    [InlineData("customer_id", 7, true)]
    [InlineData("EmployeeNumber", 7, true)]
    [InlineData("paid", 7, false)]
    [InlineData("income", 7, false)]
    public void Whole_numbers_are_ids_if_consecutive_or_so_named(string name, int step, bool isId)
    {
        var table =
            Customers(101).WithColumn(FeatureColumn.FromNumbers(name, Enumerable.Range(0, 101).Select(i => 500 + i * 37 % 101 * step)));

        Quick.Screen(table, "churn").Column(name).IsCandidate.Should().Be(!isId);
        Quick.WithTreatment(name, ColumnTreatment.Number).Screen(table, "churn").Column(name).Use.Should().Be(ColumnUse.Number);
    }

    [Fact]
    public void Counter_is_seen_although_unlabelled_rows_leave_gaps()
    {
        var table = Customers(100);
        table = table
            .WithColumn(FeatureColumn.FromText("churn", Texts(table["churn"]).Select((label, i) => i % 4 == 0 ? "NA" : label)))
            .WithColumn(FeatureColumn.FromNumbers("n", Enumerable.Range(1, 100)));

        var screening = Quick.Screen(table, "churn");

        screening.Column("n").Use.Should().Be(ColumnUse.LeftOut);
        (screening.UsedRowCount, screening.UnlabelledRowCount).Should().Be((75, 25));
        screening.Warnings.Of(WarningKind.MissingLabels).Should().Contain("25 rows");
    }

    [Fact]
    public void Copies_are_left_out_but_close_columns_are_not()
    {
        var random = new Random(4);
        var table = Customers(200);
        double[] start = [.. Normals(random, 200).Select(z => Math.Round(3000 * z, 2))];
        table = table
            .WithColumn(FeatureColumn.FromText("code", Texts(table["plan"]).Select(plan => plan[..1].ToUpperInvariant())))
            .WithColumn(FeatureColumn.FromNumbers("guest", Texts(table["member"]).Select(member => member == "True" ? 0 : 1)))
            .WithColumn(Numbers("spent", table["spend"].Numbers.ToArray().Select(spend => Math.Round(0.92 * spend, 2))))
            .WithColumn(Numbers("start", start))
            .WithColumn(Numbers("end", start.Select(day => Math.Round(day + random.NextDouble(), 2))));

        IEnumerable<string> LeftOut(TableSelector selector) =>
            selector.Screen(table, "churn").Columns.Where(column => column.Use == ColumnUse.LeftOut).Select(column => column.Name);

        LeftOut(Quick).Should().Equal("code", "guest", "spent");
        LeftOut(Quick.WithRequiredColumns("code").WithBudget(new Dictionary<string, double> { ["spend"] = 5 }, 1))
            .Should().Equal("plan", "spend", "guest");
    }

    [Theory]
    [InlineData("no|yes", TableTask.Binary, "no yes")]
    [InlineData("10|9", TableTask.Binary, "9 10")]
    [InlineData("+|-", TableTask.Binary, "- +")]
    [InlineData("ckd|ckd\t|notckd", TableTask.Binary, "ckd notckd")]
    [InlineData("b|c|a", TableTask.Multiclass, "a b c")]
    [InlineData("2|0|1", TableTask.Multiclass, "0 1 2")]
    [InlineData("3|4|5|6", TableTask.Regression, "")]
    [InlineData("$1.50|$2|$7", TableTask.Regression, "")]
    public void Task_follows_from_the_label(string cells, TableTask task, string classes)
    {
        var screening = Quick.Screen(Around(cells.Split('|')), "x");

        screening.Task.Should().Be(task);
        string.Join(" ", screening.Classes).Should().Be(classes);
    }

    [Fact]
    public void Task_and_positive_label_can_be_set()
    {
        Quick.WithTask(TableTask.Multiclass).Screen(Around("30", "4", "5"), "x").Classes.Should().Equal("4", "5", "30");
        Quick.WithTask(TableTask.Regression).Fit(Around("0", "1", "2"), "x").Model.Task.Should().Be(TableTask.Regression);
        Quick.WithPositiveLabel(false).Screen(Around("no", "yes"), "x").Classes.Should().Equal("yes", "no");
    }

    [Theory]
    [InlineData("dates", "visit", ColumnUse.Date)]
    [InlineData("numbers-with-units", "a", ColumnUse.Number)]
    [InlineData("region-na", "region", ColumnUse.Categories)]
    [InlineData("mostly-empty-column", "remark", ColumnUse.TwoValues)]
    [InlineData("two-problems", "ticket", ColumnUse.LeftOut)]
    [InlineData("four-rows", "a", ColumnUse.Number)]
    public void Awkward_files_lose_no_row(string file, string column, ColumnUse use)
    {
        var table = Case(file);

        var result = new TableSelector().Fit(table, "label");

        result.Screening.Column(column).Use.Should().Be(use);
        result.Screening.UsedRowCount.Should().Be(table.RowCount);
        result.Model.Predict(table).Labels.Should().HaveCount(table.RowCount);
    }

    [Fact]
    public void Unusable_tables_get_errors_with_the_column_and_the_cure()
    {
        var table = Customers(150);
        var named = table.WithColumn(FeatureColumn.FromText("name", Enumerable.Range(0, 150).Select(i => $"person {i}")));

        Fails.With(() => Quick.Fit(table, "Churned"), "The table has no label column 'Churned'. Its columns are 'age', *'churn'.");
        Fails.With(() => Quick.Fit(table, "joined"), "The label 'joined' holds dates. Make it a number*");
        Fails.With(() => Quick.Fit(named, "name"), "The label 'name' has more than 100 classes*");
        Fails.With(() => Quick.Fit(Around("1e-300", "2e-300", "0"), "x"), "The label 'x' runs from 0 to 2E-300*rescale it.");
        Fails.With(() => Quick.WithGroupColumn("x").Fit(Around("same"), "y"), "The group column 'x' has one value*");
        Fails.With(() => Quick.Fit(Around("same"), "x"), "The label 'x' has only one value, 'same'*");
        Fails.With(() => Quick.Fit(named.TakeColumns("name", "churn"), "churn"), "*no column to select from. 'name' is left out*");
        Fails.With(() => Quick.WithTask(TableTask.Regression).Fit(table, "plan"), "Regression needs numbers, but the label 'plan'*");
        Fails.With(() => Quick.WithTask(TableTask.Binary).Fit(table, "plan"), "A binary task needs two classes*'plan'*");
        Fails.With(() => Quick.WithPositiveLabel("si").Fit(table, "churn"), "The positive label 'si'*'no', 'yes'.");
        Fails.With(() => Quick.WithRequiredColumns("agee").Fit(table, "churn"), "The table has no required column 'agee'*");
        Fails.With(() => Quick.WithTreatment("agee", ColumnTreatment.Number).Fit(table, "churn"), "The table has no column 'agee'*");
        Fails.With(() => Quick.WithTreatment("city", ColumnTreatment.Number).Fit(table, "churn"),
            "Column 'city' was to be read as numbers*");
        Fails.With(() => Quick.WithRequiredColumns("age").WithExcludedColumns("age").Fit(table, "churn"), "*the excluded column 'age'*");
        Fails.With(() => Quick.WithRequiredColumns("age", "plan").WithMaxColumns(1).Fit(table, "churn"),
            "*2 columns are required ('age', 'plan').");
        Fails.With(() => Quick.WithMinColumns(7).Fit(table, "churn"), "*only 6 of the 6 columns*");
        Fails.With(() => Quick.WithWeightColumn("spend").Fit(table, "churn"), "The weight column 'spend' has no value in row *");
        Fails.With(() => Quick.WithTimeColumn("plan").Fit(table, "churn"), "The time column 'plan' has '*' in row 1. Give*");
        Fails.With(() => Quick.WithGroupColumn("city").WithTimeColumn("joined").Fit(table, "churn"),
            "The folds can follow one column only*");
        Fails.With(() => Quick.WithGroupColumn("churn").Fit(table, "churn"),
            "'churn' cannot be both the label column and the group column.");
    }

    [Fact]
    public void Table_past_the_limits_is_refused_before_its_matrix_is_made() => Fails.With(
        () => Quick.WithRepeats(2000).Fit(Noise(200, 401, seed: 0), "y"),
        "The table is too large: its 401 columns become 401 numbers a row, which allows 124 rows, and it has 200.*'n0'*");
}

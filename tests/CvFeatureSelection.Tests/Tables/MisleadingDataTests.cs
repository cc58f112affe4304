using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables;

/// <summary>Data on which a search ends optimal and misleads.</summary>
public class MisleadingDataTests
{
    private static readonly IFeatureSelector[] MatrixSelectors =
        [new CvSvmSelector(), new CvLsSvmSelector(), new L1SvmSelector(), new SvmRfeSelector(), new LrAicSelector(), new LrBicSelector()];

    [Theory]
    [InlineData("rare-class", WarningKind.RareClass, "Class '1' has only 4.3%*balanced class weights*")]
    [InlineData("row-counter", WarningKind.RowCounter, "*'PassengerId'*")]
    [InlineData("wild-cell", WarningKind.ExtremeValues, "*'bmi' has -999 in row 7,*")]
    [InlineData("label-copy", WarningKind.LabelLeak, "*'outcome_text'*")]
    [InlineData("oversampled-noise", WarningKind.RepeatedRows, "*repeats row*")]
    [InlineData("two-units", WarningKind.DuplicateColumns, "*'a'*'a_cm'*")]
    public void Every_matrix_selector_warns(string file, WarningKind kind, string message)
    {
        var (x, y) = Matrix(file);

        MatrixSelectors.Should().AllSatisfy(selector => selector.Fit(x, y).Warnings.Of(kind).Should().Match(message));
    }

    [Theory]
    [InlineData("Paris.")]
    [InlineData("'paris'")]
    [InlineData("Ｐａｒｉｓ")]
    [InlineData("**Paris**")]
    [InlineData("<b>Paris</b>")]
    [InlineData("\e[31mParis\e[0m")]
    public void Second_spelling_of_a_category_or_class_is_pointed_out(string spelling)
    {
        var table = Around("Paris", "Oslo", "Paris", "Oslo", spelling);

        Quick.Fit(table, "y").Warnings.Of(WarningKind.SimilarCategories).Should().Contain($"categories 'Paris' and '{spelling}'");
        Quick.Fit(table, "x").Warnings.Of(WarningKind.SimilarCategories).Should().StartWith("The label 'x' has the classes");
    }

    [Theory]
    [InlineData("A", "A+", "A-")]
    [InlineData("AA", "Aa", "aa")]
    [InlineData("<5", "5", ">5")]
    [InlineData(".5", "5", "many")]
    [InlineData("*", "**", "***")]
    [InlineData("C", "C++", "C#")]
    public void Categories_that_a_sign_or_letter_case_tells_apart_draw_no_warning(params string[] names) =>
        Quick.Fit(Around(names), "y").Warnings.Kinds().Should().NotContain(WarningKind.SimilarCategories);

    [Fact]
    public void Balanced_classes_and_excluded_columns_draw_no_warning()
    {
        var (rareX, rareY) = Matrix("rare-class");
        var (countedX, countedY) = Matrix("row-counter");

        new CvSvmSelector().WithBalancedClassWeights().Fit(rareX, rareY).Warnings.Should().BeEmpty();
        new CvSvmSelector().WithExcludedFeatures("PassengerId").Fit(countedX, countedY).Warnings.Should().BeEmpty();
    }

    [Fact]
    public void Quick_looks_at_a_matrix_miss_few_of_the_wild_cells_that_a_full_pass_finds()
    {
        int wild = 0, warned = 0;
        foreach (int seed in Enumerable.Range(0, 300))
        {
            var random = new Random(seed);
            double[] values = [.. Normals(random, 200).Select(z => seed % 2 == 0 ? z : Math.Exp(z))];
            values[random.Next(200)] = (seed % 3 - 0.5) * Math.Pow(10, 1 + 3 * random.NextDouble());
            double[][] x = [.. values.Select(value => new[] { value })];
            var data = Dataset.Read(x, [.. x.Select((_, i) => i % 2)], new Settings()).Data;

            wild += WildCells.Find(values, values.Min(), values.Max()) is null ? 0 : 1;
            warned += DataWarnings.Find(data, [0], penaltyDependsOnUnits: false)
                .Count(warning => warning.Kind == WarningKind.ExtremeValues);
        }

        wild.Should().BeInRange(150, 280);
        warned.Should().BeInRange(wild - 5, wild);
    }

    [Fact]
    public void Tall_matrix_is_checked_although_few_rows_are_read()
    {
        var random = new Random(3);
        bool[] y = [.. Enumerable.Range(0, 30_000).Select(_ => random.Next(2) == 0)];
        double[][] x = [.. y.Select((label, i) => (double[])[i + 5, .. Normals(random, 3), label ? 7 : 3])];
        x[12_345][1] = 9999;
        Array.ForEach(x, row => row[3] = Math.Round(32 - 1.8 * row[2], 3));

        var warnings = new CvLsSvmSelector().WithStandardization().WithMaxFeatures(1).Fit(x, y).Warnings;

        warnings.Select(warning => (warning.Kind, string.Join(" ", warning.Features))).Should().Equal(
            (WarningKind.LabelLeak, "4"), (WarningKind.DuplicateColumns, "2 3"), (WarningKind.RowCounter, "0"),
                (WarningKind.ExtremeValues, "1"));
        warnings.Of(WarningKind.ExtremeValues).Should().Contain("9999 in row 12345");
    }

    [Fact]
    public void Rare_class_is_found_and_the_cut_can_be_moved()
    {
        var table = Case("rare-class");

        var result = new TableSelector().Fit(table, "label");
        var moved = new TableSelector().WithBaseRateCut().Fit(table, "label");

        result.SelectedColumns.Should().Contain(["a", "b"]);
        result.Estimate.Selected.Auc.Mean.Should().BeGreaterThan(0.95);
        result.Warnings.Of(WarningKind.RareClass).Should().Contain("WithBaseRateCut");
        moved.Warnings.Should().BeEmpty();
        moved.Model.Cuts[1].Should().Be(0.043);
        moved.Estimate.Selected.BalancedAccuracy.Mean.Should().BeGreaterThan(result.Estimate.Selected.BalancedAccuracy.Mean + 0.1);
    }

    [Fact]
    public void Row_counter_is_left_out_of_the_outer_folds_too()
    {
        var result = new TableSelector().Fit(Case("row-counter"), "label");

        result.Screening.Column("PassengerId").Use.Should().Be(ColumnUse.LeftOut);
        result.Warnings.Of(WarningKind.RowCounter).Should().Contain("'PassengerId'");
        result.Estimate.SelectedByFold.SelectMany(columns => columns).Concat(result.SelectedColumns).Should().NotContain("PassengerId");
    }

    [Fact]
    public void Wild_cell_is_shown_and_its_column_kept()
    {
        var result = Quick.Fit(Case("wild-cell"), "label");

        result.KeptColumns[0].Name.Should().Be("bmi");
        result.Warnings.Of(WarningKind.ExtremeValues).Should().Contain("'bmi' has -999 in row 8,");
    }

    [Fact]
    public void Wild_cell_of_a_numeric_label_is_shown()
    {
        var table = Customers(100, "value");
        table = table.WithColumn(Numbers("value", table["value"].Numbers.ToArray().Select((value, i) => i == 41 ? 9999 : value)));

        Quick.Screen(table, "value").Warnings.Of(WarningKind.ExtremeValues).Should().StartWith("The label 'value' has 9999 in row 42,");
    }

    [Fact]
    public void Sentinel_in_more_than_a_hundredth_of_the_rows_is_clipped_too()
    {
        var random = new Random(2);
        double[] x = Normals(random, 200);
        var y = Numbers("y", x.Select(value => value + 0.3 * random.NextDouble()));

        var result = Quick.Fit(new(Numbers("x", x.Select((value, i) => i % 33 == 0 ? -999 : value)), y), "y");

        ((CurveTerm)result.Model.Terms[0]).Knots[0].Should().BeGreaterThan(-4);
    }

    [Fact]
    public void Copy_of_the_label_is_the_first_warning()
    {
        var table = Case("label-copy").WithColumn(Numbers("id", Enumerable.Range(0, 60).Select(i => (double)i)));

        var first = Quick.Fit(table, "label").Warnings[0];

        first.Kind.Should().Be(WarningKind.LabelLeak);
        first.Features.Should().Equal(4);
    }

    [Fact]
    public void Gaps_amounts_and_transforms_that_give_the_label_away_are_leaks()
    {
        var table = Customers(200);
        string[] churn = Texts(table["churn"]);
        var prices = Customers(200, "value");

        FeatureColumn[] leaks =
        [
            FeatureColumn.FromText("x", churn.Select((value, i) => value == "yes" ? $"reason {i % 3}" : null)),
            Numbers("x", churn.Select((value, i) => value == "yes" ? 10.5 + i : 0)),
            Numbers("x", churn.Select((value, i) => value == "yes" ? 10.5 + i : double.NaN)),
        ];

        leaks.Should()
            .AllSatisfy(leak => Quick.Screen(table.WithColumn(leak), "churn").Warnings.Kinds().Should().Contain(WarningKind.LabelLeak));
        Quick.Screen(prices.WithColumn(Numbers("x", prices["value"].Numbers.ToArray().Select(value => Math.Exp(-value / 3)))), "value")
            .Warnings.Kinds().Should().Equal(WarningKind.LabelLeak);
    }

    [Fact]
    public void Copies_of_rows_share_a_fold()
    {
        var table = Case("oversampled-noise");
        string Row(int i) => string.Join(",", table.Columns.Select(column => column.GetText(i)));

        var result = new TableSelector().Fit(table, "label");

        result.Warnings.Of(WarningKind.RepeatedRows).Should().StartWith("90 rows");
        result.HeldOutRows.Take(5).SelectMany(rows => rows.Select(Row).Distinct()).Should().OnlyHaveUniqueItems();
        result.Estimate.Rows.Zip(result.Estimate.FoldOfRow, (row, fold) => (Text: Row(row), fold)).Distinct()
            .Select(entry => entry.Text).Should().OnlyHaveUniqueItems();
        result.Estimate.Selected.Auc.Mean.Should().BeLessThan(0.65);
    }

    [Theory]
    [InlineData(3, 0.5)]
    [InlineData(12, 0.5)]
    [InlineData(16, 0.08)]
    public void Rows_that_repeat_by_chance_draw_no_warning(int columns, double dissent)
    {
        // Votes along party lines: the columns are far from independent.
        var random = new Random(5);
        bool[] party = [.. Enumerable.Range(0, 500).Select(_ => random.Next(2) == 0)];
        double[][] x =
            [.. party.Select(side => Enumerable.Range(0, columns).Select(_ => side ^ random.NextDouble() < dissent ? 1.0 : 0).ToArray())];
        var table =
            new FeatureTable([.. x[0].Select((_, j) => Numbers($"v{j}", x.Select(row => row[j]))), FeatureColumn.FromBooleans("y", party)]);

        x.DistinctBy(row => string.Concat(row)).Count().Should().BeLessThan(480);
        Quick.Screen(table, "y").Warnings.Should().BeEmpty();
        new CvLsSvmSelector().WithMaxFeatures(1).Fit(x, party).Warnings.Kinds().Should().NotContain(WarningKind.RepeatedRows);
    }

    [Fact]
    public void Only_the_first_of_two_units_is_selected()
    {
        var result = Quick.Fit(Case("two-units"), "label");

        result.SelectedColumns.Should().Contain("a").And.NotContain("a_cm");
        result.Screening.Column("a_cm").Reason.Should().Be("a copy of 'a' in other units");
        result.Warnings.Kinds().Should().Equal(WarningKind.DuplicateColumns);
    }

    [Fact]
    public void True_and_false_count_once_and_may_come_as_numbers()
    {
        var result = Quick.WithMaxColumns(2).Fit(Case("true-false"), "label");
        var fresh = Case("true-false-new");
        var spelled = fresh.WithColumn(FeatureColumn.FromBooleans("smoker", Texts(fresh["smoker"]).Select(cell => cell == "1")));

        result.SelectedColumns.Should().HaveCount(2).And.Contain("smoker");
        result.Model.Predict(fresh).Warnings.Should().BeEmpty();
        result.Model.Predict(fresh).Scores.Should().BeEquivalentTo(result.Model.Predict(spelled).Scores, same => same.WithStrictOrdering());
    }

    [Theory]
    [InlineData("churn")]
    [InlineData("tier")]
    [InlineData("value")]
    public void Clean_table_draws_no_warning(string label) =>
        new TableSelector().Fit(Customers(300, label), label).Warnings.Should().BeEmpty();

    [Fact]
    public void Heavy_tails_and_separating_columns_draw_no_warning()
    {
        foreach (int seed in Enumerable.Range(0, 20))
        {
            var random = new Random(seed);
            double[] size = Normals(random, 300);
            var income = Numbers("income", Normals(random, 300).Select(z => Math.Round(Math.Exp(10 + z))));
            var table = new FeatureTable(Numbers("size", size), income, FeatureColumn.FromBooleans("y", size.Select(value => value > 0)));

            Quick.Screen(table, "y").Warnings.Should().BeEmpty();
        }
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.1)]
    public void Estimate_on_pure_noise_stays_at_chance(double rate)
    {
        var results = Enumerable.Range(0, 12).Select(seed => new TableSelector().Fit(Noise(200, 8, seed, rate), "y")).ToList();

        // One table's AUC has a standard deviation of about 0.05, or 0.08 with a rare class.
        results.Average(result => result.Estimate.Selected.Auc.Mean).Should().BeApproximately(0.5, 0.05);
        results.Count(result => result.Warnings.Kinds().Intersect([WarningKind.NoBetterThanGuessing, WarningKind.EmptySubset]).Any())
            .Should().BeGreaterThanOrEqualTo(9);
    }
}

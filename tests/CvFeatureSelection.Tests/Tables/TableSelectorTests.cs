using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables;

public class TableSelectorTests
{
    private static readonly string[] Planted = ["age", "plan", "member"];

    [Theory]
    [InlineData("churn")]
    [InlineData("tier")]
    [InlineData("value")]
    public void Ranking_sizes_effects_and_model_match_naive_enumeration(string label)
    {
        var table = Customers(160, label);

        var result = Quick.WithRepeats(2).WithAlternatives(4).WithBestOfEachSize().WithColumnEffects().Fit(table, label);

        var naive = new NaiveTable(table, result);
        var ranking =
            naive.Subsets().Select(columns => (Columns: columns, Loss: naive.Loss(columns))).OrderBy(entry => entry.Loss).ToList();
        double least = ranking[0].Loss;
        (result.Status, result.Gap, result.Form).Should().Be((SelectionStatus.Optimal, 0, TableForm.Curved));
        result.CrossValidationLoss.Should().BeApproximately(least, 1e-8 * least);
        result.SelectedColumns.Should().Equal(ranking[0].Columns).And.Contain(Planted);
        result.Alternatives.Select(set => set.Columns).Should().BeEquivalentTo(
            ranking.Take(4).Select(entry => entry.Columns), same => same.WithStrictOrdering());
        result.BestOfEachSize.Select(set => set.Columns).Should().BeEquivalentTo(
            ranking.DistinctBy(entry => entry.Columns.Length).Select(entry => entry.Columns));
        result.ColumnEffects["plan"].Should().BeApproximately(naive.Loss(result.SelectedColumns.Except(["plan"])) - least, 1e-8 * least);
        var scores = result.Model.Predict(table).Scores;
        foreach (int score in Enumerable.Range(0, scores[0].Count))
        {
            scores.Select(row => row[score])
                .Should().Equal(naive.MeanScores(result.SelectedColumns, score), (a, b) => Math.Abs(a - b) < 1e-8);
        }
    }

    [Fact]
    public void Constraints_weights_and_the_price_count_whole_columns()
    {
        double[] weights = [.. Enumerable.Range(0, 160).Select(i => 100.0 + 150 * (i % 3))];
        var table = Customers(160).WithColumn(Numbers("w", weights));
        var costs = new Dictionary<string, double> { ["age"] = 0.2, ["plan"] = 0.1, ["member"] = 0.2 };

        var result = Quick.WithRepeats(1).WithWeightColumn("w").WithCompactModel().WithMaxColumns(3)
            .WithRequiredColumns("CITY").WithExcludedColumns("joined").WithBudget(costs, 0.3).Fit(table, "churn");

        var naive = new NaiveTable(table, result, weights);
        var allowed = naive.Subsets().Where(set => set.Length <= 3 && set.Contains("city") && set.Sum(costs.GetValueOrDefault) < 0.31);
        double least = allowed.Min(set => naive.Loss(set) + result.ColumnPrice * set.Length);
        result.SelectedColumns.Should().Equal("age", "plan", "city");
        result.CrossValidationLoss.Should().BeApproximately(least, 1e-8 * least);
        result.LowerBound.Should().BeApproximately(least, 1e-8 * least);
        result.ColumnPrice.Should().BeApproximately(2 * naive.Loss(naive.Subsets().Last()) / 160, 1e-6);
    }

    [Fact]
    public void Straight_model_has_no_bends_and_misses_the_U()
    {
        var table = Customers(400, "value");

        var straight = new TableSelector().WithStraightModel().WithRequiredColumns("age").Fit(table, "value");
        var curved = new TableSelector().Fit(table, "value");

        straight.Model.Terms.OfType<CurveTerm>().Should().OnlyContain(term => term.Knots.Count == 2);
        curved.Estimate.Selected.RSquared.Mean.Should().BeGreaterThan(straight.Estimate.Selected.RSquared.Mean + 0.2);
    }

    [Fact]
    public void Scale_of_the_weights_does_not_matter_and_weight_zero_deletes_a_row()
    {
        var table = Customers(200);
        double[] weights = [.. Enumerable.Range(0, 200).Select(i => (double)(i % 4))];
        var weighted = table.WithColumn(Numbers("w", weights));
        var scaled = table.WithColumn(Numbers("w", weights.Select(weight => 5000 * weight)))
            .TakeRows(Enumerable.Range(0, 200).Where(i => i % 4 > 0));

        double[] Probabilities(FeatureTable rows) =>
            Quick.WithWeightColumn("w").Fit(rows, "churn").Model.Predict(table).ProbabilitiesOf("yes");

        Probabilities(scaled).Should().Equal(Probabilities(weighted), (a, b) => Math.Abs(a - b) < 1e-7);
    }

    [Fact]
    public void Groups_stay_together_so_that_a_patient_cannot_be_recalled()
    {
        var random = new Random(8);
        int[] patient = [.. Enumerable.Range(0, 300).Select(i => i % 30)];
        var table = new FeatureTable(
            FeatureColumn.FromText("patient", patient.Select(id => $"P{id}")),
            FeatureColumn.FromText("bed", patient.Select(id => $"B{id}")),
            Numbers("noise", Normals(random, 300)),
            FeatureColumn.FromBooleans("ill", patient.Select(id => id % 2 == 0)));

        var grouped = new TableSelector().WithGroupColumn("patient").Fit(table, "ill");

        new TableSelector().Fit(table, "ill").Estimate.Selected.Auc.Mean.Should().Be(1);
        grouped.Estimate.Selected.Auc.Mean.Should().BeInRange(0.35, 0.65);
        grouped.HeldOutRows
            .Should().HaveCount(25).And.OnlyContain(rows => rows.CountBy(row => patient[row], null).All(id => id.Value == 10));
    }

    [Fact]
    public void Time_order_trains_on_earlier_rows_only()
    {
        // The relation flips at half time, so a model that has only seen the past gets the next run wrong.
        var random = new Random(9);
        int[] day = [.. Enumerable.Range(0, 300).Select(i => i * 7 % 300)];
        double[] x = Normals(random, 300);
        var table = new FeatureTable(
            FeatureColumn.FromDates("when", day.Select(days => new DateTime(2020, 1, 1).AddDays(days))),
            Numbers("x", x),
            FeatureColumn.FromBooleans("y", x.Select((value, i) => value > 0 == day[i] < 150)));

        var result = new TableSelector().WithTimeColumn("when").Fit(table, "y");

        result.HeldOutRows.SelectMany(rows => rows).Select(row => day[row]).Should().Equal(Enumerable.Range(50, 250));
        result.Estimate.Selected.Auc.Values.Take(3).Should().Equal(1, 1, 0);
    }

    [Fact]
    public void Given_folds_are_followed()
    {
        var table = Customers(120).WithColumn(FeatureColumn.FromNumbers("fold", Enumerable.Range(0, 120).Select(i => i % 4)));

        var result = new TableSelector().WithFoldColumn("fold").Fit(table, "churn");

        result.HeldOutRows.Select(rows => rows.Select(row => row % 4).Distinct().Single()).Should().Equal(0, 1, 2, 3);
        result.Estimate.FoldOfRow.Should().Equal(result.Estimate.Rows.Select(row => row % 4));
    }

    [Theory]
    [InlineData("churn")]
    [InlineData("tier")]
    [InlineData("value")]
    public void Estimate_is_what_a_fit_of_each_outer_folds_other_rows_predicts(string label)
    {
        var table = Customers(200, label);

        var estimate = new TableSelector().Fit(table, label).Estimate;

        estimate.Rows.Should().BeEquivalentTo(Enumerable.Range(0, 200));
        int[] heldOut = [.. estimate.Rows.Where((_, k) => estimate.FoldOfRow[k] == 0)];
        var training = table.TakeRows(Enumerable.Range(0, 200).Except(heldOut));
        var refit = Quick.Fit(training, label);
        var predicted = refit.Model.Predict(table.TakeRows(heldOut));
        estimate.SelectedByFold[0].Should().Equal(refit.SelectedColumns);
        estimate.Predictions.Scores.Take(40).SelectMany(row => row).Should().Equal(predicted.Scores.SelectMany(row => row));
        Planted.Should().OnlyContain(name => estimate.SelectionFrequencies[name] >= 0.8);

        var all = Quick.WithMinColumns(6).Fit(training, label).Model.Predict(table.TakeRows(heldOut));
        var truth = table[label].TakeRows(heldOut);
        double Score(TablePrediction prediction) => label switch
        {
            "churn" => Metrics.Auc(Texts(truth), prediction.ProbabilitiesOf("yes"), "yes"),
            "tier" => Metrics.Accuracy(Texts(truth), prediction.Labels),
            _ => Metrics.RSquared(truth.Numbers.ToArray(), prediction.Values),
        };
        estimate.Selected.Score.Values[0].Should().BeApproximately(Score(predicted), 1e-12);
        estimate.AllColumns.Score.Values[0].Should().BeApproximately(Score(all), 1e-9);
        estimate.Trivial.Score.Mean.Should().BeApproximately(label switch { "churn" => 0.5, "tier" => 0.35, _ => 0 }, 0.06);
    }

    [Fact]
    public void Result_depends_on_neither_threads_nor_culture_nor_the_estimate()
    {
        var table = Customers(300);

        var one = new TableSelector().WithThreads(1).Fit(table, "churn");
        var four = Cultures.In("tr-TR", () => new TableSelector().WithThreads(4).Fit(table, "churn"));

        four.Model.WithoutRecord().Should().Be(one.Model.WithoutRecord()).And.Be(Quick.Fit(table, "churn").Model.WithoutRecord());
        four.Estimate.Selected.LogLoss.Values.Should().Equal(one.Estimate.Selected.LogLoss.Values);
    }

    [Fact]
    public void Progress_starts_with_the_screening_and_speaks_of_columns()
    {
        var reports = new List<TableProgress>();

        var result = new TableSelector().WithProgress(new TableReports(reports.Add)).Fit(Customers(200), "churn");

        reports[0].Should().BeEquivalentTo(new { Stage = TableStage.Screened, result.Screening });
        reports.Select(report => report.Elapsed).Should().BeInAscendingOrder();
        reports[^1].Should().BeEquivalentTo(new { result.SelectedColumns, OuterFoldsDone = 5, OuterFoldCount = 5, Gap = 0.0 });
    }

    [Fact]
    public void Cancelling_the_estimate_keeps_the_proven_selection()
    {
        using var stop = new CancellationTokenSource();
        var progress = new TableReports(report =>
        {
            if (report.OuterFoldsDone == 2)
            {
                stop.Cancel();
            }
        });

        var result = new TableSelector().WithThreads(1).WithProgress(progress).Fit(Customers(200), "churn", stop.Token);

        (result.Status, result.Estimate.FoldCount).Should().Be((SelectionStatus.Optimal, 2));
        result.Warnings.Of(WarningKind.IncompleteEstimate).Should().Contain("2 of 5 outer folds. The fit was cancelled.");
    }

    [Fact]
    public void Fit_without_any_time_still_gives_an_allowed_model_and_says_so()
    {
        var result = new TableSelector().WithRequiredColumns("plan").WithTimeLimit(TimeSpan.Zero).Fit(Customers(200), "churn");

        (result.Status, result.Gap).Should().Be((SelectionStatus.TimeLimit, 1));
        result.SelectedColumns.Should().Equal("plan");
        result.Estimate.Should().BeNull();
        result.ToString().Should().Contain("There is no honest estimate. Time ran out").And.Contain("Not proven, since time ran out");
    }

    [Fact]
    public void Unproven_result_says_how_far_from_the_best_it_can_be()
    {
        var table = Noise(150, 40, seed: 1);
        var bounded = new TableSelector(Quick.Options with { Search = new() { WorkBudget = 30_000_000 } });

        var result = bounded.Fit(table, "y");

        result.Status.Should().Be(SelectionStatus.Unproven);
        result.Gap.Should().BeInRange(0.001, 0.999).And.BeApproximately(1 - result.LowerBound / result.CrossValidationLoss, 1e-12);
        result.Certificate.Should().Match("Not proven*by at most *%.");
    }

    [Fact]
    public void Kept_columns_come_by_importance_with_their_spread()
    {
        var table = Customers(400, "value");

        var result = Quick.WithRequiredColumns("city").Fit(table, "value");

        // The plan adds −1.2, 0 or 1.2, and membership ±0.8; age's V has a mean size of 25 / 6 / 4.
        result.KeptColumns[0].Should().Match<KeptColumn>(column => column.Name == "age" && Math.Abs(column.Importance - 1.04) < 0.12);
        result.KeptColumns.Single(column => column.Name == "plan").Importance.Should().BeApproximately(0.8, 0.1);
        result.KeptColumns.Select(column => column.Spread).Should()
            .OnlyContain(spread => spread.Counts.Sum() + spread.OtherCount + spread.MissingCount == 400);
        result.KeptColumns.Single(column => column.Name == "city").Spread.MissingCount
            .Should().Be(Texts(table["city"]).Count(city => city is null));
        result.Transform(table).ColumnNames.Should().Equal([.. result.SelectedColumns, "value"]);
    }

    [Fact]
    public void Class_of_one_row_and_a_required_constant_are_no_obstacle()
    {
        var table = Customers(120, "tier");
        table = table
            .WithColumn(FeatureColumn.FromText("tier", Texts(table["tier"]).Select((tier, i) => i == 5 ? "odd" : tier)))
            .WithColumn(Numbers("one", Enumerable.Repeat(1.0, 120)));

        var result = new TableSelector().WithRequiredColumns("one").Fit(table, "tier");

        (result.Status, result.Estimate.FoldCount).Should().Be((SelectionStatus.Optimal, 5));
        result.KeptColumns[^1].Should().BeEquivalentTo(new { Name = "one", Importance = 0.0 });
        result.Warnings.Kinds().Should().Equal(WarningKind.RareClass, WarningKind.ConstantColumn);
    }

    [Fact]
    public void Tall_table_is_dealt_once_and_recovers_the_planted_effects()
    {
        var random = new Random(10);
        int[] codes = [.. Enumerable.Range(0, 60_000).Select(_ => random.Next(-1, 3))];
        double[] effectOfCode = [4, 0, 1, 3];
        var y = Numbers("y", codes.Select(code => effectOfCode[code + 1] + random.NextDouble()));

        var result = Quick.Fit(new(FeatureColumn.WrapText("kind", codes, ["a", "b", "c"]), y), "y");

        (result.Status, result.RepeatCount).Should().Be((SelectionStatus.Optimal, 1));
        result.Model.Predict(new(FeatureColumn.FromText("kind", [null, "a", "b", "c", "new"]))).Values
            .Should().Equal([4.5, 0.5, 1.5, 3.5, 2.5], (a, b) => Math.Abs(a - b) < 0.03);
    }

    [Fact]
    public void Many_categories_are_pooled_until_a_proof_is_possible()
    {
        var random = new Random(6);
        var codes = Enumerable.Range(0, 8)
            .Select(j => FeatureColumn.FromText($"c{j}", Enumerable.Range(0, 900).Select(_ => $"v{random.Next(60)}")));

        var screening = Quick.Screen(new([.. codes, Numbers("y", Normals(random, 900))]), "y");

        // Eight columns of 48 and a pool are 392 matrix columns.
        screening.Column("c0").Reason.Should().Be("60 categories, 12 of them pooled as rare");
    }
}

using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;
using static CvFeatureSelection.Tests.Tables.Made;
using static CvFeatureSelection.Tests.Tables.Wide.Planted;

namespace CvFeatureSelection.Tests.Tables.Wide;

public class ShortlistTests
{
    [Theory]
    [InlineData(TableTask.Regression, 0.9)]
    [InlineData(TableTask.Binary, 0.9)]
    [InlineData(TableTask.Multiclass, 0.7)]
    public void True_columns_are_kept_and_only_the_shortlist_is_called_proven(TableTask task, double leastScore)
    {
        var result = Auto.WithAlternatives(2).Fit(Table(task, rows: 150), "y");

        result.SelectedColumns.Should().Contain(TrueColumns).And.HaveCountLessThanOrEqualTo(5).And.BeSubsetOf(result.Shortlist.Columns);
        (result.Shortlist.Status, result.Shortlist.Gap).Should().Be((SelectionStatus.Optimal, 0));
        (result.Status, result.LowerBound, result.Gap).Should().Be((SelectionStatus.Unproven, 0, 1));
        result.Alternatives.Should().HaveCount(2).And.OnlyContain(set => set.Status == SelectionStatus.Unproven);
        result.Certificate.Should().StartWith("Proven best of a shortlist, not of all 160 columns");
        result.SizeCurve.Select(point => point.Columns).Should().StartWith([1, 2, 3]).And.BeInAscendingOrder();
        result.SizeCurve[2].Score.Should().BeGreaterThan(leastScore).And.BeGreaterThan(result.SizeCurve[0].Score + 0.1);
    }

    [Theory]
    [InlineData(TableTask.Regression, 160)]
    [InlineData(TableTask.Binary, 450)]
    [InlineData(TableTask.Multiclass, 450)]
    public void Limit_that_allows_few_sets_gives_a_proof_over_all_columns(TableTask task, int columns)
    {
        var selector = Auto.WithMaxColumns(3).WithRepeats(1).WithVerdicts().WithTimeLimit(Timeout.InfiniteTimeSpan);

        var result = selector.Fit(Table(task, rows: 150, columns), "y");

        result.SelectedColumns.Should().BeEquivalentTo(TrueColumns);
        (result.Status, result.Gap, result.Shortlist).Should().Be((SelectionStatus.Optimal, 0, null));
        result.SizeCurve.Should().NotBeEmpty();
        result.Verdicts.Where(one => one.Verdict == Verdict.Needed && one.IsProven).Should().HaveCount(3);
    }

    [Fact]
    public void Selection_is_the_best_of_the_shortlist_by_enumeration()
    {
        var table = Table(noise: 1.5, seed: 4);
        var genes = table.Columns.SkipLast(1).Select(gene => Numbers(gene.Name, Standardised(gene.Numbers.ToArray())));
        table = new([.. genes, table["y"]]);

        var shortlisting = new TableSelector(Auto.Options with { SearchesAllColumns = false });

        var result = shortlisting.WithMinColumns(2).WithMaxColumns(2).WithRepeats(1).Fit(table, "y");

        var listed = result.Shortlist.Columns;
        var pairs = listed.SelectMany((first, k) => listed.Skip(k + 1).Select(second => new[] { first, second })).ToList();
        pairs.Count.Should().BeGreaterThan(10);
        result.SelectedColumns.Should().Equal(pairs.MinBy(pair => Loss(table, pair, result)));
        result.CrossValidationLoss.Should().BeApproximately(Loss(table, result.SelectedColumns, result), 1e-6);
    }

    [Fact]
    public void Many_columns_stand_without_a_search_or_a_claim()
    {
        var table = Diffuse();
        var selector = Auto.WithColumnEffects().WithBestOfEachSize();

        var result = selector.Fit(table, "y");

        result.SelectedColumns.Should().HaveCountGreaterThan(60).And.Equal(result.Shortlist.Columns);
        (result.Shortlist.IsSearched, result.Shortlist.Status, result.Shortlist.Gap).Should().Be((false, SelectionStatus.Unproven, 1));
        result.Certificate.Should().Match("Not proven, since held-out rows called for * columns, and the exact search takes at most 30*");
        result.Warnings.Kinds().Should().NotContain(WarningKind.Unproven);
        selector.AnalyzeSensitivity(table, result, Timeout.InfiniteTimeSpan).Should().BeNull();
    }

    [Fact]
    public void Answer_depends_neither_on_the_threads_nor_on_the_unit_of_the_label()
    {
        var table = Table(columns: 1000, rows: 50, noise: 1);
        var inOtherUnit = table.WithColumn(Numbers("y", table.Values("y").Select(value => 1e25 * (value + 3))));

        var one = Auto.Fit(table, "y");
        var other = Auto.WithThreads(3).Fit(inOtherUnit, "y");

        other.Shortlist.Columns.Should().Equal(one.Shortlist.Columns);
        other.SelectedColumns.Should().Equal(one.SelectedColumns);
    }

    [Fact]
    public void Categories_and_gaps_are_found_among_the_numbers()
    {
        const int Rows = 120;
        var random = new Random(5);
        int[] kinds = [.. Enumerable.Range(0, Rows).Select(_ => random.Next(4))];
        bool[] isGap = [.. kinds.Select(_ => random.Next(3) == 0)];
        var table = new FeatureTable(
        [
            .. Genes(random, Rows, 160).Select(gene => Numbers(gene.Name, gene.Numbers.ToArray().Select(x => x > 1.5 ? double.NaN : x))),
            FeatureColumn.FromText("kind", kinds.Select(kind => $"k{kind}")),
            Numbers("gappy", isGap.Select(gap => gap ? double.NaN : random.NextDouble())),
            Numbers("y", Normals(random, Rows).Select((noise, i) => 0.2 * noise + kinds[i] % 2 + (isGap[i] ? 1 : 0))),
        ]);

        Auto.Fit(table, "y").SelectedColumns.Should().Equal("kind", "gappy");
    }

    [Fact]
    public void Presence_stands_in_for_counts_and_survives_saving()
    {
        const int Rows = 200;
        var random = new Random(6);
        static double Count(double normal) => normal > 1.1 ? Math.Ceiling(Math.Exp(5 * normal - 5.5)) : 0;
        double[][] counts = [.. Enumerable.Range(0, 170).Select(_ => Array.ConvertAll(Normals(random, Rows), Count))];
        var label = Numbers("y", Normals(random, Rows).Select((e, i) => 0.1 * e + Math.Sign(counts[0][i]) - Math.Sign(counts[1][i])));

        var result = Auto.Fit(new([.. counts.Select((column, j) => Numbers($"w{j}", column)), label]), "y");

        result.Shortlist.UsesPresence.Should().BeTrue();
        result.SelectedColumns.Should().Equal("w0", "w1");
        var fresh = new FeatureTable(Numbers("w0", [0, 3, 5000, 0]), Numbers("w1", [0, 0, 0, 7]));
        TableModel.FromJson(result.Model.ToJson()).Predict(fresh).Values.Should().Equal([0, 1, 1, -1], (a, b) => Math.Abs(a - b) < 0.1);
    }

    [Fact]
    public void Faint_columns_of_noise_are_penalised_more_where_that_predicts_better()
    {
        var table = Diffuse(rows: 60, columns: 40);
        var faint = Enumerable.Range(0, 600).Select(j => Numbers($"f{j}", Normals(new Random(100 + j), 60).Select(x => x / 50)));

        var result = Auto.Fit(new([.. faint, .. table.Columns]), "y");

        result.Shortlist.IsParetoScaled.Should().BeTrue();
        result.SelectedColumns.Count(name => name.StartsWith('g')).Should().BeGreaterThan(15);
    }

    [Fact]
    public void Heavy_rows_decide()
    {
        var table = Table(rows: 140);
        double[] other = table.Values("g9");
        table = table.WithColumn(Numbers("y", table.Values("y").Select((value, i) => i % 2 == 0 ? value : 3 * other[i])))
            .WithColumn(Numbers("w", other.Select((_, i) => i % 2 == 0 ? 1e6 : 1e2)));

        Auto.WithWeightColumn("w").Fit(table, "y").SelectedColumns.Should().Contain(TrueColumns).And.NotContain("g9");
    }

    [Fact]
    public void Rows_of_one_group_are_held_out_together()
    {
        var random = new Random(7);
        int[] subjectOfRow = [.. Enumerable.Range(0, 90).Select(row => row / 3)];
        FeatureColumn Jittered(FeatureColumn gene) => Numbers(gene.Name, gene.Numbers.ToArray().Select(x => x + random.NextDouble() / 10));
        var table = new FeatureTable(new FeatureTable(Genes(random, 30, 160)).TakeRows(subjectOfRow).Columns.Select(Jittered))
            .WithColumn(Numbers("y", FeatureColumn.Gather<double>(Normals(random, 30), subjectOfRow)))
            .WithColumn(FeatureColumn.FromText("subject", subjectOfRow.Select(subject => $"s{subject}")));

        double BestScore(TableSelector selector) => selector.WithMaxColumns(20).Fit(table, "y").SizeCurve.Max(point => point.Score);

        BestScore(Auto.WithGroupColumn("subject")).Should().BeLessThan(0.35, "the label is noise");
        BestScore(Auto.WithExcludedColumns("subject")).Should().BeGreaterThan(0.7, "a subject's other rows give it away");
    }

    [Fact]
    public void In_time_order_only_later_rows_are_scored()
    {
        var table = Table(rows: 120).WithColumn(Numbers("day", Enumerable.Range(0, 120).Select(row => 500.0 - 3 * row)));
        var selector = Auto.WithTimeColumn("day");

        var encoded = selector.Encode(table, "y", Deadline.Never);

        encoded.Shortlisting.HeldOutScores.Rows.Should().BeEquivalentTo(Enumerable.Range(20, 100));
        selector.Fit(table, "y").SelectedColumns.Should().Contain(TrueColumns);
    }

    [Theory]
    [InlineData(0, 3, 3)]
    [InlineData(8, 100, 8)]
    [InlineData(40, 100, 40)]
    public void Required_columns_and_size_limits_hold(int least, int most, int size)
    {
        var result = Auto.WithRequiredColumns("g100").WithMinColumns(least).WithMaxColumns(most).Fit(Table(), "y");

        result.SelectedColumns.Should().Contain("g100").And.HaveCount(size);
        result.SelectedColumns.Intersect(TrueColumns).Should().HaveCount(Math.Min(3, size - 1));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    public void Budget_buys_the_cheap_true_columns_and_not_one_that_crowds_them_out(int least)
    {
        var table = Table();
        table = table.WithColumn(Numbers("dear", table.Values("y").Zip(Normals(new Random(8), 80), (value, noise) => value + noise)));
        var costs = table.ColumnNames.SkipLast(2).ToDictionary(name => name, _ => 1.0);
        costs["dear"] = 6;

        var result = Auto.WithBudget(costs, 6).WithMinColumns(least).Fit(table, "y");

        result.SelectedColumns.Should().Contain(TrueColumns).And.HaveCountGreaterThanOrEqualTo(least);
        result.SelectedColumns.Sum(name => costs[name]).Should().BeLessThanOrEqualTo(6);
    }

    [Fact]
    public void Budget_that_buys_nothing_gives_the_empty_set()
    {
        var table = Table();

        var result = Auto.WithBudget(table.ColumnNames.SkipLast(1).ToDictionary(name => name, _ => 2.0), 1).Fit(table, "y");

        result.SelectedColumns.Should().BeEmpty();
        result.Warnings.Kinds().Should().Contain(WarningKind.EmptySubset);
    }

    [Fact]
    public void Stop_among_the_paths_keeps_what_they_have_and_says_so()
    {
        using var stop = new CancellationTokenSource();
        var progress = new TableReports(report =>
        {
            if (report is { Stage: TableStage.Shortlisting, SizeTried: 3 })
            {
                stop.Cancel();
            }
        });

        var result = Auto.WithEstimate().WithProgress(progress).Fit(Table(), "y", stop.Token);

        result.SelectedColumns.Should().Equal(TrueColumns);
        (result.Status, result.Shortlist.Status).Should().Be((SelectionStatus.Cancelled, SelectionStatus.Cancelled));
        result.Certificate.Should().StartWith("Not proven, since the fit was cancelled");
    }

    [Fact]
    public void Other_rows_choose_again_from_all_columns()
    {
        var table = Table(rows: 160, columns: 200);
        double[] other = table.Values("g150");
        table = table.WithColumn(Numbers("y", table.Values("y").Select((value, i) => i < 140 ? value : other[i])));
        var shortlisting = Auto.WithMaxColumns(3).Encode(table, "y", Deadline.Never).Shortlisting;

        string[][] chosen = shortlisting.Reselect([[.. Enumerable.Range(0, 70)], [.. Enumerable.Range(140, 20)]], 1, Deadline.Never);

        chosen[0].Should().BeEquivalentTo(TrueColumns);
        chosen[1][0].Should().Be("g150");
    }

    [Fact]
    public void Plain_recipe_has_no_shortlist_and_names_the_auto_one()
    {
        var selector = new TableSelector(Quick.Options with { Search = new() { WorkBudget = 1 } });

        var result = selector.WithRepeats(1).WithInteractionCheck(false).Fit(Table(rows: 20, columns: 450), "y");

        (result.Shortlist, result.SizeCurve.Count).Should().Be((null, 0));
        result.Warnings.Of(WarningKind.TooFewRows).Should().Contain("WithAutoRecipe");
    }

    [Fact]
    public void One_column_past_the_limit_is_refused()
    {
        var column = Numbers("y", [1, 2, 3, 5]);
        var table = new FeatureTable([column, .. Enumerable.Range(0, 100_001).Select(j => column.WithName($"c{j}"))]);

        FluentActions.Invoking(() => Auto.Fit(table, "y")).Should().Throw<ArgumentException>()
            .WithMessage("The table has 100,001 columns to select from, and the limit is 100,000.*");
    }

    private static IEnumerable<double> Standardised(double[] values)
    {
        var (mean, deviation) = (values.Mean(), values.PopulationStandardDeviation());
        return values.Select(value => (value - mean) / deviation);
    }

    /// <summary>The squared loss of ridge regression on the result's folds, at its γ.</summary>
    private static double Loss(FeatureTable table, IEnumerable<string> columns, TableSelectionResult result)
    {
        var x = Matrix<double>.Build.DenseOfColumnArrays([[.. Enumerable.Repeat(1.0, table.RowCount)], .. columns.Select(table.Values)]);
        var y = Vector<double>.Build.Dense(table.Values("y"));
        var ridge = Matrix<double>.Build.DenseDiagonal(x.ColumnCount, x.ColumnCount, j => j == 0 ? 0 : 1 / result.Gamma);
        return result.HeldOutRows.Sum(heldOut =>
        {
            var training = x.MapIndexed((row, _, value) => heldOut.Contains(row) ? 0 : value);
            var misses = y - x * (training.TransposeThisAndMultiply(x) + ridge).Solve(training.TransposeThisAndMultiply(y));
            return heldOut.Sum(row => misses[row] * misses[row]);
        });
    }
}

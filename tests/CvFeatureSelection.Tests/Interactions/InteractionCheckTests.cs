using CvFeatureSelection.Tests.Tables;
using static CvFeatureSelection.TestSupport.InteractingTables;

namespace CvFeatureSelection.Tests.Interactions;

/// <summary>The default check, which shares its search and its guards with the option.</summary>
public class InteractionCheckTests
{
    [Fact]
    public void Columns_that_matter_only_together_draw_a_warning_and_change_nothing_else()
    {
        var table = Made.Case("only-together");

        var result = Made.Quick.Fit(table, "label");
        var without = Made.Quick.WithInteractionCheck(false).Fit(table, "label");

        result.Warnings.Of(WarningKind.Interactions).Should().ContainAll("'a' and 'b'", "AUC", "WithInteractions");
        result.Warnings.Single(warning => warning.Kind == WarningKind.Interactions).Features.Should().Equal(0, 1);
        result.Interactions.Outcome.Should().Be(InteractionOutcome.Found);
        result.Interactions.Score.Should().BeGreaterThan(0.9);
        result.Status.Should().Be(SelectionStatus.Optimal);
        result.Model.ToJson().Should().Be(without.Model.ToJson());
        without.Interactions.Should().BeNull();
        without.Warnings.Kinds().Should().NotContain(WarningKind.Interactions);
    }

    [Fact]
    public void Heat_map_shows_the_share_of_the_class_that_the_additive_model_misses()
    {
        var pair = Made.Quick.Fit(Product(1200, seed: 3, columns: 3), "y").Interactions.Pairs[0];

        (pair.First, pair.Second, pair.Class).Should().Be(("x0", "x1", "True"));
        pair.RowCounts.Select(line => line.Sum()).Should().Equal(300, 300, 300, 300);

        // The class has a share of 0.95 where the signs agree and of 0.05 elsewhere, against a prediction of a half.
        pair.Effects[0][0].Should().BeApproximately(0.45, 0.1);
        pair.Effects[0][3].Should().BeApproximately(-0.45, 0.1);
    }

    [Fact]
    public void Parity_of_three_flags_is_found_among_many_though_no_pair_shows_it()
    {
        var found = Made.Quick.WithMaxColumns(3).Fit(Parity(500, seed: 1, columns: 30), "y").Interactions;

        found.Columns.Should().Equal("x0", "x1", "x2");
        found.Pairs.Should().BeEmpty();
    }

    [Fact]
    public void Table_of_a_few_flags_is_checked_though_all_its_rows_repeat()
    {
        var table = Of(300, columns: 3, seed: 0, random => random.Next(2), (x, _) => x[0] != x[1]);

        Made.Quick.Fit(table, "y").Interactions.Columns.Should().Equal("x0", "x1");
    }

    [Fact]
    public void Additive_tables_and_noise_draw_no_warning()
    {
        var outcomes = Enumerable.Range(10, 10).Select(seed => Made.Quick.Fit(Additive(seed), "y").Interactions.Outcome);

        outcomes.Should().AllBeEquivalentTo(InteractionOutcome.NoneFound);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Curve_that_the_additive_model_cannot_follow_is_no_interaction(bool straight)
    {
        var table = Of(600, columns: 3, seed: 0, Gaussian, (x, random) => Math.Sin(4 * x[0]) + x[1] * x[1] + 0.1 * Gaussian(random));

        Made.Quick.WithStraightModel(straight).Fit(table, "y").Interactions.Outcome.Should().Be(InteractionOutcome.NoneFound);
    }

    [Fact]
    public void Kernel_cannot_recall_a_rows_group()
    {
        // Each of 40 patients has a label of noise, and ten visits that look alike.
        var random = new Random(0);
        var patients = Of(40, columns: 4, seed: 0, Gaussian, (_, draws) => Gaussian(draws));
        int[] patientOfVisit = [.. Enumerable.Range(0, 400).Select(visit => visit / 10)];
        var visits = new FeatureTable(patients.TakeRows(patientOfVisit).Columns
            .Select(column => Made.Numbers(column.Name, column.Numbers.ToArray().Select(value => value + 0.05 * Gaussian(random)))));
        var named = new FeatureTable([.. visits.Columns, Made.Numbers("patient", patientOfVisit.Select(patient => (double)patient))]);

        Made.Quick.Fit(visits, "y").Interactions.Outcome.Should().Be(InteractionOutcome.Found);
        Made.Quick.WithGroupColumn("patient").Fit(named, "y").Interactions.Outcome.Should().Be(InteractionOutcome.NoneFound);
    }

    [Fact]
    public void Kernel_cannot_see_the_future()
    {
        // The columns and the label are unrelated random walks, so a row's neighbours in time give its label away.
        var random = new Random(1);
        FeatureColumn Walk(string name)
        {
            double[] steps = Made.Normals(random, 400);
            return Made.Numbers(name, steps.Select((_, time) => steps.Take(time + 1).Sum()));
        }

        var walks = new FeatureTable(Walk("a"), Walk("b"), Walk("c"), Walk("y"));
        var dated = new FeatureTable([.. walks.Columns, Made.Numbers("day", Enumerable.Range(0, 400).Select(day => (double)day))]);

        Made.Quick.Fit(walks, "y").Interactions.Outcome.Should().Be(InteractionOutcome.Found);
        Made.Quick.WithTimeColumn("day").Fit(dated, "y").Interactions.Outcome.Should().Be(InteractionOutcome.NoneFound);
    }

    [Fact]
    public void Kernel_cannot_recall_a_copy_even_across_given_folds()
    {
        var twice = Made.Noise(100, columns: 4, seed: 0).TakeRows(Enumerable.Range(0, 200).Select(row => row / 2));
        var parted = new FeatureTable([.. twice.Columns, Made.Numbers("fold", Enumerable.Range(0, 200).Select(row => row % 5.0))]);

        Made.Quick.Fit(twice, "y").Interactions.Outcome.Should().Be(InteractionOutcome.NoneFound);
        Made.Quick.WithFoldColumn("fold").Fit(parted, "y").Interactions.Outcome.Should().Be(InteractionOutcome.Skipped);
    }

    [Fact]
    public void Interaction_among_rows_of_little_weight_does_not_count()
    {
        var table = Of(600, columns: 3, seed: 0, Gaussian, (x, random) => (x[2] > 0 ? 3 * x[0] * x[1] : x[0]) + Gaussian(random));
        var weights = Made.Numbers("weight", table["x2"].Numbers.ToArray().Select(value => value > 0 ? 1e-4 : 1));

        Made.Quick.Fit(table, "y").Interactions.Outcome.Should().Be(InteractionOutcome.Found);
        Made.Quick.WithWeightColumn("weight").Fit(new([.. table.Columns, weights]), "y").Interactions.Columns.Should().BeEmpty();
    }

    [Fact]
    public void Scan_of_a_wide_table_says_what_it_skipped()
    {
        var result = Made.Quick.WithMaxColumns(2).WithRequiredColumns("x2", "x502").Fit(Parity(60, seed: 0, columns: 503), "y");

        result.Interactions.SkippedColumns.Should().Equal("x499", "x500", "x501");
        result.Interactions.Summary.Should().Contain("skipped 'x499', 'x500' and 'x501'");
    }
}

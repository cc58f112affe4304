using CsCheck;
using MathNet.Numerics.Distributions;
using static CvFeatureSelection.Tests.Tables.AutoRecipe.World;
using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables.AutoRecipe;

/// <summary>Links, pairs and monotone effects, through the public surface.</summary>
public class FinalFitTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Effects_that_multiply_get_a_log_link_and_no_negative_prediction(bool areCounts)
    {
        static double Mean(double a, double b) => Math.Exp(0.5 + 1.2 * a - 0.8 * b);
        var table = OfTwo(
            800, (a, b, random) => areCounts ? Poisson.Sample(random, Mean(a, b)) : Mean(a, b) * LogNormal.Sample(random, 0, 0.1));

        var result = Auto.Fit(table, "y");

        (result.Link, result.Model.HasLogLink).Should().Be((TableLink.Log, true));
        Predict(result.Model, (0, 0), (1, -1), (-1, 1))
            .Should().Equal([Mean(0, 0), Mean(1, -1), Mean(-1, 1)], (x, y) => Math.Abs(x / y - 1) < 0.2);
        Predict(result.Model, (1e6, -1e6))[0].Should().BeLessThan(2 * table["y"].Numbers.ToArray().Max());
        Quick.Fit(table, "y").Warnings.Of(WarningKind.AutoRecipeAdvised).Should().Contain("a log link");
        Auto.WithLink(TableLink.Identity).Fit(table, "y").Link.Should().Be(TableLink.Identity);
    }

    [Fact]
    public void Logistic_link_gives_the_true_probabilities()
    {
        static double Chance(double a, double b) => 1 / (1 + Math.Exp(-2 * a + b));
        var table = OfTwo(3000, (a, b, random) => random.NextDouble() < Chance(a, b) ? 1 : 0);

        var model = Auto.WithLink(TableLink.Logistic).Fit(table, "y").Model;

        Predict(model, (0, 0), (1, 0), (-1, 1))
            .Should().Equal([Chance(0, 0), Chance(1, 0), Chance(-1, 1)], (x, y) => Math.Abs(x - y) < 0.04);
    }

    [Fact]
    public void Pair_is_found_drawn_and_can_be_forbidden()
    {
        var table = OfTwo(500, (a, b, random) => a + b + 2 * a * b + Normal.Sample(random, 0, 0.3));

        var result = Auto.WithInteractionCheck().Fit(table, "y");

        var pair = result.Pairs.Should().ContainSingle().Subject;
        pair.Term.Columns.Should().BeEquivalentTo("a", "b");
        pair.RowCounts.Sum(line => line.Sum()).Should().Be(500);
        Predict(result.Model, (1, 1), (1, -1), (-1, -1)).Should().Equal([4, -2, 0], (x, y) => Math.Abs(x - y) < 0.3);
        result.Warnings.Kinds().Should().NotContain(WarningKind.Interactions);
        result.ToHtml().Should().Contain("Pairs that act together").And.Contain("class=\"heat");
        var without = Auto.WithPairs(false).WithInteractionCheck().Fit(table, "y");
        without.Pairs.Should().BeEmpty();
        without.Warnings.Kinds().Should().Contain(WarningKind.Interactions);
    }

    [Fact]
    public void Gaussian_term_comes_on_top_only_where_it_helps_further()
    {
        var plain = OfTwo(300, (a, b, random) => a + b + 2 * a * b + Normal.Sample(random, 0, 0.3));
        var random = new Random(2);
        double[][] x = [Normals(random, 300), Normals(random, 300), Normals(random, 300)];
        var y = x[0].Select((a, i) => 3 * Math.Sign(a * x[1][i]) + x[2][i] + Normal.Sample(random, 0, 0.3));
        var hidden = new FeatureTable(Numbers("a", x[0]), Numbers("b", x[1]), Numbers("c", x[2]), Numbers("y", y));

        var result = Auto.WithInteractions().WithMaxColumns(3).WithIncreasing("c").WithPairs(false).Fit(hidden, "y");

        Auto.WithInteractions().Fit(plain, "y").Interactions.Outcome.Should().Be(InteractionOutcome.NoneFound);
        result.Model.Terms.OfType<InteractionTerm>().Should().ContainSingle().Which.Columns.Should().Equal("a", "b");
        var corners = new FeatureTable(Numbers("a", [1, 1, 1]), Numbers("b", [1, -1, -1]), Numbers("c", [0, 0, 1]));
        TableModel.FromJson(result.Model.ToJson()).Predict(corners).Values.Should().Equal([3, -3, -2], (p, q) => Math.Abs(p - q) < 1);
    }

    [Fact]
    public void Monotone_column_never_moves_a_prediction_against_its_direction()
    {
        var cases = Gen.Select(Gen.Int, Gen.Bool, Gen.OneOf("number", "count", "class"), Gen.Double[0.5, 4]);
        cases.Sample(
            (seed, increases, kind, frequency) =>
            {
                double Latent(double a, double b) => Math.Sin(frequency * a) + 0.3 * a + b * (1 + 0.5 * a);
                var table = OfTwo(200, seed: seed, label: (a, b, random) => kind switch
                {
                    "number" => Latent(a, b) + Normal.Sample(random, 0, 0.3),
                    "count" => Math.Exp(0.5 * Latent(a, b)) * random.NextDouble(),
                    _ => Latent(a, b) + Normal.Sample(random, 0, 0.5) > 0 ? 1 : 0,
                });
                var selector = Auto.WithRequiredColumns("a", "b");

                var result = (increases ? selector.WithIncreasing("a") : selector.WithDecreasing("a")).Fit(table, "y");

                result.Pairs.Should().BeEmpty();
                foreach (double b in new[] { -2, 0, 2, double.NaN })
                {
                    double[] along = Predict(result.Model, [.. Enumerable.Range(-60, 121).Select(step => (step / 10.0, b))]);
                    along.Zip(along.Skip(1), (before, after) => increases ? after - before : before - after)
                        .Min().Should().BeGreaterThan(-1e-12);
                }
            },
            iter: 25,
            threads: 1);
    }

    [Fact]
    public void Monotone_fit_keeps_the_part_of_a_curve_that_runs_its_way()
    {
        var table = OfTwo(1000, (a, b, random) => Math.Abs(a) + b + Normal.Sample(random, 0, 0.1));

        double[] along = Predict(Auto.WithIncreasing("a").Fit(table, "y").Model, (-2, 0), (0, 0), (1, 0), (2, 0));

        (along[1] - along[0]).Should().BeApproximately(0, 1e-9);
        (along[3] - along[2]).Should().BeApproximately(1, 0.15);
    }

    [Fact]
    public void Direction_against_the_data_leaves_a_flat_effect_and_a_warning()
    {
        var result = Auto.WithDecreasing("a").Fit(OfTwo(200, (a, b, random) => a + b + Normal.Sample(random, 0, 0.3)), "y");

        result.KeptColumns.Single(column => column.Name == "a").Importance.Should().Be(0);
        result.Warnings.Of(WarningKind.ReversedEffect).Should().Contain("'a'").And.Contain("flat");
    }

    [Fact]
    public void Stop_leaves_a_model_that_says_so_and_still_has_its_direction_and_link()
    {
        var table = OfTwo(300, (a, b, random) => Math.Exp(Math.Cos(2 * a) + b) * random.NextDouble());
        using var stop = new CancellationTokenSource();
        var atRefit = new TableReports(report => (report.Stage == TableStage.Refitting ? stop : null)?.Cancel());

        var result = Auto.WithIncreasing("a").WithRequiredColumns("a").WithLink(TableLink.Log)
            .WithProgress(atRefit).Fit(table, "y", stop.Token);

        result.Link.Should().Be(TableLink.Log);
        Predict(result.Model, (-1, 0), (0, 0), (1, 0), (2, 0)).Should().BeInAscendingOrder();
        result.Warnings.Of(WarningKind.NotConverged).Should().Contain("final fit was stopped");
    }

    [Fact]
    public void Options_that_the_final_fit_cannot_honour_are_refused_with_their_cause()
    {
        static void Refuses(TableSelector selector, string label, string message) =>
            Fails.With<ArgumentException>(() => selector.Screen(Customers(60, label), label), message);

        Refuses(Quick.WithLink(TableLink.Log), "value", "*WithLink*WithAutoRecipe*");
        Refuses(Quick.WithPairs(false), "value", "*WithPairs*WithAutoRecipe*");
        Refuses(Quick.WithIncreasing("age"), "value", "*WithIncreasing*WithAutoRecipe*");
        Refuses(Auto.WithLink(TableLink.Log), "value", "*log link*'value'*is -*in row *");
        Refuses(Auto.WithLink(TableLink.Log), "churn", "*log link*'churn'*Binary*");
        Refuses(Auto.WithIncreasing("plan"), "value", "*'plan'*increasing*3 categories*");
        Refuses(Auto.WithDecreasing("age"), "tier", "*'age'*decreasing*'tier'*no order*");
        Refuses(Auto.WithIncreasing("age").WithDecreasing("AGE"), "value", "*'age'*both*");
        Refuses(Auto.WithIncreasing("value"), "value", "*direction*label*");
        Refuses(Auto.WithIncreasing("height"), "value", "*'height'*");
    }

    [Fact]
    public void Weights_decide_which_rows_the_final_fit_follows()
    {
        var random = new Random(3);
        double[] a = Normals(random, 600);
        var table = new FeatureTable(
            Numbers("a", a),
            Numbers("b", Normals(random, 600)),
            Numbers("w", a.Select((_, row) => row % 2 == 0 ? 9e6 : 1e6)),
            Numbers("y", a.Select((value, row) => (row % 2 == 0 ? 2 : -2) * value + Normal.Sample(random, 0, 0.1))));

        double[] along = Predict(Auto.WithWeightColumn("w").WithStraightModel().WithPairs(false).Fit(table, "y").Model, (0, 0), (1, 0));

        (along[1] - along[0]).Should().BeApproximately(0.9 * 2 - 0.1 * 2, 0.1);
    }

    [Fact]
    public void Model_does_not_depend_on_the_threads()
    {
        var table = Customers(4000, "tier");

        Auto.WithThreads(3).Fit(table, "tier").Model.WithoutRecord().Should().Be(Auto.Fit(table, "tier").Model.WithoutRecord());
    }

    [Fact]
    public void Estimate_repeats_the_final_fit_also_for_all_columns()
    {
        var estimate = Auto.WithEstimate()
            .Fit(OfTwo(300, (a, b, random) => a + b + 2 * a * b + Normal.Sample(random, 0, 0.3)), "y").Estimate;

        estimate.Selected.RSquared.Mean.Should().BeGreaterThan(0.9);
        estimate.AllColumns.RSquared.Mean.Should().BeGreaterThan(0.9);
    }

    [Fact]
    public void Estimate_stays_at_chance_on_noise_of_every_kind()
    {
        double[] scores = [.. Enumerable.Range(0, 8).Select(seed =>
        {
            var random = new Random(seed);
            var table = Customers(200, seed: seed).TakeColumns("age", "plan", "spend", "joined")
                .WithColumn(Numbers("code", Enumerable.Range(0, 200).Select(_ => (double)random.Next(30))))
                .WithColumn(FeatureColumn.FromBooleans("y", Enumerable.Range(0, 200).Select(_ => random.Next(2) == 0)));
            return Auto.WithMinColumns(3).WithEstimate().Fit(table, "y").Estimate.Selected.Auc.Mean;
        })];

        // One table's AUC has a standard error near 0.05.
        scores.Average().Should().BeApproximately(0.5, 0.05);
    }

    private static FeatureTable OfTwo(int count, Func<double, double, Random, double> label, int seed = 1)
    {
        var random = new Random(seed);
        double[] a = Normals(random, count), b = Normals(random, count);
        return new(Numbers("a", a), Numbers("b", b), Numbers("y", [.. a.Zip(b, (first, second) => label(first, second, random))]));
    }

    /// <summary>The numbers, or the positive class's probabilities, from the saved model.</summary>
    private static double[] Predict(TableModel model, params (double A, double B)[] rows)
    {
        var table = new FeatureTable(Numbers("a", rows.Select(row => row.A)), Numbers("b", rows.Select(row => row.B)));
        var predicted = TableModel.FromJson(model.ToJson()).Predict(table);
        return model.Task == TableTask.Binary ? predicted.ProbabilitiesOf(model.Classes[1]) : [.. predicted.Values];
    }
}

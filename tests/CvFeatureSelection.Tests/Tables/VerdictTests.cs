using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables;

public class VerdictTests
{
    private static TableSelector Judging => Quick.WithVerdicts().WithInteractionCheck(false).WithRepeats(1).WithStraightModel();

    [Theory]
    [InlineData("value")]
    [InlineData("churn")]
    [InlineData("tier")]
    public void Each_kind_of_column_gets_its_verdict(string label)
    {
        var result = Judging.WithCompactModel().WithRequiredColumns("noise").Fit(Planted(label), label);

        var kept = result.Verdicts.Single(one => one.Name is "twin" or "other twin" && one.Verdict == Verdict.Replaceable);
        var spare = Of(result, kept.Name == "twin" ? "other twin" : "twin");
        result.Verdicts.Select(one => one.Name)
            .Should().Equal("id", "alone", "twin", "other twin", "part", "rest", "whole", "noise", "chaff");
        (Of(result, "alone").Verdict, Of(result, "alone").IsProven, Of(result, "alone").Frequency).Should().Be((Verdict.Needed, true, 1));
        kept.StandIns.Should().Equal(spare.Name);
        kept.SharedWith.Should().Equal(spare.Name);
        (kept.IsProven, kept.Frequency < 1, kept.SharedFrequency).Should().Be((true, true, 1));
        spare.Verdict.Should().Be(Verdict.Redundant);
        Of(result, "whole").StandIns.Should().Equal("part", "rest");
        Of(result, "noise").Verdict.Should().Be(Verdict.Tentative);
        Of(result, "chaff").Verdict.Should().Be(result.SelectedColumns.Contains("chaff") ? Verdict.Tentative : Verdict.NoEvidence);
        (Of(result, "id").Verdict, Of(result, "id").PValue).Should().Be((Verdict.Screened, double.NaN));
        result.ResampleCount.Should().Be(50);
        result.Warnings.Kinds().Should().NotContain(WarningKind.UnstableChoice);
    }

    [Theory]
    [InlineData("value", 9, true)]
    [InlineData("churn", 3, false)]
    [InlineData("tier", 4, true)]
    public void Needed_columns_and_stand_ins_agree_with_enumeration(string label, int most, bool isCompact)
    {
        var table = Planted(label, seed: most);

        var result = Judging.WithMaxColumns(most).WithCompactModel(isCompact).Fit(table, label);

        var naive = new NaiveTable(table, result);
        double Criterion(string[] set) => naive.Loss(set) + result.ColumnPrice * set.Length;
        var allowed = naive.Subsets().Where(set => set.Length <= most).ToDictionary(set => set, Criterion);
        string[] selected = [.. result.SelectedColumns];
        var confirmed = result.Verdicts.Where(one => one.Verdict <= Verdict.Replaceable).ToList();
        confirmed.Should().HaveCountGreaterThan(1).And.OnlyContain(one => one.IsProven);
        foreach (var column in confirmed)
        {
            double without = Criterion([.. selected.Except([column.Name])]);
            double cutoff = without - 0.8 * (without - Criterion(selected));
            var replacements = allowed.Where(set => !set.Key.Contains(column.Name) && set.Value <= cutoff).Select(set => set.Key).ToList();
            (replacements.Count > 0).Should().Be(column.Verdict == Verdict.Replaceable);
            replacements.Exists(set => set.Except(selected).SequenceEqual(column.StandIns)).Should().Be(replacements.Count > 0);
        }
    }

    [Fact]
    public void Verdicts_change_nothing_and_do_not_depend_on_the_threads()
    {
        var table = Planted("churn");

        var judged = Judging.Fit(table, "churn");
        var plain = Judging.WithVerdicts(false).Fit(table, "churn");

        plain.Verdicts.Should().BeEmpty();
        (judged.CrossValidationLoss, judged.Status).Should().Be((plain.CrossValidationLoss, plain.Status));
        Judging.WithThreads(3).Fit(table, "churn").Verdicts
            .Should().BeEquivalentTo(judged.Verdicts, same => same.ComparingByMembers<ColumnVerdict>());
        Quick.WithAutoRecipe().Fit(table, "churn").Verdicts.Should().HaveCount(9);
    }

    [Fact]
    public void P_value_is_that_of_the_weaker_score_test()
    {
        var random = new Random(2);
        double[] x = [.. Enumerable.Range(0, 200).Select(_ => (double)random.Next(2))];
        double[] y = [.. x.Zip(Normals(random, 200), (flag, noise) => 0.5 * flag + noise)];

        double found = Of(Judging.Fit(new(Numbers("x", x), Numbers("y", y)), "y"), "x").PValue;

        double[] scores = [.. x.Zip(y, (a, b) => (a - x.Average()) * (b - y.Average()))];
        double plain = 199 * Math.Pow(Correlation.Pearson(x, y), 2), sandwich = Math.Pow(scores.Sum(), 2) / scores.Sum(u => u * u);
        found.Should().BeApproximately(1 - ChiSquared.CDF(1, Math.Min(plain, sandwich)), 1e-4 * found);
    }

    [Fact]
    public void Column_that_a_limit_shuts_out_has_no_room_unless_it_is_noise()
    {
        var table = Planted("value");
        var costs = new Dictionary<string, double> { ["alone"] = 2, ["chaff"] = 2 };

        var bySize = Judging.WithMaxColumns(1).Fit(table, "value");
        var byCost = Judging.WithBudget(costs, 1).Fit(table, "value");

        bySize.Verdicts.Count(one => one.Verdict == Verdict.NoRoom).Should().BeGreaterThan(1);
        byCost.Verdicts.Where(one => one.Verdict == Verdict.NoRoom).Select(one => one.Name).Should().Equal("alone");
        Of(bySize, "chaff").Verdict.Should().Be(Verdict.NoEvidence);
    }

    [Theory]
    [InlineData("groups")]
    [InlineData("time")]
    [InlineData("weights")]
    public void Related_rows_do_not_make_noise_seem_real(string relation)
    {
        int Confirmed(bool isTold) => Enumerable.Range(0, 4).Sum(seed =>
        {
            // Each run of rows repeats one row with a little noise. With weights, only the first of a run counts.
            var random = new MathNet.Numerics.Random.MersenneTwister(seed);
            int[] rows = [.. Enumerable.Range(0, 600)];
            const int Run = 20;
            FeatureColumn Runs(string name)
            {
                double[] levels = Normals(random, rows.Length);
                return Numbers(name, Normals(random, rows.Length).Select((noise, row) => levels[row / Run] + 0.1 * noise));
            }

            var keys = relation switch
            {
                "groups" => rows.Select(row => (double)(row / Run)),
                "time" => rows.Select(row => (double)row),
                _ => rows.Select(row => row % Run == 0 ? 1 : 1e-6),
            };
            var selector = relation switch
            {
                _ when !isTold => Judging.WithExcludedColumns("key"),
                "groups" => Judging.WithGroupColumn("key"),
                "time" => Judging.WithTimeColumn("key"),
                _ => Judging.WithWeightColumn("key"),
            };
            var result = selector.Fit(new([.. "abcdef".Select(name => Runs($"{name}")), Numbers("key", keys), Runs("y")]), "y");
            result.ResampleCount.Should().Be(50);
            return result.Verdicts.Count(one => one.Verdict is Verdict.Needed or Verdict.Replaceable or Verdict.Redundant);
        });

        Confirmed(isTold: false).Should().BeGreaterThan(5);
        Confirmed(isTold: true).Should().BeLessThan(2);
    }

    [Fact]
    public void Noise_that_fits_a_few_rows_closely_is_not_confirmed_and_its_choice_is_unstable()
    {
        var result = Judging.WithMaxColumns(8).Fit(Noise(40, 450, seed: 1), "y");

        result.Verdicts.Where(one => one.Verdict != Verdict.NoEvidence).Should().HaveCount(8)
            .And.OnlyContain(one => one.Verdict == Verdict.Tentative);
        result.Warnings.Of(WarningKind.UnstableChoice).Should().Contain("under half of 50 resamples");
    }

    [Fact]
    public void Confirmed_only_drops_the_luck_refits_and_claims_no_optimum()
    {
        var table = WithLuck();
        var all = Judging.Fit(table, "y");

        var result = Judging.WithConfirmedOnly().WithEstimate().Fit(table, "y");

        all.SelectedColumns.Count.Should().BeGreaterThan(1);
        result.SelectedColumns.Should().Equal("real");
        result.Model.Columns.Should().Equal("real");
        result.CrossValidationLoss.Should().BeApproximately(new NaiveTable(table, result).Loss(["real"]), 1e-6);
        (result.Status, result.Alternatives[0].Status).Should().Be((SelectionStatus.Unproven, SelectionStatus.Unproven));
        result.LowerBound.Should().Be(all.CrossValidationLoss);
        result.Certificate.Should().StartWith("Not claimed to be best");
        result.Estimate.SelectedByFold.Should().AllSatisfy(columns => columns.Should().Equal("real"));
        result.Verdicts.Should().NotContain(one => one.Verdict == Verdict.Tentative);
    }

    [Fact]
    public void Confirmed_only_keeps_to_the_limits_and_keeps_a_proof_if_nothing_goes()
    {
        var table = WithLuck();
        var selector = Judging.WithVerdicts(false).WithConfirmedOnly();

        selector.WithRequiredColumns("n3").Fit(table, "y").SelectedColumns.Should().Equal("real", "n3");
        selector.WithMinColumns(3).Fit(table, "y").SelectedColumns.Should().HaveCount(3).And.Contain("real");
        selector.WithMaxColumns(1).Fit(table, "y").Status.Should().Be(SelectionStatus.Optimal);
        selector.WithInteractions().Invoking(one => one.Fit(table, "y"))
            .Should().Throw<ArgumentException>().WithMessage("*WithConfirmedOnly*");
    }

    [Fact]
    public void Stop_at_any_moment_leaves_a_verdict_for_each_column_and_no_false_proof()
    {
        var table = Planted("value");
        var whole = Judging.Fit(table, "value");
        var seen = new HashSet<string>();
        for (int readings = 1; !seen.Contains("whole"); readings += 1 + readings / 2)
        {
            int left = int.MaxValue;
            var clock = new FakeClock { OnRead = self => self.Advance(--left == 0 ? TimeSpan.FromHours(1) : TimeSpan.Zero) };
            var selector = new TableSelector(Judging.Options with { Clock = clock })
                .WithProgress(new TableReports(now => left = now.Stage == TableStage.Judging ? readings : left));

            var result = selector.Fit(table, "value");

            result.Status.Should().Be(SelectionStatus.Optimal);
            result.Verdicts.Should().HaveCount(9);
            result.Verdicts.Where(one => one.IsProven).Should().NotContain(one => one.Verdict != Of(whole, one.Name).Verdict);
            bool isUntested = result.Verdicts.Any(one => one.Verdict != Verdict.Screened && double.IsNaN(one.PValue));
            result.Warnings.Kinds().Contains(WarningKind.IncompleteVerdicts).Should().Be(isUntested);
            bool isProven = Of(result, "alone").IsProven;
            seen.Add(isUntested ? "untested" : result.ResampleCount < 50 ? "few resamples" : isProven ? "whole" : "unproven");
        }

        seen.Should().Contain(["untested", "few resamples", "whole"]);
    }

    [Fact]
    public void No_proof_covers_a_model_with_a_Gaussian_term()
    {
        var random = new Random(3);
        double[] a = Normals(random, 200), b = Normals(random, 200), c = Normals(random, 200), noise = Normals(random, 200);
        var y = a.Select((value, i) => 2 * Math.Sign(value * b[i]) + 2 * c[i] + 0.2 * noise[i]);

        var result = Judging.WithInteractions().Fit(new(Numbers("a", a), Numbers("b", b), Numbers("c", c), Numbers("y", y)), "y");

        result.Verdicts.Select(one => one.ToString()).Should().Equal("a: tentative", "b: tentative", "c: needed (unproven)");
        Of(result.Additive, "c").IsProven.Should().BeTrue();
    }

    private static ColumnVerdict Of(TableSelectionResult result, string name) => result.Verdicts.Single(one => one.Name == name);

    /// <summary>The label sums 'alone', what two twins measure alike, and 'whole', which is nearly 'part' plus 'rest'.</summary>
    private static FeatureTable Planted(string label, int seed = 0)
    {
        const int Count = 300;
        var random = new Random(seed);
        double[] Near(IEnumerable<double> values, double by) =>
            [.. values.Zip(Normals(random, Count), (value, noise) => value + by * noise)];
        double[] alone = Normals(random, Count), shared = Normals(random, Count);
        double[] part = Normals(random, Count), rest = Normals(random, Count);
        double[] whole = Near(part.Zip(rest, (a, b) => a + b), by: 0.25);
        double[] value = Near(alone.Select((own, i) => own + shared[i] + whole[i]), by: 1);
        return new(
            Numbers("id", Enumerable.Range(1, Count).Select(row => (double)row)),
            Numbers("alone", alone),
            Numbers("twin", Near(shared, by: 0.02)),
            Numbers("other twin", Near(shared, by: 0.02)),
            Numbers("part", part),
            Numbers("rest", rest),
            Numbers("whole", whole),
            Numbers("noise", Normals(random, Count)),
            Numbers("chaff", Normals(random, Count)),
            label switch
            {
                "value" => Numbers(label, value),
                "churn" => FeatureColumn.FromBooleans(label, value.Select(one => one > 0)),
                _ => FeatureColumn.FromText(label, value.Select(one => one switch { < -1 => "low", < 1 => "middle", _ => "high" })),
            });
    }

    private static FeatureTable WithLuck()
    {
        var random = new Random(1);
        double[] real = Normals(random, 150);
        FeatureColumn[] noise = [.. Enumerable.Range(0, 16).Select(j => Numbers($"n{j}", Normals(random, real.Length)))];
        return new([Numbers("real", real), .. noise, Numbers("y", real.Zip(Normals(random, real.Length), (x, error) => x + error))]);
    }
}

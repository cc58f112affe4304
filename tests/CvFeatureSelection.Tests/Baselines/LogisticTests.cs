namespace CvFeatureSelection.Tests.Baselines;

public class LogisticTests
{
    [Theory]
    [MemberData(nameof(BaselineCase.Files), MemberType = typeof(BaselineCase))]
    public void Fit_proves_the_reference_optimum(string file)
    {
        var (table, reference) = (Table.Load(file), BaselineCase.Of(file));
        var (aic, bic) = (new LrAicSelector().Fit(table.X, table.Y), new LrBicSelector().Fit(table.X, table.Y));

        foreach (var (result, expected) in new[] { (aic, reference.LrAic), (bic, reference.LrBic) })
        {
            result.SelectedIndices.Should().Equal(expected.Selected);
            result.Criterion.Should().BeApproximately(expected.Criterion, 1e-9 * expected.Criterion);
            result.Deviance.Should().BeApproximately(NaiveLogistic.Deviance(result.Model.DecisionFunction(table.X), table.Y), 1e-9);
            (result.Status, result.LowerBound, result.Gap).Should().Be((SelectionStatus.Optimal, result.Criterion, 0));
            result.Warnings.Should().BeEmpty();
        }
    }

    [Fact]
    public void Search_equals_enumeration_on_ordinary_problems()
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var data = SyntheticData.Generate(70, 8, signalToNoise: 0.5, correlation: seed % 3 * 0.45, seed: seed);
            var (result, penalty) = Fit(data.X, data.Y, aic: seed % 2 == 0);

            var expected = NaiveLogistic.Best(data.X, data.Y, penalty);
            result.SelectedIndices.Should().Equal(expected.Subset);
            result.Criterion.Should().BeApproximately(expected.Criterion, 1e-7);
        }
    }

    [Fact]
    public void No_subset_beats_the_proven_one_on_awkward_problems()
    {
        // In the last two problems, two columns agree in all but their last few bits; only that excuses a missing proof.
        foreach (int seed in Enumerable.Range(0, 120).Concat([278, 1300]))
        {
            var problem = RandomProblem.Awkward(seed, maxFeatures: 6);
            var (result, penalty) = Fit(problem.X, problem.Y, aic: problem.Hinge);

            double attained = NaiveLogistic.Deviance(result.Model.DecisionFunction(problem.X), problem.Y);
            bool excused = problem.Recipe.Contains("far from zero") && problem.Recipe.Contains("nearly collinear");
            result.Status.Should()
                .BeOneOf([SelectionStatus.Optimal, excused ? SelectionStatus.NumericalTrouble : default], problem.ToString());
            result.LowerBound.Should().BeLessThan(NaiveLogistic.Best(problem.X, problem.Y, penalty).Criterion + 1e-6, problem.ToString());
            result.Deviance.Should().BeApproximately(attained, excused ? 0.5 : 1e-4, problem.ToString());
            result.Criterion.Should().Be(result.Deviance + penalty * (result.SelectedIndices.Count + 1));
        }
    }

    [Fact]
    public void Search_finds_a_pair_that_no_single_step_leads_to()
    {
        var (x, y) = HiddenPair(1e-2);

        var result = new LrBicSelector().Fit(x, y);

        result.SelectedIndices.Should().Equal(NaiveLogistic.Best(x, y, Math.Log(y.Length)).Subset).And.Equal(1, 4);
    }

    [Fact]
    public void Signal_in_the_ninth_digit_of_two_columns_is_not_taken_for_round_off()
    {
        var ((x, y), (plain, _)) = (HiddenPair(1e-9), HiddenPair(1));

        var result = new LrBicSelector().Fit(x, y);

        result.SelectedIndices.Should().Equal(1, 4);
        result.Status.Should().Be(SelectionStatus.Optimal);
        result.Deviance.Should().BeApproximately(NaiveLogistic.LeastDeviance(plain, y, [1, 4]), 1e-3);
    }

    [Theory]
    [InlineData(1e9)]
    [InlineData(1e20)]
    [InlineData(1e37)]
    public void Huge_value_on_the_right_side_does_not_hide_its_column(double huge)
    {
        var data = SyntheticData.Generate(80, trueWeights: [0, 1, 0], signalToNoise: 2, correlation: 0);
        data.X[0][1] = data.Y[0] * huge;

        var result = new LrBicSelector().Fit(data.X, data.Y);

        result.SelectedIndices.Should().Equal(1);
        result.Deviance.Should().BeApproximately(NaiveLogistic.LeastDeviance(data.X[1..], data.Y[1..], [1]), 1e-6);
        result.Status.Should().Be(SelectionStatus.Optimal);
        result.Warnings.Select(warning => warning.Kind).Should().Equal(WarningKind.ExtremeValues);
    }

    [Fact]
    public void Bound_of_an_unfinished_fit_is_below_the_least_deviance()
    {
        var table = Table.Load("small.csv");
        int[] features = [.. Enumerable.Range(0, 8)], columns = [.. features, 8];
        var design = new Design(Dataset.Read(table.X, table.Y, new()).Data, [.. Enumerable.Range(0, table.Y.Length)], features);
        double least = NaiveLogistic.LeastDeviance(table.X, table.Y, features);

        // A deadline that has passed allows one step a call.
        var solver = new Logistic(design, new Deadline(TimeSpan.Zero, default));
        List<LogisticFit> fits = [new(columns, new double[9], double.MaxValue, 0, false)];
        while (fits.Count < 12)
        {
            fits.Add(solver.Fit(columns, fits[^1].V, double.MaxValue, double.MaxValue));
        }

        fits.Should().OnlyContain(fit => fit.Bound <= least + 1e-9 && fit.Deviance >= least - 1e-9);
        fits.Should().Contain(fit => fit.Bound > 0 && fit.Deviance > least + 1e-6);
        new Logistic(design, Deadline.Never).Fit(columns, fits[^1].V, 2 * least, 2 * least).Bound.Should().BeApproximately(least, 1e-9);
    }

    [Fact]
    public void Separated_classes_end_with_a_warning_and_finite_weights()
    {
        double[][] x = [[5, 1, 1], [3, 2, 4], [4, 3, 9], [5, 4, 16], [3, 5, 25], [4, 6, 36]];
        int[] y = [0, 0, 0, 1, 1, 1];

        var result = new LrAicSelector().Fit(x, y);

        // Columns 1 and 2 each separate; the tie goes to the lower index.
        result.SelectedIndices.Should().Equal(1);
        (result.Status, result.Deviance, result.Criterion).Should().Be((SelectionStatus.Optimal, 0, 4));
        result.Warnings.Should().ContainSingle().Which.Kind.Should().Be(WarningKind.SeparatedClasses);
        result.Model.Weights.Should().OnlyContain(weight => Math.Abs(weight) < 1e3);
        result.Model.Predict(x).Should().Equal(y);
    }

    [Fact]
    public void Of_many_separating_subsets_the_smallest_with_the_lowest_indices_wins()
    {
        for (int seed = 0; seed < 6; seed++)
        {
            var data = SyntheticData.Generate(12, 8, signalToNoise: 2, seed: seed);
            var tied = Enumerable.Range(0, 256).Select(bits => Enumerable.Range(0, 8).Where(j => (bits >> j & 1) == 1).ToArray())
                .OrderBy(subset => Math.Round(NaiveLogistic.LeastDeviance(data.X, data.Y, subset) + 2 * subset.Length, 5))
                .ThenBy(subset => string.Concat(subset), StringComparer.Ordinal);

            new LrAicSelector().Fit(data.X, data.Y).SelectedIndices.Should().Equal(tied.First());
        }
    }

    [Fact]
    public void Nearly_separable_breast_cancer_data_are_proven_without_a_time_limit()
    {
        var table = Table.Load("wdbc.csv");

        var result = new LrAicSelector().Fit(table.X, table.Y);

        (result.Status, result.Deviance).Should().Be((SelectionStatus.Optimal, 0));
        result.Model.Predict(table.X).Should().Equal(table.Y);
    }

    [Fact]
    public void Category_of_one_class_only_is_separation_too()
    {
        // All 10 rows with the flag are positive; of the 20 without, half are.
        double[][] x = [.. Enumerable.Range(0, 30).Select(i => new[] { i < 10 ? 1.0 : 0 })];
        bool[] y = [.. Enumerable.Range(0, 30).Select(i => i < 20)];

        var result = new LrAicSelector().Fit(x, y);

        result.Criterion.Should().BeApproximately(2 * 20 * Math.Log(2) + 4, 1e-9);
        result.Status.Should().Be(SelectionStatus.Optimal);
        result.Warnings.Should().ContainSingle().Which.Kind.Should().Be(WarningKind.SeparatedClasses);
        result.Model.Weights[0].Should().BeInRange(10, 100);
    }

    [Fact]
    public void Search_that_is_stopped_at_any_point_has_a_true_bound_and_says_why()
    {
        var (table, expected) = (Table.Load("paper-snr1.csv"), BaselineCase.Of("data/paper-snr1.csv").LrBic);
        var statuses = new List<SelectionStatus>();
        for (int messages = 1; !statuses.Contains(SelectionStatus.Optimal); messages++)
        {
            using var source = new CancellationTokenSource();
            int left = messages;
            var logger = new CallbackLogger((_, _) => (--left == 0 ? source : null)?.Cancel());

            var result = new LrBicSelector().WithLogger(logger).Fit(table.X, table.Y, source.Token);

            expected.Criterion.Should().BeInRange(result.LowerBound - 1e-7, result.Criterion + 1e-7);
            statuses.Add(result.Status);
        }

        statuses[..^1].Should().HaveCountGreaterThan(3).And.OnlyContain(status => status == SelectionStatus.Cancelled);
        new LrBicSelector().WithTimeLimit(TimeSpan.Zero).Fit(table.X, table.Y).Status.Should().Be(SelectionStatus.TimeLimit);
    }

    [Fact]
    public void Search_that_gives_up_is_unproven_and_its_bound_rises_towards_the_optimum()
    {
        var (table, expected) = (Table.Load("paper-snr1.csv"), BaselineCase.Of("data/paper-snr1.csv").LrBic);
        var design = new Design(Dataset.Read(table.X, table.Y, new()).Data, [.. Enumerable.Range(0, 100)], Enumerable.Range(0, 20));

        LogisticSearch.Conclusion[] searches =
            [.. Enumerable.Range(0, 30).Select(k => LogisticSearch.Run(design, Math.Log(100), new(), Deadline.Never, patience: 1L << k))];

        searches.Select(search => search.Status).Distinct().Should().Equal(SelectionStatus.Unproven, SelectionStatus.Optimal);
        searches.Select(search => search.LowerBound).Should().BeInAscendingOrder()
            .And.OnlyContain(bound => bound <= expected.Criterion + 1e-7);
        searches.Should().Contain(search => search.Status == SelectionStatus.Unproven && search.LowerBound > expected.Criterion / 2);
    }

    private static (LogisticSelectionResult<int> Result, double Penalty) Fit(double[][] x, int[] y, bool aic) =>
        aic ? (new LrAicSelector().Fit(x, y), 2) : (new LrBicSelector().Fit(x, y), Math.Log(y.Length));

    /// <summary>The labels follow the difference of columns 4 and 1, which is this small.</summary>
    private static (double[][] X, int[] Y) HiddenPair(double size)
    {
        var data = SyntheticData.Generate(100, trueWeights: [0, 0, 0, 0, 1, 0], signalToNoise: 2, correlation: 0, seed: 3);
        Array.ForEach(data.X, row => row[4] = row[1] + size * row[4]);
        return (data.X, data.Y);
    }
}

using System.Security.Cryptography;

namespace CvFeatureSelection.Tests.Resumption;

public sealed class CheckpointTests : IDisposable
{
    private static readonly RandomProblem Data = RandomProblem.Ordinary(9, rows: 48, features: 15) with { Hinge = true };
    private static readonly CvSvmSelector Plain = Data.Configure(new CvSvmSelector()).WithTimeLimit(Timeout.InfiniteTimeSpan);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    private string Path => System.IO.Path.Combine(folder.FullName, "search.checkpoint");

    public void Dispose()
    {
        folder.Create();
        folder.Delete(recursive: true);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Fit_that_is_stopped_again_and_again_ends_as_an_unbroken_one_on_any_threads_and_vectors(bool smallest)
    {
        var selector = Plain.WithGammaGrid(0.01, 100, 1).WithAlternatives(5).WithBestOfEachSize().WithFeatureGroup(0, 1);
        selector = smallest ? selector.WithOneStandardErrorRule() : selector;
        var unbroken = selector.Fit(Data.X, Data.Y);

        CvSelectionResult<int> result;
        int runs = 0;
        do
        {
            runs++;
            var varied = WithLanes(selector.WithThreads(1 + runs % 3), 1 << runs % 4).WithCheckpoint(Path);
            result = FitUntil(varied, bounds: 600 * runs);
        }
        while (result.Status == SelectionStatus.Cancelled);

        runs.Should().BeGreaterThan(4);
        (result.Status, result.Gamma).Should().Be((SelectionStatus.Optimal, unbroken.Gamma));
        result.Alternatives.Select(Describe).Should().Equal(unbroken.Alternatives.Select(Describe));
        result.BestOfEachSize.Select(Describe).Should().Equal(unbroken.BestOfEachSize.Select(Describe));
        result.Model.Weights.Should().Equal(unbroken.Model.Weights);
    }

    [Fact]
    public void Saved_search_leaves_few_open_nodes_since_each_must_find_its_multipliers_again()
    {
        const long Work = 1_000_000_000;
        var problem = RandomProblem.Ordinary(5, rows: 60, features: 45).ToProblem(threads: 1);
        var checkpoint = Checkpoint.Open(new(Path, TimeSpan.MaxValue), FitFingerprint.Of(problem, [problem.Gamma]), Deadline.Never);

        OpenNodesAtStop(checkpoint).Should().BePositive().And.BeLessThan(OpenNodesAtStop(null) / 4);

        int OpenNodesAtStop(Checkpoint saved)
        {
            var options = new CvOptions { Solver = new BuiltInSolver { Tied = TiedUse.Always }, Checkpoint = saved };
            var search = new CvFeatureSelection.Search(problem, options);
            Search.Harness.RunUntil(search, Work);
            return search.State.OpenNodes.Count;
        }
    }

    [Fact]
    public void Bound_never_falls_across_a_restart_even_with_no_time_at_all()
    {
        var table = Table.Load("n100-p30.csv");
        var reported = new List<double>();
        var selector = new CvSvmSelector().WithFoldAssignment(table.Folds).WithAutoGamma().WithCheckpoint(Path)
            .WithTimeLimit(Timeout.InfiniteTimeSpan)
            .WithProgress(new Reports(report => reported.Add(report.LowerBound)));

        for (int run = 0; run < 4; run++)
        {
            var stopped = FitUntil(selector, bounds: 12_000, table.X, table.Y);
            var atOnce = selector.WithTimeLimit(TimeSpan.Zero).Fit(table.X, table.Y);

            (atOnce.LowerBound, atOnce.CrossValidationLoss, atOnce.Gamma).Should()
                .Be((stopped.LowerBound, stopped.CrossValidationLoss, stopped.Gamma));
        }

        reported.Should().BeInAscendingOrder();
        reported.Distinct().Should().HaveCountGreaterThan(2);
    }

    [Fact]
    public void Every_file_that_a_running_search_saves_resumes_to_the_true_ranking()
    {
        int[][] singles = [.. Enumerable.Range(0, 15).Select(j => new[] { j })];
        double[] expected = [.. Data.Enumeration.Losses([], singles).Order().Take(8)];
        var selector = Plain.WithAlternatives(8).WithThreads(1).WithCheckpoint(Path, TimeSpan.Zero);
        var saved = new System.Collections.Concurrent.ConcurrentDictionary<string, byte[]>();
        int bounds = 0;
        void Copy(int[] chosen, int[] open, double bound)
        {
            if (Interlocked.Increment(ref bounds) % 15 == 0)
            {
                byte[] bytes = File.ReadAllBytes(Path);
                saved[Convert.ToHexString(bytes.AsSpan(^8))] = bytes;
            }
        }

        selector.With(selector.Options with { Solver = new BuiltInSolver { Observer = Copy, DiveBudget = 4 } }).Fit(Data.X, Data.Y);

        saved.Should().HaveCountGreaterThan(5);
        foreach (byte[] bytes in saved.Values.Take(20))
        {
            File.WriteAllBytes(Path, bytes);
            var resumed = selector.WithCheckpoint(Path).Fit(Data.X, Data.Y);
            resumed.Status.Should().Be(SelectionStatus.Optimal);
            resumed.Alternatives.Select(subset => subset.CrossValidationLoss).ShouldBeNear(expected);
        }
    }

    [Fact]
    public void Finished_fit_is_not_searched_again()
    {
        var first = Plain.WithCheckpoint(Path).Fit(Data.X, Data.Y);

        var again = FitUntil(Plain.WithCheckpoint(Path), bounds: 1);

        again.Status.Should().Be(SelectionStatus.Optimal);
        again.SelectedIndices.Should().Equal(first.SelectedIndices);
    }

    [Theory]
    [InlineData(0.2, 3600)]
    [InlineData(0.2, 0)]
    [InlineData(0, 0)]
    public void Finished_proof_stays_finished_under_a_tolerance_or_without_time(double tolerance, int seconds)
    {
        var selector = Plain.WithGammaGrid(0.01, 100).WithAlternatives(3).WithBestOfEachSize().WithCheckpoint(Path);
        var first = selector.Fit(Data.X, Data.Y);
        byte[] proof = File.ReadAllBytes(Path);

        var again = selector.WithGapTolerance(tolerance).WithTimeLimit(TimeSpan.FromSeconds(seconds)).Fit(Data.X, Data.Y);

        (again.Status, again.Gap).Should().Be((SelectionStatus.Optimal, 0));
        again.Warnings.Should().NotContain(warning => warning.Kind == WarningKind.Unproven);
        again.BestOfEachSize.Select(Describe).Should().Equal(first.BestOfEachSize.Select(Describe));
        File.ReadAllBytes(Path).Should().HaveSameCount(proof, "no node and no tolerated bound has been added");
    }

    [Fact]
    public void File_of_other_data_or_options_is_refused_by_name_and_left_untouched()
    {
        Plain.WithCheckpoint(Path).Fit(Data.X, Data.Y);
        byte[] before = File.ReadAllBytes(Path);
        void Refused(Func<object> fit, string cause) => Fails.With<InvalidDataException>(() => fit(), $"*'{Path}'*{cause}*");
        void RefusedWith(CvSvmSelector other, string cause) => Refused(() => other.WithCheckpoint(Path).Fit(Data.X, Data.Y), cause);

        RefusedWith(Plain.WithGamma(99), "other options*gamma");
        RefusedWith(Plain.WithAutoGamma(), "other options*gamma");
        RefusedWith(Plain.WithStandardization(), "other options*standardisation");
        RefusedWith(Plain.WithMaxFeatures(14), "other options*constraints");
        RefusedWith(Plain.WithExcludedFeatures(3), "other options*constraints");
        RefusedWith(Plain.WithRequiredFeatures(3), "other options*constraints");
        RefusedWith(Plain.WithFeatureGroup(3, 4), "other options*constraints");
        RefusedWith(Plain.WithBudget(Enumerable.Repeat(1.0, 15), 9), "other options*constraints");
        RefusedWith(Plain.WithFolds(4), "other options*folds");
        RefusedWith(Plain.WithAlternatives(2), "other options*alternatives");
        RefusedWith(Plain.WithBalancedClassWeights(), "other data*weights");
        Refused(() => Data.Configure(new CvLsSvmSelector()).WithCheckpoint(Path).Fit(Data.X, Data.Y), "other options*loss");
        var nudged = Data.WithColumn(7, (row, i) => i == 40 ? Math.BitIncrement(row[7]) : row[7]);
        Refused(() => Plain.WithCheckpoint(Path).Fit(nudged.X, Data.Y), "other data");
        Refused(() => Plain.WithCheckpoint(Path).Fit(Data.X, [.. Data.Y.SkipLast(1), -Data.Y[^1]]), "other data");

        File.ReadAllBytes(Path).Should().Equal(before);
    }

    [Fact]
    public void File_that_is_cut_short_or_has_any_byte_changed_is_refused_and_left_untouched()
    {
        FitUntil(Plain.WithThreads(1).WithCheckpoint(Path), bounds: 100);
        byte[] whole = File.ReadAllBytes(Path);
        byte[] Changed(int at) => [.. whole.Select((value, i) => (byte)(i == at ? value ^ 1 << at % 8 : value))];

        var cutOrChanged = Enumerable.Range(0, whole.Length).SelectMany(at => new[] { whole[..at], Changed(at) });
        foreach (byte[] damaged in cutOrChanged.Append([.. whole, 0]))
        {
            File.WriteAllBytes(Path, damaged);
            Fails.With<InvalidDataException>(() => Plain.WithCheckpoint(Path).Fit(Data.X, Data.Y), $"*'{Path}' is damaged*");
            File.ReadAllBytes(Path).AsSpan().SequenceEqual(damaged).Should().BeTrue();
        }
    }

    [Fact]
    public void Nonsense_under_a_true_checksum_gives_a_clear_error_or_an_allowed_subset()
    {
        var selector = Plain.WithThreads(1).WithMaxFeatures(6).WithCheckpoint(Path);
        FitUntil(selector, bounds: 100);
        byte[] body = File.ReadAllBytes(Path)[..^SHA256.HashSizeInBytes];
        var random = new Random(1);
        int refusals = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            byte[] changed = [.. body];
            changed[random.Next(body.Length)] = (byte)random.Next(random.Next(2) == 0 ? 3 : 256);
            File.WriteAllBytes(Path, [.. changed, .. SHA256.HashData(changed)]);
            try
            {
                FitUntil(selector, bounds: 50).SelectedIndices.Count.Should().BeLessThanOrEqualTo(6);
            }
            catch (InvalidDataException refusal) when (refusal.Message.Contains(Path, StringComparison.Ordinal))
            {
                refusals++;
            }
        }

        refusals.Should().BeInRange(50, 299);
    }

    [Fact]
    public void File_of_a_newer_release_asks_for_an_update()
    {
        byte[] body = [.. "CvFeatureSelection.Checkpoint\n"u8, 3, 0, 0, 0];
        File.WriteAllBytes(Path, [.. body, .. SHA256.HashData(body)]);

        Fails.With<InvalidDataException>(() => Plain.WithCheckpoint(Path).Fit(Data.X, Data.Y), "*version 3*Update*");
    }

    [Fact]
    public void Place_that_cannot_be_written_is_refused_before_the_search()
    {
        string path = System.IO.Path.Combine(folder.FullName, "missing", "search.checkpoint");
        var selector = Plain.WithCheckpoint(path).WithProgress(new Reports(_ => throw new InvalidOperationException("It has begun.")));

        Fails.With<DirectoryNotFoundException>(() => selector.Fit(Data.X, Data.Y), "*missing*");
    }

    [Fact]
    public void Save_that_fails_later_costs_a_warning_and_not_the_search()
    {
        var selector = Plain.WithThreads(1).WithCheckpoint(Path, TimeSpan.Zero).WithProgress(new Reports(_ =>
        {
            folder.Create();
            folder.Delete(recursive: true);
        }));

        var result = selector.Fit(Data.X, Data.Y);

        result.Status.Should().Be(SelectionStatus.Optimal);
        result.Warnings.Should().ContainSingle(warning => warning.Kind == WarningKind.CheckpointNotSaved)
            .Which.Message.Should().Contain(Path);
    }

    [Fact]
    public void Doubt_about_round_off_survives_a_restart()
    {
        var chained = RandomProblem.Ordinary(5, rows: 60, features: 10).Chained(factor: 50, unit: 1e12);
        var selector = chained.Configure(new CvSvmSelector()).WithCheckpoint(Path);
        selector.Fit(chained.X, chained.Y);

        // Without time it cannot find the trouble again.
        var resumed = selector.WithTimeLimit(TimeSpan.Zero).Fit(chained.X, chained.Y);

        resumed.Status.Should().NotBe(SelectionStatus.Optimal);
        resumed.LowerBound.Should().Be(0);
        resumed.Warnings.Should().Contain(warning => warning.Kind == WarningKind.NumericalTrouble);
    }

    [Fact]
    public void Regression_resumes_too()
    {
        double[] values = [.. Data.X.Select(row => row[0] - row[2] + row[4] * row[5])];
        var selector = new CvRegressionSelector().WithAbsoluteLoss().WithCheckpoint(Path);
        var first = selector.WithTimeLimit(Timeout.InfiniteTimeSpan).Fit(Data.X, values);

        var again = selector.WithTimeLimit(TimeSpan.Zero).Fit(Data.X, values);

        (again.Status, again.LowerBound).Should().Be((SelectionStatus.Optimal, first.CrossValidationLoss));
    }

    [Fact]
    public void Table_is_not_searched_again()
    {
        var features = Enumerable.Range(0, 15).Select(j => FeatureColumn.FromNumbers($"x{j}", Data.X.Select(row => row[j])));
        var label = FeatureColumn.FromNumbers("y", Data.X.Select(row => row[0] - row[2] + row[4] * row[5]));
        var table = new FeatureTable([.. features, label]);
        int bounds = 0;
        var counting = new BuiltInSolver { Observer = (_, _, _) => Interlocked.Increment(ref bounds) };
        var selector = new TableSelector(new TableOptions { Search = new() { Solver = counting } })
            .WithCompactModel().WithEstimate(false).WithCheckpoint(Path).WithTimeLimit(Timeout.InfiniteTimeSpan);
        var first = selector.Fit(table, "y");
        int boundsOfFirst = Interlocked.Exchange(ref bounds, 0);

        var again = selector.Fit(table, "y");

        boundsOfFirst.Should().BePositive();
        (again.Status, bounds).Should().Be((SelectionStatus.Optimal, 0));
        again.SelectedColumns.Should().Equal(first.SelectedColumns);
        Fails.With<InvalidDataException>(() => selector.WithMaxColumns(2).Fit(table, "y"), "*other options*");
    }

    [Fact]
    public void Nested_cross_validation_leaves_the_checkpoint_to_the_fit_of_all_rows()
    {
        var selector = new CvLsSvmSelector().WithCheckpoint(Path);
        selector.Fit(Data.X, Data.Y);
        byte[] before = File.ReadAllBytes(Path);

        new NestedCrossValidation().Evaluate(selector, Data.X, Data.Y);

        File.ReadAllBytes(Path).Should().Equal(before);
    }

    [Fact]
    public void File_of_version_1_resumes_to_the_reference_optimum()
    {
        var table = Table.Load("n100-p30.csv");
        var optimum = ReferenceCase.All.Single(reference => reference is { File: "data/n100-p30.csv", IsHinge: true });
        var selector = new CvSvmSelector().WithFoldAssignment(table.Folds).WithCheckpoint(Path);
        File.Copy(Table.PathOf("n100-p30.v1.checkpoint"), Path);

        var asSaved = selector.WithTimeLimit(TimeSpan.Zero).Fit(table.X, table.Y);
        var resumed = selector.Fit(table.X, table.Y);

        asSaved.LowerBound.Should().BeInRange(0.5 * optimum.CrossValidationLoss, 0.999 * optimum.CrossValidationLoss);
        resumed.Status.Should().Be(SelectionStatus.Optimal);
        resumed.SelectedIndices.Should().Equal(optimum.Selected);
    }

    [Fact]
    public void Gurobi_with_a_checkpoint_is_refused() =>
        Fails.With(() => Plain.UseGurobi().WithCheckpoint(Path).Fit(Data.X, Data.Y), "*built-in search only*");

    private static (string, double, SelectionStatus) Describe(ScoredSubset subset) =>
        (string.Join(' ', subset.SelectedIndices), subset.CrossValidationLoss, subset.Status);

    private static CvSvmSelector WithLanes(IHasSettings selector, int lanes) =>
        (CvSvmSelector)selector.With(selector.Settings with { Lanes = lanes });

    private static CvSelectionResult<int> FitUntil(CvSvmSelector selector, int bounds, double[][] x = null, int[] y = null)
    {
        using var stop = new CancellationTokenSource();
        var solver = new BuiltInSolver { Observer = (_, _, _) => (Interlocked.Decrement(ref bounds) == 0 ? stop : null)?.Cancel() };
        return selector.With(selector.Options with { Solver = solver }).Fit(x ?? Data.X, y ?? Data.Y, stop.Token);
    }
}

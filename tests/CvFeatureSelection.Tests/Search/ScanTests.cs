using CsCheck;
using CvFeatureSelection.Audit;
using MathNet.Numerics.Distributions;
using static CvFeatureSelection.Tests.Search.Harness;

namespace CvFeatureSelection.Tests.Search;

/// <summary>The scan of all subsets: forced on where the oracle can check it, and left to itself on wide data.</summary>
public class ScanTests
{
    private static readonly int[] Hidden = [7, 205, 409];

    [Fact]
    public void No_subset_is_bounded_above_its_loss_and_the_ranking_is_that_of_enumeration()
    {
        int tight = 0;
        ForAll(Gen.Select(Awkward(5, 8), AnyOf(1, 2, 4, 8), Gen.Bool, AnyOf(1, 2, 32), AnyOf(1, 30), Gen.Int[1, 5]), 100, sample =>
        {
            var (problem, lanes, readsRows, rangeFeatures, alternatives, max) = sample;
            var ranking = problem.Naive.Rank(subset => subset.Length <= max).ToList();
            var losses = ranking.ToDictionary(one => one.Subset.Sum(j => 1 << j), one => one.Loss);
            void Check(int[] subset, int[] open, double bound)
            {
                double loss = losses.GetValueOrDefault(subset.Sum(j => 1 << j), double.PositiveInfinity);
                (bound > loss * (1 + 1e-12)).Should().BeFalse();
                tight += bound > 0.999 * loss ? 1 : 0;
            }

            var scan = new ScanSwitches { Use = ScanUse.Always, ReadsRows = readsRows, RangeFeatures = rangeFeatures };
            var solver = new BuiltInSolver { Scan = scan, Observer = Check };
            var result = new Harness(problem) { Lanes = lanes, Alternatives = alternatives, Max = max, Solver = solver }.Fit();

            ExactnessTests.ShouldMatch(result, ranking.Take(alternatives));
        });

        tight.Should().BeGreaterThan(500, "bounds far below the truth would pass without showing anything");
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Three_of_hundreds_that_help_only_together_are_found_and_proven(bool hinge)
    {
        var problem = WithHiddenTriple(hinge);
        var withoutScan = new BuiltInSolver { Scan = new() { Use = ScanUse.Never } };

        var result = new Harness(problem) { Max = 3, Threads = 2 }.Fit();

        result.Status.Should().Be(SelectionStatus.Optimal);
        result.SelectedIndices.Should().Equal(Hidden);
        result.CrossValidationLoss.Should().BeApproximately(problem.Naive.Score(Hidden).Loss, 1e-8);
        new Harness(problem) { Max = 3, Solver = withoutScan }.Fit().SelectedIndices.Should().NotEqual(Hidden);
    }

    [Fact]
    public void Stopped_scan_tells_its_share_and_goes_on_from_its_checkpoint()
    {
        var problem = WithHiddenTriple(hinge: false);
        string path = Path.Combine(Directory.CreateTempSubdirectory().FullName, "scan.checkpoint");
        var selector = problem.Configure(new CvLsSvmSelector()).WithMaxFeatures(3).WithThreads(1).WithCheckpoint(path);
        using var stop = new CancellationTokenSource();
        List<double> before = [], after = [];

        var stopped = selector.WithProgress(new Shares(before, stop)).Fit(problem.X, problem.Y, stop.Token);
        var resumed = selector.WithProgress(new Shares(after, stop: null)).Fit(problem.X, problem.Y);

        (stopped.Status, stopped.LowerBound).Should().Be((SelectionStatus.Cancelled, 0));
        before.Should().BeInAscendingOrder();
        after[0].Should().BeGreaterThanOrEqualTo(before[^1]);
        after[^1].Should().BeApproximately(1, 1e-9);
        resumed.Status.Should().Be(SelectionStatus.Optimal);
        resumed.SelectedIndices.Should().Equal(Hidden);
        Directory.Delete(Path.GetDirectoryName(path), recursive: true);
    }

    [Fact]
    public void Workers_share_the_scan_of_wide_data_under_a_budget()
    {
        var problem = WithHiddenTriple(hinge: false);
        var wide = problem.ToProblem();
        Input Priced(Input input, int j) => input with { Cost = j % 5 == 0 || Hidden.Contains(j) ? 1 : 9 };
        wide = wide with { Constraints = new([], [.. wide.Constraints.Free.Select(Priced)], Min: 0, Max: 410, Budget: 3) };
        var cluster = new SimulatedCluster(SimulatedCluster.AtOnce(2)) { NextStride = () => 20_000 };
        using var remote = new RemoteSolver(cluster, wide);
        var search = new CvFeatureSelection.Search(wide, new() { Solver = remote });

        search.Run(new(TimeSpan.MaxValue, default, cluster.Clock));

        search.Status.Should().Be(SelectionStatus.Optimal);
        search.Best.Subset.Should().Equal(Hidden);
        cluster.Orders.Select(sent => sent.Worker).Distinct().Should().HaveCount(2);
    }

    /// <summary>Three columns share two large disturbances, which cancel in their sum and leave the label.</summary>
    private static RandomProblem WithHiddenTriple(bool hinge)
    {
        var problem = RandomProblem.Ordinary(3, rows: 60, features: 410) with { Hinge = hinge, Gamma = 100 };
        var random = new Random(4);
        double[] Row(int label)
        {
            double[] row = [.. Normal.Samples(random, 0, 1).Take(410)];
            (row[Hidden[0]], row[Hidden[1]]) = (30 * row[Hidden[0]], 30 * row[Hidden[1]]);
            row[Hidden[2]] = 0.2 * row[Hidden[2]] + (label == problem.Y[0] ? 1 : -1) - row[Hidden[0]] - row[Hidden[1]];
            return row;
        }

        return problem with { X = Array.ConvertAll(problem.Y, Row) };
    }

    /// <summary>Lists the shares that are reported, and stops the fit in the midst of the scan.</summary>
    private sealed class Shares(List<double> shares, CancellationTokenSource stop) : IProgress<SearchProgress>
    {
        public void Report(SearchProgress value)
        {
            if (value.ScannedShare is { } share)
            {
                shares.Add(share);
                stop?.Cancel();
            }
        }
    }
}

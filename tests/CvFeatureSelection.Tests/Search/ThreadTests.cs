using System.Collections.Concurrent;

namespace CvFeatureSelection.Tests.Search;

/// <summary>Which threads a fit uses. All long work reads the clock, so a test's own clock sees them.</summary>
public class ThreadTests
{
    // It only keeps a broken build from hanging.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    [Fact]
    public async Task Search_uses_no_thread_of_the_pool()
    {
        var threads = new ConcurrentDictionary<int, bool>();
        using var source = new CancellationTokenSource(Patience);
        void Observe(int[] chosen, int[] open, double bound)
        {
            threads.TryAdd(Environment.CurrentManagedThreadId, Thread.CurrentThread.IsThreadPoolThread);
            (threads.Count == 2 ? source : null)?.Cancel();
        }

        // The proof is out of reach, so the search runs until both threads have been seen.
        var problem = RandomProblem.Ordinary(5, rows: 40, features: 64).ToProblem(threads: 2);
        var options = new CvOptions { Solver = new BuiltInSolver { Observer = Observe } };
        void Fit() => SearchPlan.Run(problem, options, new(TimeSpan.MaxValue, source.Token));

        await Task.Factory.StartNew(Fit, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        threads.Should().HaveCount(2).And.NotContainValue(true);
    }

    [Theory]
    [InlineData(60)]
    [InlineData(6000)]
    public void Automatic_gamma_on_one_thread_stays_on_it_and_ends_with_the_fit(int rows)
    {
        var problem = RandomProblem.Ordinary(5, rows, features: 70).ToProblem(threads: 1);
        var threads = new ConcurrentBag<int>();
        Deadline Watched(TimeSpan limit) => new(limit, default, new FakeClock
        {
            OnRead = clock =>
            {
                threads.Add(Environment.CurrentManagedThreadId);
                clock.Advance(TimeSpan.FromSeconds(1));
            },
        });

        double chosen = LeaveOneOut.ChooseGamma(problem, Watched(TimeSpan.MaxValue));
        int readings = threads.Count;
        double stopped = LeaveOneOut.ChooseGamma(problem, Watched(TimeSpan.FromSeconds(readings / 2)));

        chosen.Should().BeLessThan(1);
        stopped.Should().Be(problem.Gamma);
        threads.Count.Should().BeCloseTo(readings + readings / 2, 3, "it stops at the first reading past the limit");
        threads.Distinct().Should().Equal(Environment.CurrentManagedThreadId);
    }

    [Fact]
    public void Callback_holds_no_lock_that_another_thread_needs()
    {
        var data = RandomProblem.Ordinary(12, features: 7);
        int[] best = data.Naive.Rank().First().Subset;
        var reported = new List<IReadOnlyList<int>>();
        bool otherFinished = false;
        SearchState state = null;
        state = new(data.ToProblem(), new Reports(report =>
        {
            reported.Add(report.SelectedIndices);
            if (reported.Count == 1)
            {
                var other = new Thread(() => state.Offer(best));
                other.Start();
                otherFinished = other.Join(Patience);
            }
        }));

        state.Offer([]);

        otherFinished.Should().BeTrue();
        reported.Select(subset => subset.Count).Should().Equal(0, best.Length);
    }
}

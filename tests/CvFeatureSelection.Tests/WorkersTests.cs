using System.Collections.Concurrent;

namespace CvFeatureSelection.Tests;

public class WorkersTests
{
    // Only a fault makes a test wait this long.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Fact]
    public void Loops_from_many_callers_each_run_every_index_once_before_they_return()
    {
        Parallel.For(0, 4, _ =>
        {
            for (int loop = 0; loop < 100; loop++)
            {
                int[] runs = new int[7];
                Workers.For(runs.Length, threads: 3, i => Interlocked.Increment(ref runs[i]));
                runs.Should().AllBeEquivalentTo(1);
            }
        });
    }

    [Fact]
    public void Loop_has_all_its_threads_at_once_and_none_is_the_pools()
    {
        var caller = Thread.CurrentThread;
        var helpers = ThreadsOfLoop(4).Where(thread => thread.Thread != caller);

        helpers.Should().HaveCount(3).And.OnlyContain(thread => !thread.IsOfPool);
    }

    [Fact]
    public void Thread_that_is_used_again_has_the_context_of_its_new_caller()
    {
        var local = new AsyncLocal<int>();
        for (int loop = 0; loop < 20; loop++)
        {
            local.Value = loop;
            int[] seen = new int[2];
            using var both = new Barrier(2);

            Workers.For(2, threads: 2, i =>
            {
                seen[i] = local.Value;
                both.SignalAndWait(Patience);
            });

            seen.Should().Equal(loop, loop);
        }
    }

    [Fact]
    public void Failure_is_thrown_as_it_is_and_later_loops_still_run()
    {
        var fail = () => Workers.For(8, threads: 3, _ => throw new FormatException());

        fail.Should().Throw<FormatException>();
        ThreadsOfLoop(3).Should().HaveCount(3).And.OnlyHaveUniqueItems();
    }

    private static ConcurrentBag<(Thread Thread, bool IsOfPool)> ThreadsOfLoop(int count)
    {
        var threads = new ConcurrentBag<(Thread, bool)>();
        using var all = new Barrier(count);
        Workers.For(count, count, _ =>
        {
            all.SignalAndWait(Patience).Should().BeTrue();
            threads.Add((Thread.CurrentThread, Thread.CurrentThread.IsThreadPoolThread));
        });
        return threads;
    }
}

using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace CvFeatureSelection.ClusterTests;

/// <summary>The tests' problem, and a process that proves it on a cluster.</summary>
internal static class Caller
{
    /// <summary>It only keeps a broken build from hanging. On a crowded machine, a process can take a minute to start.</summary>
    public static readonly TimeSpan HangGuard = TimeSpan.FromMinutes(10);

    public static readonly Table Data = Table.Load("n100-p40.csv");

    /// <summary>The alternatives lie all over the tree, so a lost node would show. The optimum has no excluded feature.</summary>
    public static readonly CvSvmSelector Selector = new CvSvmSelector().WithFoldAssignment(Data.Folds).WithTimeLimit(HangGuard)
        .WithExcludedFeatures(32, 33, 35, 37, 38, 39).WithAlternatives(40);

    private static readonly Lazy<CvSelectionResult<int>> OnOneMachine = new(() => Selector.Fit(Data.X, Data.Y));

    public static void ShouldBeTheAnswerOfOneMachine(this CvSelectionResult<int> result)
    {
        result.Status.Should().Be(SelectionStatus.Optimal);
        result.SelectedIndices.Should().Equal(ReferenceCase.All.Single(known => known.File.Contains("n100-p40") && known.IsHinge).Selected);
        result.Alternatives.Select(subset => subset.ToString()).Should()
            .Equal(OnOneMachine.Value.Alternatives.Select(subset => subset.ToString()));
    }

    /// <summary>Takes a gateway's port and a checkpoint. Once that holds a bound it prints a line, and waits to be killed.</summary>
    private static async Task Main(string[] args)
    {
        int port = int.Parse(args[0], CultureInfo.InvariantCulture);
        using var host = new HostBuilder().UseOrleansClient(client => client.UseLocalhostClustering(port)).Build();
        await host.StartAsync();
        var client = host.Services.GetRequiredService<IClusterClient>();
        var selector = Selector.UseCluster(client, Timeout.InfiniteTimeSpan).WithCheckpoint(args[1], TimeSpan.Zero);

        // A report comes before its save, so the second bound shows that the first is in the file.
        int bounds = 0;
        await selector.WithProgress(new AtEachBound(() =>
        {
            if (++bounds == 2)
            {
                WaitToBeKilled();
            }
        })).FitAsync(Data.X, Data.Y);

        // A caller that was held up may hear of no bound but the last, which is in the file too.
        WaitToBeKilled();
    }

    private static void WaitToBeKilled()
    {
        Console.WriteLine("saved");
        Console.In.ReadToEnd();
    }
}

/// <summary>Calls back at each report with a bound, which only a worker can have given.</summary>
internal sealed class AtEachBound(Action action) : IProgress<SearchProgress>
{
    public void Report(SearchProgress value)
    {
        if (value.LowerBound > 0)
        {
            action();
        }
    }
}

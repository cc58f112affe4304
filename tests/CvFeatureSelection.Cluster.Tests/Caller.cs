using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace CvFeatureSelection.ClusterTests;

/// <summary>The tests' problem, and a process that proves it on a cluster.</summary>
internal static class Caller
{
    public static readonly Table Data = Table.Load("n100-p40.csv");

    /// <summary>The alternatives lie all over the tree, so a lost node would show.</summary>
    public static readonly CvSvmSelector Selector = new CvSvmSelector().WithFoldAssignment(Data.Folds).WithAlternatives(100);

    private static readonly Lazy<CvSelectionResult<int>> OnOneMachine = new(() => Selector.Fit(Data.X, Data.Y));

    public static void ShouldBeTheAnswerOfOneMachine(this CvSelectionResult<int> result)
    {
        result.Status.Should().Be(SelectionStatus.Optimal);
        result.SelectedIndices.Should().Equal(ReferenceCase.All.Single(known => known.File.Contains("n100-p40") && known.IsHinge).Selected);
        result.Alternatives.Select(subset => subset.ToString()).Should()
            .Equal(OnOneMachine.Value.Alternatives.Select(subset => subset.ToString()));
    }

    /// <summary>Calls back at the first report with a bound, which only a worker can have given.</summary>
    public static CvSvmSelector AtFirstBound(this CvSvmSelector selector, Action action) => selector.WithProgress(new FirstBound(action));

    /// <summary>Takes a gateway's port and a checkpoint. Once that holds a bound it prints a line, and waits to be killed.</summary>
    private static async Task Main(string[] args)
    {
        int port = int.Parse(args[0], CultureInfo.InvariantCulture);
        using var host = new HostBuilder().UseOrleansClient(client => client.UseLocalhostClustering(port)).Build();
        await host.StartAsync();
        var selector = Selector.UseCluster(host.Services.GetRequiredService<IClusterClient>()).WithCheckpoint(args[1], TimeSpan.Zero);

        // A report comes before its save, so the second bound shows that the first is in the file.
        var secondBound = new FirstBound(() =>
        {
            Console.WriteLine("saved");
            Console.In.ReadToEnd();
        })
        { Skipped = 1 };
        await selector.WithProgress(secondBound).FitAsync(Data.X, Data.Y);
    }

    private sealed class FirstBound(Action action) : IProgress<SearchProgress>
    {
        private int seen;

        public int Skipped { get; init; }

        public void Report(SearchProgress value)
        {
            if (value.LowerBound > 0 && seen++ == Skipped)
            {
                action();
            }
        }
    }
}

using System.Globalization;
using CvFeatureSelection;

namespace ClusterSample;

/// <summary>Starts two worker processes, proves a hard problem on them, and stops them.</summary>
internal static class Program
{
    private static async Task<int> Main(string[] args)
    {
        if (args is [WorkerProcess.Flag, string primaryPort, string threads])
        {
            static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
            await WorkerProcess.RunAsync(Number(primaryPort), Number(threads));
            return 0;
        }

        await using var cluster = await LocalCluster.StartAsync();
        int threadsEach = Math.Max(1, Environment.ProcessorCount / 2);
        var workers = await Task.WhenAll(cluster.AddWorkerAsync(threadsEach), cluster.AddWorkerAsync(threadsEach));
        Console.WriteLine($"Processes {workers[0].Id} and {workers[1].Id} have joined as workers.");

        var data = SyntheticData.Generate(rows: 150, trueWeights: Enumerable.Range(0, 72).Select(j => j < 20 ? 1.0 - j % 2 : 0));
        var (x, y, client) = (data.X, data.Y, cluster.Client);
        var result = await new CvLsSvmSelector().UseCluster(client).WithProgress(new EverySecond()).FitAsync(x, y);

        Console.WriteLine(result);
        return result.Status == SelectionStatus.Optimal ? 0 : 1;
    }

    private sealed class EverySecond : IProgress<SearchProgress>
    {
        private TimeSpan next;

        public void Report(SearchProgress value)
        {
            if (value.Elapsed >= next)
            {
                Console.WriteLine(value);
                next = value.Elapsed + TimeSpan.FromSeconds(1);
            }
        }
    }
}

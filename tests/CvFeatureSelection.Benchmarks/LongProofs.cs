using System.Diagnostics;
using ClusterSample;

namespace CvFeatureSelection.Benchmarks;

/// <summary>What checkpoints cost and what a cluster gains, on a proof that takes one thread over a minute.</summary>
internal static class LongProofs
{
    private const int Rows = 150, Features = 82, Alternatives = 50;
    private const int Interruptions = 10;

    private static readonly Table Data = Case.Synthetic(Rows, Features, hinge: false).Data;
    private static readonly CvLsSvmSelector Selector =
        new CvLsSvmSelector().WithAlternatives(Alternatives).WithThreads(1).WithTimeLimit(Timeout.InfiniteTimeSpan);

    private static double ProcessorSeconds => Environment.CpuUsage.TotalTime.TotalSeconds;

    /// <summary>The same proof unbroken and in eleven runs, by processor time.</summary>
    public static void PrintCheckpoints()
    {
        var folder = Directory.CreateTempSubdirectory();
        string path = Path.Combine(folder.FullName, "search.checkpoint");
        double start = ProcessorSeconds;
        var unbroken = Proven(Selector.Fit(Data.X, Data.Y));
        double unbrokenSeconds = ProcessorSeconds - start;
        Console.Error.WriteLine($"The unbroken proof took {Case.Time(unbrokenSeconds)}.");

        start = ProcessorSeconds;
        long largestFile = 0;
        double longestSave = 0;
        for (int run = 0; run < Interruptions; run++)
        {
            using var stop = new CancellationTokenSource();
            var fit = Selector.WithCheckpoint(path).FitAsync(Data.X, Data.Y, stop.Token);
            double due = ProcessorSeconds + unbrokenSeconds / (Interruptions + 1);
            while (ProcessorSeconds < due && !fit.Wait(20))
            {
            }

            // Stopping ends with a save, so this is more than a save takes.
            long stopped = Stopwatch.GetTimestamp();
            stop.Cancel();
            fit.Wait();
            longestSave = Math.Max(longestSave, Stopwatch.GetElapsedTime(stopped).TotalSeconds);
            largestFile = Math.Max(largestFile, new FileInfo(path).Length);
        }

        Proven(Selector.WithCheckpoint(path).Fit(Data.X, Data.Y), unbroken);
        double brokenSeconds = ProcessorSeconds - start;
        folder.Delete(recursive: true);

        Case.Header("unbroken", $"with {Interruptions} interruptions", "ratio", "largest file", "longest stop and save", "of the interval");
        Case.Row(
            Case.Time(unbrokenSeconds),
            Case.Time(brokenSeconds),
            $"{brokenSeconds / unbrokenSeconds:F2}",
            $"{largestFile / 1000:N0} kB",
            Case.Time(longestSave),
            $"{longestSave / CheckpointOptions.DefaultInterval.TotalSeconds:P2}");
    }

    /// <summary>The proof on one and on two worker processes of one thread each, and what their messages cost.</summary>
    public static async Task PrintClusterAsync()
    {
        await using var cluster = await LocalCluster.StartAsync();
        Case.Header("workers", "time", "speed-up", "pieces of work", "last joined at", "exchanges", "bytes each", "caller's time each");
        CvSelectionResult<int> onOne = null;
        for (int workers = 1; workers <= 2; workers++)
        {
            await cluster.AddWorkerAsync(threads: 1);
            var pool = new MeteredPool(Selector.UseCluster(cluster.Client).Options.WorkerPool);
            double start = ProcessorSeconds;
            var result = Proven(await Selector.UseWorkers(pool).FitAsync(Data.X, Data.Y), onOne);
            onOne ??= result;
            Case.Row(
                workers,
                Case.Time(result.Elapsed.TotalSeconds),
                $"{onOne.Elapsed / result.Elapsed:F2}",
                pool.Assignments,
                Case.Time(pool.FirstAssignedAt.Values.Max().TotalSeconds),
                pool.Exchanges,
                $"{pool.Bytes / pool.Exchanges:N0}",
                Case.Time((ProcessorSeconds - start) / pool.Exchanges));
        }
    }

    /// <summary>How the time of a proof grows with the features, as a geometric mean over seeds.</summary>
    public static void PrintGrowth()
    {
        const int Seeds = 3, Step = 10, Least = 50, Most = 70;
        Case.Header("features", "time", "features a doubling");
        double previous = double.NaN;
        for (int features = Least; features <= Most; features += Step)
        {
            double start = ProcessorSeconds, log2Seconds = 0;
            for (int seed = 0; seed < Seeds; seed++)
            {
                var data = Case.Synthetic(Rows, features, hinge: false, seed).Data;
                Proven(Selector.WithAlternatives(1).Fit(data.X, data.Y));
                log2Seconds += Math.Log2(ProcessorSeconds - start) / Seeds;
                start = ProcessorSeconds;
            }

            Case.Row(features, Case.Time(Math.Pow(2, log2Seconds)), double.IsNaN(previous) ? "" : $"{Step / (log2Seconds - previous):F1}");
            previous = log2Seconds;
        }
    }

    private static CvSelectionResult<int> Proven(CvSelectionResult<int> result, CvSelectionResult<int> same = null) =>
        result.Status == SelectionStatus.Optimal && result.SelectedIndices.SequenceEqual((same ?? result).SelectedIndices)
            ? result
            : throw new InvalidOperationException($"The proof ended otherwise: {result}");
}

using System.Collections.Concurrent;
using System.Diagnostics;

namespace CvFeatureSelection.Audit;

/// <summary>Holds the built-in search to the oracle on seeded random problems. It exits with 1 if any claim is false.</summary>
internal static class Program
{
    private const int ReportInterval = 1000;

    private static int Main(string[] args)
    {
        int first = 0;
        if (args.Length is < 1 or > 2 || !int.TryParse(args[0], out int count) || count < 1
            || (args.Length == 2 && !int.TryParse(args[1], out first)))
        {
            Console.Error.WriteLine("Give the number of problems, and the first seed if it is not 0.");
            return 2;
        }

        var clock = Stopwatch.StartNew();
        var tally = new ConcurrentDictionary<string, long>();
        int done = 0, failures = 0;
        var seeds = Partitioner.Create(Enumerable.Range(first, count), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(seeds, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, seed =>
        {
            var report = Auditor.Audit(seed);
            foreach (var (name, amount) in report.Counts)
            {
                tally.AddOrUpdate(name, amount, (_, sum) => sum + amount);
            }

            if (report.Fault is not null)
            {
                Interlocked.Increment(ref failures);
                Console.WriteLine($"Seed {seed}: {report.Fault}{Environment.NewLine}  {report.Description}");
            }

            if (Interlocked.Increment(ref done) is var finished && finished % ReportInterval == 0)
            {
                double busy = Environment.CpuUsage.TotalTime.TotalSeconds;
                Console.Error.WriteLine($"{finished:N0} problems, {clock.Elapsed.TotalSeconds:F0} s, {busy:F0} s of processor time");
            }
        });

        foreach (var (name, amount) in tally.OrderBy(entry => entry.Key, StringComparer.Ordinal))
        {
            Console.WriteLine($"{amount,12:N0}  {name}");
        }

        Console.WriteLine($"{count - failures} passed, {failures} failed");
        return failures == 0 ? 0 : 1;
    }
}

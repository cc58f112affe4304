using System.Diagnostics;
using System.Globalization;

namespace CvFeatureSelection.Benchmarks;

/// <summary>The figures on interactions in docs/internals/performance.md.</summary>
internal static class Interactions
{
    public const string Usage =
        "interactions made|quiet|noise [FIRST_SEED COUNT] | tall ROWS | public FOLDER[,FOLDER...] [FILE...] | check FOLDER [FILE...]";

    private const int TrainingRows = 1500, TestRows = 5000;

    // A search bounded by counted work stands in for the additive proof, which is not what is measured here.
    private const long SearchWork = 50_000_000;

    public static TableSelector Bounded => new TableSelector(new TableOptions { Search = new() { WorkBudget = SearchWork } })
        .WithEstimate(false).WithThreads(1).WithTimeLimit(Timeout.InfiniteTimeSpan);

    /// <summary>Returns whether the request is one of <see cref="Usage"/>.</summary>
    public static bool Print(string[] request)
    {
        Action print = request switch
        {
            ["made", .. var seeds] => () => PrintMade(Seeds(seeds, count: 3)),
            ["quiet", .. var seeds] => () => PrintFalseAlarms(Seeds(seeds, count: 100)),
            ["noise", .. var seeds] => () => PrintNoise(Seeds(seeds, count: 20)),
            ["tall", var rows] => () => PrintTall(int.Parse(rows, CultureInfo.InvariantCulture)),
            ["public", var folders, .. var files] => () => PublicTables.PrintInteractions(folders.Split(','), files),
            ["check", var folder, .. var files] => () => PublicTables.PrintCheck(folder, files),
            _ => null,
        };
        print?.Invoke();
        return print is not null;
    }

    private static int[] Seeds(string[] range, int count) => range is [var first, var given]
        ? [.. Enumerable.Range(int.Parse(first, CultureInfo.InvariantCulture), int.Parse(given, CultureInfo.InvariantCulture))]
        : [.. Enumerable.Range(1000, count)];

    private static void PrintMade(int[] seeds)
    {
        Case.Header("table", "additive", "its columns", "with interactions", "its columns", "true columns kept", "default warns");
        PrintMade("product", seeds, (rows, seed) => InteractingTables.Product(rows, seed), trueCount: 2);
        PrintMade("product and sum", seeds, (rows, seed) => InteractingTables.ProductAndSum(rows, seed), trueCount: 3);
        PrintMade("parity", seeds, (rows, seed) => InteractingTables.Parity(rows, seed), trueCount: 3);
        PrintMade("Friedman", seeds, (rows, seed) => InteractingTables.Friedman(rows, seed), trueCount: 5);
        PrintMade("cube", seeds, (rows, seed) => InteractingTables.Cube(rows, seed), trueCount: 20);
    }

    private static void PrintMade(string name, int[] seeds, Func<int, int, FeatureTable> make, int trueCount)
    {
        var fits = Array.ConvertAll(seeds, seed =>
        {
            var table = make(TrainingRows + TestRows, seed);
            var training = table.TakeRows(Enumerable.Range(0, TrainingRows));
            var test = table.TakeRows(Enumerable.Range(TrainingRows, TestRows));
            return (Plain: Bounded.Fit(training, "y"), Joint: Bounded.WithInteractions().Fit(training, "y"), Test: test);
        });
        Case.Row(
            name,
            $"{fits.Average(fit => PublicTables.ScoreOf(fit.Plain.Model, fit.Test)):F3}",
            $"{fits.Average(fit => fit.Plain.SelectedColumns.Count):F1}",
            $"{fits.Average(fit => PublicTables.ScoreOf(fit.Joint.Model, fit.Test)):F3}",
            $"{fits.Average(fit => fit.Joint.SelectedColumns.Count):F1}",
            $"{fits.Average(fit => fit.Joint.SelectedColumns.Intersect(fit.Test.ColumnNames.Take(trueCount)).Count()):F1} of {trueCount}",
            $"{fits.Count(fit => fit.Plain.Interactions.Outcome == InteractionOutcome.Found)} of {seeds.Length}");
    }

    private static void PrintFalseAlarms(int[] seeds)
    {
        Case.Header("selector", "additive or noise tables", "false alarms", "their seeds");
        foreach (bool adds in (bool[])[false, true])
        {
            var selector = Bounded.WithInteractions(adds);
            int[] alarms = Array.FindAll(seeds, seed => selector.Fit(InteractingTables.Additive(seed), "y").Interactions.Columns.Count > 0);
            Case.Row(adds ? "with interactions" : "default check", seeds.Length, alarms.Length, string.Join(", ", alarms));
        }
    }

    private static void PrintNoise(int[] seeds)
    {
        var selector = Bounded.WithInteractions().WithEstimate();
        var estimates = Array.ConvertAll(seeds, seed =>
        {
            var noise = InteractingTables.Of(300, columns: 10, seed, InteractingTables.Gaussian, (_, random) => random.Next(2) == 0);
            return selector.Fit(noise, "y").Estimate;
        });
        Case.Header("tables of noise", "nested AUC", "without interactions");
        Case.Row(
            seeds.Length,
            new Estimate(estimates.Select(estimate => estimate.Selected.Score.Mean)),
            new Estimate(estimates.Select(estimate => estimate.Additive.Selected.Score.Mean)));
    }

    /// <summary>One size a process, so that the peak memory is its own.</summary>
    private static void PrintTall(int rows)
    {
        var table = InteractingTables.ProductAndSum(rows, seed: 0);
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive);
        long before = Environment.WorkingSet;
        var selector = new TableSelector().WithEstimate(false);
        Case.Header("rows", "selector", "outcome", "fit", "predict", "extra peak memory so far");
        foreach (bool adds in (bool[])[false, true])
        {
            var result = selector.WithInteractions(adds).Fit(table, "y");
            using var self = Process.GetCurrentProcess();
            string extra = $"{(self.PeakWorkingSet64 - before) / 1e6:F0} MB";
            var clock = Stopwatch.StartNew();
            result.Model.Predict(table);
            Case.Row(
                $"{rows:N0}", adds ? "with interactions" : "default", result.Interactions.Outcome, Case.Time(result.Elapsed.TotalSeconds),
                Case.Time(clock.Elapsed.TotalSeconds), extra);
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive);
        }
    }
}

using System.Data;
using System.Diagnostics;
using System.Globalization;

namespace CvFeatureSelection.Benchmarks;

/// <summary>
/// This build beside a released one, on the cases of the other sections. The two take turns fit by fit, and a case's figure
/// is the median ratio of such pairs, so that a machine whose speed drifts treats both alike.
/// </summary>
internal sealed class Release(string releasedPath)
{
    public const string Usage = "release RELEASED_DLL [solves] [scaling] [sizes] [cold] [rankings] [tables] [predict]";
    public const string ChildFlag = "--cold-child";

    private const int LeastPairs = 5, ColdPairs = 7, Seeds = 5;
    private const double SecondsPerCase = 2, SecondsPerSeed = 0.3, SecondsToWarmUp = 8;

    // Both builds prove their subsets to this share of the loss.
    private const double SameLoss = 1e-7;

    private static readonly (int Rows, int MostFeatures)[] ScalingLines = [(100, 45), (1000, 60)];
    private static readonly string[] RankedFiles = ["paper-snr1", "n100-p30", "n1000-p40"];
    private static readonly string[] TableFiles = ["iris", "diabetes", "vehicle-silhouettes", "ionosphere", "wdbc"];
    private static readonly string CurrentPath = typeof(CvSvmSelector).Assembly.Location;

    private readonly LibraryBuild current = new(CurrentPath), released = new(releasedPath);

    public void Print(string[] parts)
    {
        bool Wants(string part) => parts.Length == 0 || parts.Contains(part);

        // The runtime recompiles hot code in the background, for the first seconds.
        foreach (bool hinge in Case.BothLosses)
        {
            TakeTurns(Case.Of("paper-snr1", hinge), SecondsToWarmUp / 2);
        }

        Case.Header("case", "hinge", "release", "ratio", "squared", "release", "ratio");
        if (Wants("solves"))
        {
            PrintSolves();
        }

        if (Wants("scaling"))
        {
            PrintScaling();
        }

        foreach (var (rows, features) in Wants("sizes") ? Sizes.Shapes : [])
        {
            Row($"{rows:N0} × {features:N0}", hinge => TakeTurns(Sizes.Of(rows, features, hinge), SecondsPerCase));
        }

        foreach (var (rows, features) in Wants("cold") ? Sizes.Shapes : [])
        {
            Row($"{rows:N0} × {features:N0}, cold", hinge => TakeColdTurns(rows, features, hinge));
        }

        foreach (string file in Wants("rankings") ? RankedFiles : [])
        {
            Row($"{file}, the 10 best", hinge => TakeTurns(Case.Of(file, hinge) with { Alternatives = 10 }, SecondsPerCase));
            Row($"{file}, each size", hinge => TakeTurns(Case.Of(file, hinge) with { BestOfEachSize = true }, SecondsPerCase));
        }

        if (Wants("tables"))
        {
            PrintTables();
        }

        if (Wants("predict"))
        {
            PrintPredictions();
        }
    }

    /// <summary>Prints the seconds of a process's first fit.</summary>
    public static void RunChild(string[] request)
    {
        int rows = int.Parse(request[1], CultureInfo.InvariantCulture), features = int.Parse(request[2], CultureInfo.InvariantCulture);
        var fit = new LibraryBuild(request[0]).Prepare(Sizes.Of(rows, features, bool.Parse(request[3])));
        GC.Collect();
        Console.WriteLine(Seconds(fit));
    }

    private static void Row(string name, Func<bool, Comparison> compare) =>
        Case.Row([name, .. Case.BothLosses.Select(compare).SelectMany(times => times.Cells)]);

    private static double Seconds<T>(Func<T> fit)
    {
        long start = Stopwatch.GetTimestamp();
        fit();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <summary>The cells in a type that both builds know, without a reference file's folds.</summary>
    private static DataTable ToDataTable(FeatureTable table)
    {
        var columns = table.Columns.Where(column => column.Name != "fold").ToList();
        var rows = new DataTable();
        columns.ForEach(column => rows.Columns.Add(column.Name, typeof(object)));
        for (int row = 0; row < table.RowCount; row++)
        {
            rows.Rows.Add([.. columns.Select(column => column[row] ?? DBNull.Value)]);
        }

        return rows;
    }

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    /// <summary>Each goes first in every other pair.</summary>
    private static Comparison TakeTurns(Func<double> ours, Func<double> theirs, int leastPairs, double leastSeconds)
    {
        var pairs = new List<Comparison>();
        for (double spent = 0; pairs.Count < leastPairs || spent < leastSeconds; spent += pairs[^1].Ours + pairs[^1].Theirs)
        {
            double? earlier = pairs.Count % 2 == 0 ? theirs() : null;
            double ourTime = ours();
            double theirTime = earlier ?? theirs();
            pairs.Add(new(ourTime, theirTime, ourTime / theirTime));
        }

        return new(
            Median(pairs.Select(pair => pair.Ours)), Median(pairs.Select(pair => pair.Theirs)), Median(pairs.Select(pair => pair.Ratio)));
    }

    private void PrintSolves()
    {
        foreach (string file in Solves.Files.Prepend("small"))
        {
            Row(file, hinge => TakeTurns(Case.Of(file, hinge), SecondsPerCase));
            Row($"{file}, one thread", hinge => TakeTurns(Case.Of(file, hinge) with { Threads = 1 }, SecondsPerCase));
        }
    }

    /// <summary>As in the chart, a point is the median over the seeds.</summary>
    private void PrintScaling()
    {
        const int LeastFeatures = 10, Step = 5;
        var points = ScalingLines.SelectMany(line =>
            Enumerable.Sequence(LeastFeatures, line.MostFeatures, Step).Select(features => (line.Rows, features)));
        foreach (var (rows, features) in points)
        {
            Row($"{rows:N0} × {features}, {Seeds} seeds", hinge =>
            {
                var cases = Enumerable.Range(0, Seeds).Select(seed => Case.Synthetic(rows, features, hinge, seed));
                Comparison[] seeds = [.. cases.Select(problem => TakeTurns(problem, SecondsPerSeed, leastPairs: 1))];
                double ours = Median(seeds.Select(seed => seed.Ours)), theirs = Median(seeds.Select(seed => seed.Theirs));
                return new(ours, theirs, ours / theirs);
            });
        }
    }

    private void PrintTables()
    {
        const int LeastTablePairs = 3, TallRows = 100_000;
        var tables = TableFiles.Select(file => (Name: file, Table: TableFile.Read(Table.PathOf($"{file}.csv"))));
        Console.WriteLine();
        Case.Header("table", "whole fit", "release", "ratio");
        foreach (var (name, table) in tables.Append(($"{TallRows:N0} mixed rows", TallTables.Make(TallRows))))
        {
            using var rows = ToDataTable(table);
            Case.Row([name, .. TakeTurns(name, current.Prepare(rows), released.Prepare(rows), SecondsPerCase, LeastTablePairs).Cells]);
        }
    }

    /// <summary>Both builds open the same file, whose record of training only this one reads, and checks the rows by.</summary>
    private void PrintPredictions()
    {
        const int TrainingRows = 10_000, ScoredRows = 1_000_000;
        var table = TallTables.Make(TrainingRows);
        var selector = new TableSelector().WithEstimate(false).WithInteractionCheck(false).WithCompactModel();
        var numbers = table.TakeColumns(table.ColumnNames.Where(name => name.StartsWith("number", StringComparison.Ordinal)));
        (string Name, TableModel Model)[] models =
        [
            ("two classes, mixed columns", selector.Fit(table, "label").Model),
            ("a number, from numbers", selector.WithMinColumns(5).Fit(numbers, "number 1").Model),
        ];
        using var rows = ToDataTable(table);
        Console.WriteLine();
        Case.Header($"{ScoredRows:N0} rows", "predict", "release", "ratio");
        foreach (var (name, model) in models)
        {
            var ours = current.PreparePrediction(model.ToJson(), rows, ScoredRows);
            var theirs = released.PreparePrediction(model.ToJson(), rows, ScoredRows);
            Case.Row([name, .. TakeTurns(() => Seconds(ours), () => Seconds(theirs), LeastPairs, SecondsPerCase).Cells]);
        }
    }

    private Comparison TakeTurns(Case problem, double leastSeconds, int leastPairs = LeastPairs) =>
        TakeTurns(problem.Name, current.Prepare(problem), released.Prepare(problem), leastSeconds, leastPairs);

    private static Comparison TakeTurns(
        string name, Func<(string Status, double Loss)> ours, Func<(string Status, double Loss)> theirs,
        double leastSeconds, int leastPairs)
    {
        var (status, loss) = ours();
        var expected = theirs();
        bool isAsGood = expected.Status != nameof(SelectionStatus.Optimal)
            || (status == expected.Status && Math.Abs(loss - expected.Loss) <= SameLoss * loss);
        return isAsGood
            ? TakeTurns(() => Seconds(ours), () => Seconds(theirs), leastPairs, leastSeconds)
            : throw new InvalidOperationException($"{name} ended {status} at {loss}, but the release proved {expected.Loss}.");
    }

    private Comparison TakeColdTurns(int rows, int features, bool hinge)
    {
        return TakeTurns(() => FirstFit(CurrentPath), () => FirstFit(releasedPath), ColdPairs, leastSeconds: 0);

        double FirstFit(string library)
        {
            string[] request = [ChildFlag, library, $"{rows}", $"{features}", $"{hinge}"];
            using var child = Process.Start(new ProcessStartInfo(Environment.ProcessPath, request) { RedirectStandardOutput = true });
            return double.Parse(child.StandardOutput.ReadToEnd(), CultureInfo.InvariantCulture);
        }
    }

    private sealed record Comparison(double Ours, double Theirs, double Ratio)
    {
        public string[] Cells => [Case.Time(Ours), Case.Time(Theirs), $"{Ratio:F2}"];
    }
}

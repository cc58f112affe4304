using System.Diagnostics;
using System.Globalization;
using CvFeatureSelection.Scip;

namespace CvFeatureSelection.Benchmarks;

/// <summary>The built-in proof beside a MIP solver's and scikit-learn's greedy guess, on the same data, folds and criterion.</summary>
internal static class Peers
{
    private const string Python = "/usr/bin/python3";

    private static readonly string[] Files = ["small", "paper-snr025", "paper-snr1", "paper-snr4", "wdbc"];
    private static readonly string[] ForScip = ["small", "paper-snr1"];

    public static void Print()
    {
        Case.Header("data", "loss", "our proof", "scikit-learn's guess", "above the optimum", "times slower", "SCIP, at most 100 s");
        foreach (var problem in Files.SelectMany(file => Case.BothLosses.Select(hinge => Case.Of(file, hinge))))
        {
            double ours = problem.WarmSeconds(), optimum = problem.Fit().CrossValidationLoss;
            string[] guess = Sequential(problem) is var (seconds, subset)
                ? [Case.Time(seconds), $"{100 * (problem.Score(subset) / optimum - 1):F1}%", $"{seconds / ours:N0}"]
                : ["not installed", "", ""];
            Case.Row([problem.Name, problem.Loss, Case.Time(ours), .. guess, ForScip.Contains(problem.Name) ? Scip(problem) : "not run"]);
        }
    }

    private static string Scip(Case problem)
    {
        var folder = Directory.CreateTempSubdirectory();
        string path = Path.Combine(folder.FullName, "model.lp");
        problem.Export(path);
        var clock = Stopwatch.StartNew();
        var result = new ScipSolver { TimeLimit = TimeSpan.FromSeconds(100) }.Solve(path);
        folder.Delete(recursive: true);
        return result.Status == ScipStatus.Optimal
            ? Case.Time(clock.Elapsed.TotalSeconds)
            : $"unfinished, gap {100 * (1 - result.Bound / result.Objective):F0}%";
    }

    private static (double Seconds, int[] Subset)? Sequential(Case problem)
    {
        if (!File.Exists(Python))
        {
            return null;
        }

        string script = Path.Combine(AppContext.BaseDirectory, "sequential.py");
        string[] arguments = [script, Table.PathOf($"{problem.Name}.csv"), problem.Loss, $"{problem.Standardize}"];
        using var python = Process.Start(new ProcessStartInfo(Python, arguments) { RedirectStandardOutput = true });
        double[] numbers = [.. python.StandardOutput.ReadToEnd().Split().Where(word => word != "")
            .Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
        return numbers.Length == 0 ? null : (numbers[0], [.. numbers.Skip(1).Select(j => (int)j)]);
    }
}

using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace CvFeatureSelection.Benchmarks;

/// <summary>
/// Regression beside R's leaps, each on one thread. It solves an easier problem: training error, which cannot rise when a
/// feature is added.
/// </summary>
internal static class Leaps
{
    private const int Rows = 1000;

    private static readonly int[] FeatureCounts = [30, 40, 50];
    private static readonly TimeSpan Limit = TimeSpan.FromSeconds(20);
    private static readonly string OverLimit = $"over {Limit.TotalSeconds} s";

    public static void Print()
    {
        Case.Header("rows × features", "best subset", "best of each size", "leaps, each size by training error");
        var selector = new CvRegressionSelector().WithThreads(1).WithTimeLimit(Limit);
        foreach (int features in FeatureCounts)
        {
            var data = SyntheticData.Generate(Rows, trueWeights: Enumerable.Range(0, features).Select(j => j < 20 ? 1.0 - j % 2 : 0));
            if (features == FeatureCounts[0])
            {
                // Compiles the search.
                selector.WithBestOfEachSize().Fit(data.X, data.Values);
            }

            Case.Row($"{Rows} × {features}", Ours(selector, data), Ours(selector.WithBestOfEachSize(), data), Theirs(data));
        }
    }

    private static string Ours(CvRegressionSelector selector, SyntheticData data)
    {
        var result = selector.Fit(data.X, data.Values);
        return result.Status == SelectionStatus.Optimal ? Case.Time(result.Elapsed.TotalSeconds) : OverLimit;
    }

    private static string Theirs(SyntheticData data)
    {
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllLines(path, data.X.Zip(data.Values, (row, value) => string.Join(',', row.Append(value))));
            string[] arguments = [Path.Combine(AppContext.BaseDirectory, "leaps.R"), path];
            using var r = Process.Start(new ProcessStartInfo("Rscript", arguments) { RedirectStandardOutput = true });

            // R takes under a second to start and to read the file.
            if (!r.WaitForExit(Limit + TimeSpan.FromSeconds(1)))
            {
                r.Kill(entireProcessTree: true);
                return OverLimit;
            }

            return r.ExitCode == 0 ? Case.Time(double.Parse(r.StandardOutput.ReadToEnd(), CultureInfo.InvariantCulture)) : "not installed";
        }
        catch (Win32Exception)
        {
            return "not installed";
        }
        finally
        {
            File.Delete(path);
        }
    }
}

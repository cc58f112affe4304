using System.Diagnostics;
using System.Globalization;

namespace CvFeatureSelection.Benchmarks;

/// <summary>Small, tall and wide data, each in a new process, so that the first fit is cold and the peak memory is its own.</summary>
internal static class Sizes
{
    public const string ChildFlag = "--child";

    public static readonly (int Rows, int Features)[] Shapes = [(100, 20), (100_000, 25), (1_000_000, 25), (200, 5000)];

    public static Case Of(int rows, int features, bool hinge) =>
        Case.Synthetic(rows, features, hinge) with { MaxFeatures = features > rows ? 10 : features };

    public static void Print()
    {
        Case.Header("rows × features", "loss", "status", "cold fit", "second fit", "input", "extra peak memory");
        foreach (var (rows, features) in Shapes)
        {
            foreach (bool hinge in Case.BothLosses)
            {
                using var child = Process.Start(Environment.ProcessPath, [ChildFlag, $"{rows}", $"{features}", $"{hinge}"]);
                child.WaitForExit();
            }
        }
    }

    public static void RunChild(string[] request)
    {
        int rows = int.Parse(request[0], CultureInfo.InvariantCulture), features = int.Parse(request[1], CultureInfo.InvariantCulture);
        var problem = Of(rows, features, bool.Parse(request[2]));
        GC.Collect();
        long before = Environment.WorkingSet;
        var clock = Stopwatch.StartNew();
        var status = problem.Fit().Status;
        double cold = clock.Elapsed.TotalSeconds;
        using var self = Process.GetCurrentProcess();
        string extra = $"{(self.PeakWorkingSet64 - before) / 1e6:F0} MB";
        clock.Restart();
        problem.Fit();
        double warm = clock.Elapsed.TotalSeconds;
        Case.Row(problem.Name, problem.Loss, status, Case.Time(cold), Case.Time(warm), $"{8e-6 * rows * features:0.##} MB", extra);
    }
}

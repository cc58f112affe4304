using System.Diagnostics;
using System.Text.Json;

namespace CvFeatureSelection.Benchmarks;

/// <summary>The best two or three features of wide public tables, beside a plain C++ enumeration on one thread.</summary>
internal static class BestFew
{
    public const string Usage = "few FOLDER PEER [TABLE...]";

    private const double Gamma = 0.1;
    private const int FoldCount = 5;

    private static readonly (string Name, string Label, int Most)[] Cases =
        [("golub", "class", 2), ("arcene", "class", 2), ("colon", "class", 3), ("cookie", "fat", 3)];

    public static void Print(string folder, string peer, string[] names)
    {
        Case.Header("table", "most features", "subsets", "first fit", "second fit", "peer", "ratio to the first");
        var ratios = new List<double>();
        foreach (var (name, label, most) in Cases.Where(one => names.Length == 0 || names.Contains(one.Name)))
        {
            var (x, y, folds) = Read(Path.Combine(folder, $"{name}.csv.gz"), label);
            var (theirs, loss) = RunPeer(peer, x, y, folds, most);
            var selector = new CvRegressionSelector().WithStandardization().WithGamma(Gamma)
                .WithFoldAssignment(folds).WithMaxFeatures(most);
            double Time()
            {
                var result = selector.Fit(x, y);
                return result.Status == SelectionStatus.Optimal && Math.Abs(result.CrossValidationLoss / loss - 1) < 1e-9
                    ? result.Elapsed.TotalSeconds
                    : throw new InvalidOperationException($"{name} ended {result.Status} at {result.CrossValidationLoss}, not at {loss}.");
            }

            double first = Time(), second = Time(), subsets = MathNet.Numerics.SpecialFunctions.Binomial(x[0].Length, most);
            ratios.Add(theirs / first);
            string shape = $"{name} ({x.Length} × {x[0].Length:N0})";
            string count = $"{subsets / 1e6:N0} million";
            Case.Row(shape, most, count, Case.Time(first), Case.Time(second), Case.Time(theirs), $"{ratios[^1]:F1}");
        }

        Case.Row("geometric mean", "", "", "", "", "", $"{Math.Exp(ratios.Average(Math.Log)):F1}");
    }

    /// <summary>Two classes become −1 and 1. The rows are dealt to the folds in the order of their labels.</summary>
    private static (double[][] X, double[] Y, int[] Folds) Read(string path, string label)
    {
        var table = TableFile.Read(path);
        var labels = table[label];
        int[] rows = [.. Enumerable.Range(0, table.RowCount)];
        bool hasTwoClasses = rows.Select(labels.GetText).Distinct().Count() == 2;
        double Sign(int row) => labels.GetText(row) == labels.GetText(0) ? 1 : -1;
        double[] y = Array.ConvertAll(rows, row => hasTwoClasses ? Sign(row) : labels.Numbers.Span[row]);
        int[] folds = new int[rows.Length];
        foreach (var (turn, row) in rows.OrderBy(row => y[row]).Index())
        {
            folds[row] = turn % FoldCount;
        }

        var features = table.Columns.Where(column => column != labels).ToList();
        return (Array.ConvertAll(rows, row => features.Select(column => column.Numbers.Span[row]).ToArray()), y, folds);
    }

    private static (double Seconds, double Loss) RunPeer(string peer, double[][] x, double[] y, int[] folds, int most)
    {
        string path = Path.GetTempFileName();
        var lines = x.Select((row, i) => string.Join(',', row.Append(y[i]).Append(folds[i]).Select(Text)));
        File.WriteAllLines(path, lines.Prepend("header"));
        using var process = Process.Start(new ProcessStartInfo(peer, [path, Text(Gamma), Text(most)]) { RedirectStandardOutput = true });
        using var report = JsonDocument.Parse(process.StandardOutput.ReadToEnd());
        File.Delete(path);
        return (report.RootElement.GetProperty("seconds").GetDouble(), report.RootElement.GetProperty("loss").GetDouble());

        static string Text(double value) => FormattableString.Invariant($"{value:R}");
    }
}

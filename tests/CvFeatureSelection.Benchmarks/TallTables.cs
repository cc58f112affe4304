using System.Diagnostics;
using System.Globalization;
using MathNet.Numerics.Distributions;

namespace CvFeatureSelection.Benchmarks;

/// <summary>Tables of 25 mixed columns, each in a new process, so that the fit is cold and the peak memory is its own.</summary>
internal static class TallTables
{
    public const string ChildFlag = "--table-child";

    public static void Print()
    {
        Case.Header("rows", "recipe", "estimate", "form", "selected", "status", "fit", "predict", "table", "extra peak memory");
        foreach (int rows in (int[])[100_000, 1_000_000])
        {
            foreach (var (isAuto, estimate) in new[] { (false, false), (false, true), (true, false), (true, true) })
            {
                using var child = Process.Start(Environment.ProcessPath, [ChildFlag, $"{rows}", $"{estimate}", $"{isAuto}"]);
                child.WaitForExit();
            }
        }
    }

    public static void RunChild(string[] request)
    {
        int rows = int.Parse(request[0], CultureInfo.InvariantCulture);
        var table = Make(rows);
        long size = GC.GetTotalMemory(forceFullCollection: true);
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive);
        long before = Environment.WorkingSet;

        bool isAuto = bool.Parse(request[2]);
        var selector = isAuto ? new TableSelector().WithAutoRecipe() : new TableSelector();
        var result = selector.WithEstimate(bool.Parse(request[1])).WithInteractionCheck(false).Fit(table, "label");

        using var self = Process.GetCurrentProcess();
        string extra = $"{(self.PeakWorkingSet64 - before) / 1e6:F0} MB";
        var clock = Stopwatch.StartNew();
        result.Model.Predict(table);
        Case.Row(
            $"{rows:N0}", isAuto ? "auto" : "plain", result.Estimate is { } estimate ? $"{estimate.FoldCount} folds" : "off", result.Form,
            result.SelectedColumns.Count, result.Status, Case.Time(result.Elapsed.TotalSeconds),
            Case.Time(clock.Elapsed.TotalSeconds), $"{size / 1e6:F0} MB", extra);
    }

    /// <summary>Fifteen numbers, five with gaps, five texts of 3 to 11 categories, three Booleans and two dates. Ten matter.</summary>
    public static FeatureTable Make(int rows)
    {
        var random = new Random(0);
        double[] latent = new double[rows];
        Normal.Samples(random, latent, 0, 1);
        var columns = new List<FeatureColumn>();
        for (int j = 0; j < 15; j++)
        {
            double[] values = new double[rows];
            Normal.Samples(random, values, 0, 1);
            AddEffect(j < 6, row => j % 2 == 0 ? values[row] : Math.Abs(values[row]) - 0.8);
            for (int row = j; j % 3 == 0 && row < rows; row += 20)
            {
                values[row] = double.NaN;
            }

            columns.Add(FeatureColumn.WrapNumbers($"number {j}", values));
        }

        for (int j = 0; j < 5; j++)
        {
            int[] codes = Draw(3 + 2 * j);
            AddEffect(j < 2, row => codes[row] % 3 - 1);
            columns.Add(FeatureColumn.WrapText($"text {j}", codes, Enumerable.Range(0, 3 + 2 * j).Select(code => $"kind {code}")));
        }

        for (int j = 0; j < 3; j++)
        {
            int[] bits = Draw(2);
            AddEffect(j < 1, row => bits[row] - 0.5);
            columns.Add(FeatureColumn.FromBooleans($"flag {j}", bits.Select(bit => bit == 1)));
        }

        for (int j = 0; j < 2; j++)
        {
            int[] days = Draw(2000);
            AddEffect(j < 1, row => days[row] / 1000.0 - 1);
            columns.Add(FeatureColumn.FromDates($"date {j}", days.Select(day => new DateTime(2020, 1, 1).AddDays(day))));
        }

        return new([.. columns, FeatureColumn.FromBooleans("label", latent.Select(value => value > 0))]);

        int[] Draw(int count) => [.. Enumerable.Range(0, rows).Select(_ => random.Next(count))];

        void AddEffect(bool matters, Func<int, double> effect)
        {
            for (int row = 0; matters && row < rows; row++)
            {
                latent[row] += 0.5 * effect(row);
            }
        }
    }
}

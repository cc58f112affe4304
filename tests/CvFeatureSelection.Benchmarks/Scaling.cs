using PaperStudy;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace CvFeatureSelection.Benchmarks;

/// <summary>The chart of the time of a proof against the number of features.</summary>
internal static class Scaling
{
    private const string Chart = "artifacts/time-against-features.png";
    private const int Seeds = 5;

    public static void Draw()
    {
        EmbeddedFont.Install();
        var plot = new Plot();
        foreach (var (rows, most, pattern) in new[] { (100, 50, LinePattern.Solid), (1000, 100, LinePattern.DenselyDashed) })
        {
            foreach (bool hinge in Case.BothLosses)
            {
                int[] widths = [.. Enumerable.Range(1, most / 10).Select(step => 10 * step)];
                double[] times = Array.ConvertAll(widths, features => MedianSeconds(rows, features, hinge));
                var line = plot.Add.Scatter(widths, Array.ConvertAll(times, Math.Log10), new Color(hinge ? "#0072B2" : "#D55E00"));
                (line.LinePattern, line.LineWidth, line.LegendText) = (pattern, 2, $"{(hinge ? "hinge" : "squared")}, {rows} rows");
                Console.WriteLine($"{line.LegendText}: {string.Join(", ", widths.Zip(times, (p, time) => $"{p}: {Case.Time(time)}"))}");
            }
        }

        var ticks = new NumericManual();
        foreach (int power in Enumerable.Range(-4, 7))
        {
            ticks.AddMajor(power, Case.Time(Math.Pow(10, power)));
        }

        plot.Axes.Left.TickGenerator = ticks;
        plot.Axes.Left.TickLabelStyle.FontSize = plot.Axes.Bottom.TickLabelStyle.FontSize = 13;
        plot.XLabel("Features", 14);
        plot.YLabel($"Time to a proof (median of {Seeds} seeds)", 14);
        plot.ShowLegend(Alignment.UpperLeft);
        Directory.CreateDirectory(Path.GetDirectoryName(Chart));
        plot.SavePng(Chart, 760, 440);
        Console.WriteLine($"Wrote {Chart}");
    }

    private static double MedianSeconds(int rows, int features, bool hinge)
    {
        static double Warm(Case problem) => problem.Fit().Elapsed.TotalSeconds is > 0.2 and var first
            ? first
            : Enumerable.Range(0, 5).Select(_ => problem.Fit().Elapsed.TotalSeconds).Order().ElementAt(2);
        return Enumerable.Range(0, Seeds).Select(seed => Warm(Case.Synthetic(rows, features, hinge, seed))).Order().ElementAt(Seeds / 2);
    }
}

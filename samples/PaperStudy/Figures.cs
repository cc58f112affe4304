using CvFeatureSelection;
using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;

namespace PaperStudy;

/// <summary>The study's figures, each with a panel for every SNR.</summary>
internal static class Figures
{
    private static readonly Color Blue = new("#0072B2"), Orange = new("#D55E00"), Grey = new("#666666");
    private static readonly int[] TickDigits = [1, 2, 5];

    public static void Save(List<Run> runs, string folder)
    {
        EmbeddedFont.Install();
        string means = $"mean ± standard error, seeds: {runs.Max(run => run.Seed) + 1}";
        Save("auc.png", (plot, panel) => Means(plot, panel, run => run.Auc, $"Test AUC ({means})"));
        Save("f1.png", (plot, panel) => Means(plot, panel, run => run.F1, $"F1 of the selection ({means})"));
        Save("nonzeros.png", (plot, panel) =>
        {
            plot.Add.VerticalLine(10, 1, Grey, LinePattern.Dashed);
            Means(plot, panel, run => run.Nonzeros, $"Features kept ({means})");
        });
        Save("bounds.png", Bounds);

        void Save(string file, Action<Plot, List<Run>> draw)
        {
            var panels = runs.GroupBy(run => run.Snr).ToList();
            var figure = new Multiplot { Layout = new ScottPlot.MultiplotLayouts.Columns() };
            figure.AddPlots(panels.Count);
            foreach (var (plot, panel) in figure.GetPlots().Zip(panels))
            {
                plot.Title($"SNR {panel.Key}", 18);
                plot.Axes.Left.TickLabelStyle.FontSize = plot.Axes.Bottom.TickLabelStyle.FontSize = 13;
                plot.Legend.FontSize = 13;
                draw(plot, [.. panel]);
            }

            figure.SavePng(Path.Combine(folder, file), 1620, 440);
        }
    }

    /// <summary>A dot and an error bar for each method: blue for the published methods, orange for the extra rows.</summary>
    private static void Means(Plot plot, List<Run> runs, Func<Run, double> measure, string label)
    {
        var ticks = new NumericManual();
        foreach (var (row, method) in runs.GroupBy(run => run.Method).Index())
        {
            var (mean, error) = Run.Summarize(method, measure);
            var color = Study.PublishedMethods.Contains(method.Key) ? Blue : Orange;
            double reach = double.IsNaN(error) ? 0 : error;
            plot.Add.Plottable(new ErrorBar([mean], [-row], [reach], [reach], null, null) { Color = color, LineWidth = 2 });

            // Unseen points at its ends keep the whole bar within the axes.
            plot.Add.ScatterPoints(new[] { mean - reach, mean + reach }, new double[] { -row, -row }, Colors.Transparent);
            plot.Add.Marker(mean, -row, MarkerShape.FilledCircle, 9, color);
            ticks.AddMajor(-row, method.Key);
        }

        plot.Axes.Left.TickGenerator = ticks;
        plot.Axes.Margins(0.12, 0.12);
        plot.XLabel(label, 13);
    }

    /// <summary>The best criterion found and the lower bound, for the first seed, against the logarithm of time.</summary>
    private static void Bounds(Plot plot, List<Run> runs)
    {
        foreach (var (method, color) in new[] { ("CV-SVM", Blue), ("CV-LS-SVM", Orange) })
        {
            var history = ((CvSelectionResult<int>)runs.First(run => run.Method == method).Fit).History;
            double[] times = [.. history.Select(point => Math.Log10(point.Elapsed.TotalMilliseconds))];
            Steps("upper bound", LinePattern.Solid, point => point.UpperBound);
            Steps("lower bound", LinePattern.DenselyDashed, point => point.LowerBound);
            plot.Add.Marker(times[^1], history[^1].UpperBound, MarkerShape.FilledCircle, 9, color);

            void Steps(string name, LinePattern pattern, Func<SearchProgress, double> bound)
            {
                var line = plot.Add.ScatterLine(times, history.Select(bound).ToArray(), color);
                (line.ConnectStyle, line.LinePattern, line.LineWidth) = (ConnectStyle.StepHorizontal, pattern, 2);
                line.LegendText = $"{method} {name}";
            }
        }

        var ticks = new NumericManual();
        foreach (double time in Enumerable.Range(-2, 8).SelectMany(power => TickDigits.Select(digit => digit * Math.Pow(10, power))))
        {
            ticks.AddMajor(Math.Log10(time), $"{time:0.##}");
        }

        plot.Axes.Bottom.TickGenerator = ticks;
        plot.XLabel("Milliseconds (seed 0)", 13);
        plot.YLabel("Cross-validation loss", 13);
        plot.ShowLegend(Alignment.MiddleLeft);
    }
}

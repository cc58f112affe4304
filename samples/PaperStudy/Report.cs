namespace PaperStudy;

/// <summary>The runs as text. The project's globalisation is invariant, so numbers read the same everywhere.</summary>
internal static class Report
{
    public static string Csv(List<Run> runs) => Lines(
    [
        "snr,method,seed,auc,f1,nonzeros,seconds",
        .. runs.Select(run => $"{run.Snr},{run.Method},{run.Seed},{run.Auc:F6},{run.F1:F6},{run.Nonzeros},{run.Seconds:F6}"),
    ]);

    /// <summary>Markdown tables of means and standard errors: the scores, and then the times.</summary>
    public static string Summary(List<Run> runs) => Lines(
    [
        $"Mean ± standard error; seeds: {runs.Max(run => run.Seed) + 1}.",
        $"{runs.Count(run => run.IsFinished)} of {runs.Count} runs were proven optimal or converged.",
        "",
        .. Table(["SNR", "Method", "Setting", "Test AUC", "F1", "Nonzeros"], runs.GroupBy(run => (run.Snr, run.Method)).Select(Scores)),
        "",
        .. Table(["Milliseconds", .. runs.Select(run => $"SNR {run.Snr}").Distinct()], runs.GroupBy(run => run.Method).Select(Times)),
    ]);

    private static string[] Scores(IEnumerable<Run> runs) =>
    [
        $"{runs.First().Snr}", runs.First().Method, runs.First().Setting,
        Cell(runs, run => run.Auc, "F3"), Cell(runs, run => run.F1, "F3"), Cell(runs, run => run.Nonzeros, "F1"),
    ];

    private static string[] Times(IGrouping<string, Run> method) =>
        [method.Key, .. method.GroupBy(run => run.Snr).Select(runs => Cell(runs, run => 1000 * run.Seconds, "F2"))];

    private static string Cell(IEnumerable<Run> runs, Func<Run, double> measure, string format)
    {
        var (mean, error) = Run.Summarize(runs, measure);
        return string.Join(" ± ", new[] { mean, error }.Where(double.IsFinite).Select(value => value.ToString(format, null)));
    }

    private static IEnumerable<string> Table(string[] header, IEnumerable<string[]> body)
    {
        string[][] rows = [header, .. body];
        int[] widths = [.. header.Select((_, column) => rows.Max(row => row[column].Length))];
        rows = [header, Array.ConvertAll(widths, width => new string('-', width)), .. rows[1..]];
        return rows.Select(row => $"| {string.Join(" | ", row.Zip(widths, (cell, width) => cell.PadRight(width)))} |");
    }

    private static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));
}

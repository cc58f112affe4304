namespace PaperStudy;

/// <summary>The runs as text. The project's globalisation is invariant, so numbers read the same everywhere.</summary>
internal static class Report
{
    public static string Csv(List<Run> runs) => Lines(
    [
        "snr,method,seed,auc,f1,nonzeros,seconds",
        .. runs.Select(run => $"{run.Snr},{run.Method},{run.Seed},{run.Auc:F6},{run.F1:F6},{run.Nonzeros},{run.Seconds:F6}"),
    ]);

    /// <summary>A Markdown table of means and standard errors.</summary>
    public static string Summary(List<Run> runs)
    {
        static string Row(object snr, string method, string setting, string auc, string f1, string size, string seconds) =>
            $"| {snr,-4} | {method,-18} | {setting,-10} | {auc,13} | {f1,13} | {size,10} | {seconds,15} |";
        var rows = runs.GroupBy(run => (run.Snr, run.Method, run.Setting)).Select(group =>
        {
            string Cell(Func<Run, double> measure, string format)
            {
                var (mean, error) = Run.Summarize(group, measure);
                return string.Join(" ± ", new[] { mean, error }.Where(double.IsFinite).Select(value => value.ToString(format, null)));
            }

            var (snr, method, setting) = group.Key;
            var (auc, f1) = (Cell(run => run.Auc, "F3"), Cell(run => run.F1, "F3"));
            return Row(snr, method, setting, auc, f1, Cell(run => run.Nonzeros, "F1"), Cell(run => run.Seconds, "F4"));
        });
        return Lines(
        [
            $"Mean ± standard error; seeds: {runs.Max(run => run.Seed) + 1}.",
            $"{runs.Count(run => run.IsFinished)} of {runs.Count} runs were proven optimal or converged.",
            "",
            Row("SNR", "Method", "Setting", "Test AUC", "F1", "Nonzeros", "Seconds"),
            Row("-", "-", "-", "-:", "-:", "-:", "-:"),
            .. rows,
        ]);
    }

    private static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));
}

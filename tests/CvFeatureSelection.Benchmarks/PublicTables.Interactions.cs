using System.Diagnostics;

namespace CvFeatureSelection.Benchmarks;

internal static partial class PublicTables
{
    // The labels of the further public files that are not the last column. In a file of test rows, the last column stands in.
    private static readonly Dictionary<string, string> FurtherLabels = new()
    {
        ["Default.xlsx"] = "default",
        ["mushrooms.csv"] = "type",
        ["penguins.csv"] = "species",
        ["penguins_raw.csv"] = "Species",
        ["seaborn_titanic.csv"] = "survived",
        ["titanic.csv.gz"] = "Survived",
        ["titanic.parquet"] = "Survived",
        ["heart_scale"] = "label",
    };

    public static double ScoreOf(TableModel model, FeatureTable heldOut) => Score(model, heldOut).Score;

    /// <summary>
    /// Interactions beside the additive model, on the first deal of the other sections' outer folds, which it writes for svc_peer.py.
    /// A table that repeats its rows loses the copies first, since a kernel would recall them from across those folds.
    /// </summary>
    public static void PrintInteractions(string[] folders, string[] files)
    {
        Case.Header("table", "additive", "columns", "with interactions", "columns", "gain", "folds with a kernel", "processor time");
        foreach (var source in Sources.Where(source => files.Length == 0 || files.Contains(source.File)))
        {
            var (whole, label) = source.Read(folders);
            var screening = new TableSelector().Screen(whole, label);
            string[] candidates = [.. screening.Columns.Where(column => column.IsCandidate).Select(column => column.Name)];
            var random = new Random(0);
            var offered = whole.TakeColumns([.. candidates, label]);
            bool hasCopies = screening.Warnings.Any(warning => warning.Kind == WarningKind.RepeatedRows);
            var table = Sample(hasCopies ? WithoutCopies(offered) : offered, screening.Task, random);
            int[][] foldOfRow = [.. Enumerable.Range(0, Repeats).Select(_ => Deal(table[label], screening.Task, random))];
            WriteForPeers(source.File, table, foldOfRow, screening.Task);

            var selector = Interactions.Bounded.WithInteractions().WithTask(screening.Task);
            var started = Environment.CpuUsage.TotalTime;
            var fits = Enumerable.Range(0, Folds).Select(fold =>
            {
                var rows = Enumerable.Range(0, table.RowCount).ToLookup(row => foldOfRow[0][row] == fold);
                return (Result: selector.Fit(table.TakeRows(rows[false]), label), HeldOut: table.TakeRows(rows[true]));
            }).ToList();
            var spent = Environment.CpuUsage.TotalTime - started;
            var additive = Outcome.Mean([.. fits.Select(fit => Score((fit.Result.Additive ?? fit.Result).Model, fit.HeldOut))]);
            var joint = Outcome.Mean([.. fits.Select(fit => Score(fit.Result.Model, fit.HeldOut))]);
            Case.Row(
                source.File, $"{additive.Score:F4}", $"{additive.Columns:F1}", $"{joint.Score:F4}", $"{joint.Columns:F1}",
                $"{joint.Score - additive.Score:+0.0000;-0.0000;0}",
                $"{fits.Count(fit => fit.Result.Additive is not null)} of {fits.Count}",
                Case.Time(spent.TotalSeconds / Folds));
        }
    }

    /// <summary>The time of the default check alone, on each whole file of a folder. The first includes its compilation.</summary>
    public static void PrintCheck(string folder, string[] files)
    {
        Case.Header("file", "rows", "candidates", "check", "outcome", "score", "columns");
        var present = Directory.EnumerateFiles(folder).Select(Path.GetFileName).Order(StringComparer.Ordinal);
        foreach (string file in files.Length > 0 ? files : present.Where(file => !file.EndsWith(".md", StringComparison.Ordinal)))
        {
            var source = Array.Find(Sources, known => known.File == file) ?? new(file, FurtherLabels.GetValueOrDefault(file));
            var (table, label) = source.Read([folder]);
            var options = Interactions.Bounded.WithThreads(Environment.ProcessorCount).Options;
            var rows = ScreenedTable.Of(Recipe.Plain, table, label, options).Rows;
            var additive = TableProcedure.Run(Recipe.Plain, rows, options with { InteractionCheck = false }, Deadline.Never);

            var clock = Stopwatch.StartNew();
            var found = InteractionStep.Run(additive.Encoded, additive.Findings.Best, options, Deadline.Never).Account;
            Case.Row(
                file, table.RowCount, additive.Encoded.Design.Inputs.Length, Case.Time(clock.Elapsed.TotalSeconds), found.Outcome,
                found.Columns.Count > 0 ? $"{found.AdditiveScore:F3} to {found.Score:F3}" : "", found.Columns.Count);
        }
    }

    private static FeatureTable WithoutCopies(FeatureTable table) => table.TakeRows(
        Enumerable.Range(0, table.RowCount).DistinctBy(row => string.Join('\t', table.Columns.Select(column => Text(column, row)))));
}

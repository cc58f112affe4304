using System.Text.Json;

namespace CvFeatureSelection.Benchmarks;

/// <summary>The auto recipe's scores on public wide tables. <c>wide_command.py</c> times the whole command on them.</summary>
internal static class WideTables
{
    public const string Usage = "wide FOLDER [--max-columns N] [--seed N] [TABLE...], where the folder's index.json lists the tables";

    private const int FoldCount = 5;

    // A larger table is tested on its first folds only.
    private const int MostRowsForAllFolds = 500, FoldsOfLargeTable = 2;

    public static void Print(string folder, string[] arguments)
    {
        int? Number(string flag) => Array.IndexOf(arguments, flag) is >= 0 and int at ? int.Parse(arguments[at + 1], provider: null) : null;
        var selector = new TableSelector().WithAutoRecipe().WithVerdicts(false).WithEstimate(false).WithSeed(Number("--seed") ?? 0);
        selector = Number("--max-columns") is { } most ? selector.WithMaxColumns(most) : selector;

        using var index = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "index.json")));
        JsonElement[] entries = [.. index.RootElement.EnumerateArray()];
        var named = Array.FindAll(entries, entry => arguments.Contains(Text(entry, "name")));
        Console.WriteLine("| table | score | columns | shortlists proven | seconds a fit |\n|---|---|---|---|---|");
        var means = new List<(double Score, double LogColumns)>();
        foreach (var entry in named.Length > 0 ? named : entries)
        {
            var table = TableFile.Read(Path.Combine(folder, Text(entry, "file")));
            var ofTask = selector.WithTask(Enum.Parse<TableTask>(Text(entry, "task"), ignoreCase: true));
            var folds = Fit(ofTask, table, Text(entry, "label")).ToList();
            means.Add((folds.Average(fold => fold.Score), folds.Average(fold => Math.Log(Math.Max(1, fold.Result.SelectedColumns.Count)))));

            int searched = folds.Count(fold => fold.Result.Shortlist is { IsSearched: true });
            int proven = folds.Count(fold => fold.Result.Shortlist?.Status == SelectionStatus.Optimal);
            Console.WriteLine($"| {Text(entry, "name")} ({table.RowCount:N0} × {table.Columns.Count - 1:N0}) | {means[^1].Score:.000} "
                + $"| {Math.Exp(means[^1].LogColumns):F0} | {proven} of {searched} "
                + $"| {folds.Average(fold => fold.Result.Elapsed.TotalSeconds):F2} |");
        }

        double columns = Math.Exp(means.Average(mean => mean.LogColumns));
        Console.WriteLine($"| mean | {means.Average(mean => mean.Score):.0000} | {columns:F1} | | |");
    }

    private static string Text(JsonElement entry, string key) => entry.GetProperty(key).GetString()!;

    /// <summary>The rows are sorted by label, keeping the file's order among equals, and dealt in turn.</summary>
    private static IEnumerable<(TableSelectionResult Result, double Score)> Fit(TableSelector selector, FeatureTable table, string label)
    {
        var labels = table[label];
        var all = Enumerable.Range(0, table.RowCount);
        bool areNumbers = labels.Kind == FeatureColumnKind.Number;
        int[] sorted = [.. areNumbers ? all.OrderBy(labels.GetNumber) : all.OrderBy(labels.GetText, StringComparer.Ordinal)];
        for (int fold = 0; fold < (table.RowCount <= MostRowsForAllFolds ? FoldCount : FoldsOfLargeTable); fold++)
        {
            int[] heldOut = [.. sorted.Where((_, turn) => turn % FoldCount == fold).Order()];
            var result = selector.Fit(table.TakeRows(all.Except(heldOut)), label);
            yield return (result, Score(result, table.TakeRows(heldOut), label));
        }
    }

    private static double Score(TableSelectionResult result, FeatureTable rows, string label)
    {
        var predicted = result.Model.Predict(rows);
        string[] actual = [.. Enumerable.Range(0, rows.RowCount).Select(row => rows[label].GetText(row)!)];
        return result.Task switch
        {
            TableTask.Binary => Metrics.Auc(actual, predicted.ProbabilitiesOf(result.Screening.Classes[1]), result.Screening.Classes[1]),
            TableTask.Multiclass => Metrics.Accuracy(actual, predicted.Labels),
            _ => Metrics.RSquared(rows[label].Numbers.ToArray(), predicted.Values),
        };
    }
}

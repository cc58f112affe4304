using System.Diagnostics;
using System.Text.Json;

namespace CvFeatureSelection.Benchmarks;

internal static partial class PublicTables
{
    public const string OrdinaryUsage = "ordinary FOLDER auto|plain [brief] [TABLE...]";

    // A longer table is tested on its first two folds only.
    private const int MostRowsForAllFolds = 500, FoldsOfLongTable = 2;

    /// <summary>A recipe's scores on the tables that a folder's index.json lists, with their label and task.</summary>
    /// <param name="folder">Where they are.</param>
    /// <param name="isAuto">Which recipe.</param>
    /// <param name="arguments">"brief" for a bounded search in place of the proof; and any tables to keep to.</param>
    public static void PrintOrdinary(string folder, bool isAuto, string[] arguments)
    {
        string[] names = [.. arguments.Except(["brief"])];
        var search = arguments.Contains("brief") ? new CvOptions { WorkBudget = SearchWork } : new CvOptions();
        var selector = new TableSelector(new TableOptions { Search = search, IsAuto = isAuto })
            .WithEstimate(false).WithInteractionCheck(false);
        using var index = JsonDocument.Parse(File.ReadAllText(Path.Combine(folder, "index.json")));
        var means = new List<Outcome>();
        Case.Header("table", "AUC, accuracy or R²", "columns", "link", "pairs", "time of a fit");
        foreach (var entry in index.RootElement.EnumerateArray())
        {
            string Field(string name) => entry.GetProperty(name).GetString();
            if (names.Length == 0 || names.Contains(Field("name")))
            {
                var table = TableFile.Read(Path.Combine(folder, Field("file")));
                var task = Enum.Parse<TableTask>(Field("task"), ignoreCase: true);
                means.Add(AssessDealt(Field("name"), table, Field("label"), selector.WithTask(task)));
            }
        }

        double typicalColumns = Math.Exp(means.Average(mean => Math.Log(mean.Columns)));
        Case.Row("mean", $"{means.Average(mean => mean.Score):F4}", $"{typicalColumns:F1}", "", "", "");
    }

    /// <summary>The rows are sorted by label, in the file's order among equals, and dealt in turn to the folds.</summary>
    private static Outcome AssessDealt(string name, FeatureTable table, string label, TableSelector selector)
    {
        var labels = table[label];
        var all = Enumerable.Range(0, table.RowCount);
        var sorted = labels.Kind == FeatureColumnKind.Number
            ? all.OrderBy(labels.GetNumber)
            : all.OrderBy(row => Text(labels, row), StringComparer.Ordinal);
        var rowsOfFold = sorted.Index().ToLookup(card => card.Index % Folds, card => card.Item);

        var results = new List<TableSelectionResult>();
        var outcomes = new List<Outcome>();
        long start = Stopwatch.GetTimestamp();
        for (int fold = 0; fold < (table.RowCount <= MostRowsForAllFolds ? Folds : FoldsOfLongTable); fold++)
        {
            results.Add(selector.Fit(table.TakeRows(all.Except(rowsOfFold[fold])), label));
            outcomes.Add(Score(results[^1].Model, table.TakeRows(rowsOfFold[fold])));
        }

        var mean = Outcome.Mean(outcomes);
        Case.Row(
            name, $"{mean.Score:F4}", $"{mean.Columns:F1}", string.Join(" or ", results.Select(result => result.Link).Distinct()),
            $"{results.Average(result => result.Pairs.Count):F1}", Case.Time(Stopwatch.GetElapsedTime(start).TotalSeconds / results.Count));
        return mean;
    }
}

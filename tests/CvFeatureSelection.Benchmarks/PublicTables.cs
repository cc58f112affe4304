using System.Globalization;

namespace CvFeatureSelection.Benchmarks;

/// <summary>How well <see cref="TableSelector"/> predicts on the public tables of docs/internals/performance.md, by outer folds.</summary>
internal static partial class PublicTables
{
    public const string Usage = "tables FOLDER[,FOLDER...] recipe|auto|compact|straight|proofs [FILE...]";

    private const int MostRows = 3000, Folds = 5, Repeats = 3;
    private const string FoldsFolder = "artifacts/benchmarks/tables";

    // A bounded search stands in for the proof, as it does in the honest estimate.
    private const long SearchWork = 200_000_000;

    private static readonly Source[] Sources =
    [
        new("titanic_train.csv", "Survived"), new("pima.csv"), new("SAheart.data"), new("stroke.csv"), new("loan_train.csv"),
        new("Heart.csv"), new("adult.data"), new("crx.data"), new("votes.csv"), new("vehicle2.csv"),
        new("bank-additional.csv", "y", "duration"), new("telco.csv"), new("credit.csv", "default"), new("kidney_disease.csv"),
        new("breast_data.csv", "diagnosis"), new("hr_attrition.csv", "Attrition"), new("ionosphere.csv"), new("satellite2.csv"),
        new("spam.data"), new("sonar.csv"), new("Caravan.csv"),
        new("iris.csv", null, "fold"), new("vehicle-silhouettes.csv", "label", "fold"), new("diabetes.csv", "label", "fold"),
        new("winequality-white.csv"),
    ];

    public static void Print(string[] folders, string variant, string[] files)
    {
        var sources = Sources.Where(source => files.Length == 0 || files.Contains(source.File));
        if (variant == "proofs")
        {
            Case.Header("table", "rows", "candidates", "form", "selected", "status", "gap", "honest estimate", "whole fit");
            sources.ToList().ForEach(source => PrintProof(source, folders));
            return;
        }

        var selector = new TableSelector(new TableOptions { Search = new() { WorkBudget = SearchWork }, IsAuto = variant == "auto" })
            .WithEstimate(false).WithInteractionCheck(false).WithThreads(1).WithTimeLimit(Timeout.InfiniteTimeSpan)
            .WithVerdicts(false).WithCompactModel(variant is "compact" or "auto").WithStraightModel(variant == "straight");
        Case.Header("table", "candidates", "AUC, accuracy or R²", "log loss", "columns");
        var binary = sources.Select(source => Assess(source, folders, selector)).Where(mean => mean.IsBinary).ToList();
        if (binary.Count > 0)
        {
            Print($"mean of {binary.Count} with two classes", "", Outcome.Mean(binary));
        }
    }

    private static void PrintProof(Source source, string[] folders)
    {
        var (table, label) = source.Read(folders);
        var result = new TableSelector().Fit(table, label);
        Case.Row(
            source.File, table.RowCount, result.Screening.Columns.Count(column => column.IsCandidate), result.Form,
            result.SelectedColumns.Count, result.Status, $"{100 * result.Gap:F2}%", result.Estimate?.Selected,
            Case.Time(result.Elapsed.TotalSeconds));
    }

    private static Outcome Assess(Source source, string[] folders, TableSelector selector)
    {
        // Ids are told on the whole table, since a sample of a counter has gaps.
        var (whole, label) = source.Read(folders);
        var screening = selector.Screen(whole, label);
        string[] candidates = [.. screening.Columns.Where(column => column.IsCandidate).Select(column => column.Name)];
        var random = new Random(0);
        var table = Sample(whole.TakeColumns([.. candidates, label]), screening.Task, random);
        int[][] foldOfRow = [.. Enumerable.Range(0, Repeats).Select(_ => Deal(table[label], screening.Task, random))];
        WriteForPeers(source.File, table, foldOfRow, screening.Task);

        var outcomes = new List<Outcome>();
        foreach (var (folds, fold) in foldOfRow.SelectMany(_ => Enumerable.Range(0, Folds), (folds, fold) => (folds, fold)))
        {
            var rows = Enumerable.Range(0, table.RowCount).ToLookup(row => folds[row] == fold);
            var model = selector.WithTask(screening.Task).Fit(table.TakeRows(rows[false]), label).Model;
            outcomes.Add(Score(model, table.TakeRows(rows[true])));
        }

        var mean = Outcome.Mean(outcomes);
        Print(source.File, candidates.Length, mean);
        return mean;
    }

    private static void Print(string name, object candidates, Outcome outcome) =>
        Case.Row(name, candidates, $"{outcome.Score:F4}", $"{outcome.LogLoss:F4}", $"{outcome.Columns:F1}");

    /// <summary>Tables of two classes are cut to a common size.</summary>
    private static FeatureTable Sample(FeatureTable table, TableTask task, Random random)
    {
        int[] rows = [.. Enumerable.Range(0, table.RowCount)];
        random.Shuffle(rows);
        return task == TableTask.Binary ? table.TakeRows(rows.Take(MostRows).Order()) : table;
    }

    private static int[] Deal(FeatureColumn label, TableTask task, Random random)
    {
        int[] rows = [.. Enumerable.Range(0, label.RowCount)];
        random.Shuffle(rows);
        int[] foldOfRow = new int[rows.Length];
        foreach (var (card, row) in rows.OrderBy(row => task == TableTask.Regression ? "" : Text(label, row)).Index())
        {
            foldOfRow[row] = card % Folds;
        }

        return foldOfRow;
    }

    private static string Text(FeatureColumn column, int row) => column.GetText(row)?.Trim() ?? "";

    private static Outcome Score(TableModel model, FeatureTable heldOut)
    {
        var predicted = model.Predict(heldOut);
        var label = heldOut[model.Label];
        if (model.Task == TableTask.Regression)
        {
            return new(false, Metrics.RSquared(label.Numbers.ToArray(), predicted.Values), double.NaN, model.Columns.Count);
        }

        string[] actual = [.. Enumerable.Range(0, label.RowCount).Select(row => Text(label, row))];
        bool isBinary = model.Task == TableTask.Binary;
        double score = isBinary
            ? Metrics.Auc(actual, predicted.ProbabilitiesOf(model.Classes[1]), model.Classes[1])
            : Metrics.Accuracy(actual, predicted.Labels);
        return new(isBinary, score, Metrics.LogLoss(actual, predicted.Probabilities, model.Classes), model.Columns.Count);
    }

    /// <summary>The same rows, columns and folds for table_peers.py: the label is last but for the folds of each repeat.</summary>
    private static void WriteForPeers(string file, FeatureTable table, int[][] foldOfRow, TableTask task)
    {
        Directory.CreateDirectory(FoldsFolder);
        File.WriteAllLines(
            Path.Combine(FoldsFolder, $"{Path.GetFileNameWithoutExtension(file)}.{task}.tsv"),
            Enumerable.Range(0, table.RowCount).Select(row => string.Join('\t', table.Columns.Select(column => Text(column, row))
                .Concat(foldOfRow.Select(folds => folds[row].ToString(CultureInfo.InvariantCulture))))));
    }

    /// <summary>A file, its label if that is not the last column, and a column that is not to be offered.</summary>
    private sealed record Source(string File, string Label = null, string Withheld = null)
    {
        public (FeatureTable Table, string Label) Read(string[] folders)
        {
            string path = folders.Select(folder => Path.Combine(folder, File)).FirstOrDefault(System.IO.File.Exists)
                ?? throw new FileNotFoundException($"{File} is in none of the folders.");
            var table = TableFile.Read(path);
            table = table.TakeColumns(table.ColumnNames.Where(name => name != Withheld));
            return (table, Label ?? table.ColumnNames[^1]);
        }
    }

    private sealed record Outcome(bool IsBinary, double Score, double LogLoss, double Columns)
    {
        public static Outcome Mean(List<Outcome> all) =>
            new(all[0].IsBinary, all.Average(one => one.Score), all.Average(one => one.LogLoss), all.Average(one => one.Columns));
    }
}

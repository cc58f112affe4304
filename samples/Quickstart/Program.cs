// Selects features on the Wisconsin breast cancer data, and tests the model on rows that the selection never saw.
using System.Globalization;
using CvFeatureSelection;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

// Each line has 30 features, the diagnosis, and a fold from 0 to 4. Fold 0 is set aside for the test.
string[][] lines = [.. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "wdbc.csv")).Select(line => line.Split(','))];
var (x, y) = Read(lines[1..].Where(cells => cells[31] != "0"));
var (testX, testY) = Read(lines[1..].Where(cells => cells[31] == "0"));

Console.WriteLine("Breast Cancer Wisconsin (Diagnostic), by Wolberg, Mangasarian, Street and Street (UCI, CC BY 4.0).");
Console.WriteLine($"Searching the {1L << x.ColumnCount:N0} subsets of {x.ColumnCount} features on {x.RowCount} rows.\n");

// Ctrl+C stops the search, which then returns its best subset so far.
using var stop = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = true;
    stop.Cancel();
};

var result = new CvSvmSelector()
    .WithStandardization()
    .WithProgress(new ProgressPrinter())
    .Fit(x, y, stop.Token);

Console.WriteLine($"\n{result}\n");

int correct = result.Model.Predict(testX).Zip(testY).Count(pair => pair.First == pair.Second);
Console.WriteLine($"Accuracy on the rows held out from the selection: {correct} of {testY.Length} ({100.0 * correct / testY.Length:F1}%).");

(FeatureMatrix X, string[] Y) Read(IEnumerable<string[]> rows) => (
    new([.. rows.Select(cells => Array.ConvertAll(cells[..30], cell => double.Parse(cell, CultureInfo.InvariantCulture)))], lines[0][..30]),
    [.. rows.Select(cells => cells[30] == "1" ? "malignant" : "benign")]);

/// <summary>Prints a line each time the elapsed time has doubled, and when the gap closes.</summary>
internal sealed class ProgressPrinter : IProgress<SearchProgress>
{
    private TimeSpan next;

    public void Report(SearchProgress value)
    {
        if (value.Elapsed >= next || value.Gap == 0)
        {
            Console.WriteLine($"  {value}");
            next = 2 * value.Elapsed;
        }
    }
}

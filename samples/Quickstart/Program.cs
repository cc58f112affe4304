// Selects from the Wisconsin breast cancer data: as a table in one call, and then as a matrix with the published CV-SVM.
using System.Globalization;
using CvFeatureSelection;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;

// Ctrl+C stops a search, which then returns its best subset so far.
using var stop = new CancellationTokenSource();
Console.CancelKeyPress += (_, press) =>
{
    press.Cancel = true;
    stop.Cancel();
};

// The file has 30 features, the diagnosis as 1 or −1, and a fold from 0 to 4.
var file = TableFile.Read(Path.Combine(AppContext.BaseDirectory, "wdbc.csv"));
string[] features = [.. file.ColumnNames.Except(["label", "fold"])];
int[] rows = [.. Enumerable.Range(0, file.RowCount)];
string[] diagnosis = Array.ConvertAll(rows, row => file["label"].GetNumber(row) == 1 ? "malignant" : "benign");
Console.WriteLine("Breast Cancer Wisconsin (Diagnostic), by Wolberg, Mangasarian, Street and Street (UCI, CC BY 4.0).");

Console.WriteLine("\n1. TableSelector: the best four columns, and how well they predict unseen rows.\n");
var table = file.TakeColumns(features).WithColumn(FeatureColumn.FromText("diagnosis", diagnosis));
Console.WriteLine(new TableSelector().WithMaxColumns(4).Fit(table, "diagnosis", stop.Token));

Console.WriteLine($"\n2. CvSvmSelector: the best of all {1L << features.Length:N0} subsets, with fold 0 set aside for a test.\n");
var (x, y) = AsMatrix(Array.FindAll(rows, row => file["fold"].GetNumber(row) != 0));
var (testX, testY) = AsMatrix(Array.FindAll(rows, row => file["fold"].GetNumber(row) == 0));
var result = new CvSvmSelector().WithStandardization().Fit(x, y, stop.Token);
Console.WriteLine(result);
Console.WriteLine($"Accuracy on the {testY.Length} rows set aside: {Metrics.Accuracy(testY, result.Model.Predict(testX)):P1}.");

(FeatureMatrix X, string[] Y) AsMatrix(int[] some) => (
    new(Array.ConvertAll(some, row => Array.ConvertAll(features, name => file[name].Numbers.Span[row])), features),
    Array.ConvertAll(some, row => diagnosis[row]));

// Runs the examples of the README and the manual, on the first ten features of the Wisconsin breast cancer data.
using System.Globalization;
using CvFeatureSelection;
using Manual;

string[][] lines = [.. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "wdbc.csv")).Select(line => line.Split(','))];
double[][] rows = [.. lines[1..].Select(cells => Array.ConvertAll(cells[..10], cell => double.Parse(cell, CultureInfo.InvariantCulture)))];
string[] names = lines[0][..10], y = [.. lines[1..].Select(cells => cells[30] == "1" ? "malignant" : "benign")];
var x = new FeatureMatrix(rows, names);
var selector = new CvSvmSelector().WithStandardization();

// The examples write their files here.
var scratch = Directory.CreateTempSubdirectory();
Environment.CurrentDirectory = scratch.FullName;

GettingStarted.Readme(rows, y, rows[0]);
GettingStarted.FirstFit();
GettingStarted.Names(rows, names, y);
await GettingStarted.Stopping(selector, x, y);
GettingStarted.ScoreOneSubset(selector, x, y);

Options.Constraints(selector, x, y);
Options.SeveralAnswers(selector, x, y);
Options.Weights(selector, x, y, [.. y.Select((_, i) => 1.0 + i % 3)]);
Options.Folds(selector, x, y, [.. y.Select((_, i) => i / 4)], [.. y.Select((_, i) => i % 3)]);
Options.Gamma(selector, x, y);
Options.Checkpoint(selector, x, y);

Models.Use(selector, x, y, rows[..3]);

Tasks.Run();
Tables.Run();

Environment.CurrentDirectory = AppContext.BaseDirectory;
scratch.Delete(recursive: true);

// Uses the core from a native executable, where the analysers cannot foresee every failure. The argument is small.csv.
using System.Globalization;
using System.Runtime.CompilerServices;
using CvFeatureSelection;

Check("The program is native", !RuntimeFeature.IsDynamicCodeSupported);

double[][] rows = [.. File.ReadLines(args[0]).Skip(1).Select(line => Array.ConvertAll(line.Split(','), Parse))];
double[][] x = [.. rows.Select(row => row[..8])];
Answer[] y = [.. rows.Select(row => row[8] > 0 ? Answer.Yes : Answer.No)];

// The expected values are those of small.csv in expected.json.
var selector = new CvSvmSelector().WithFoldAssignment(rows.Select(row => (int)row[9]));
var result = selector.Fit(x, y);
Check("CV-SVM proves the optimum", result.Status == SelectionStatus.Optimal && Math.Abs(result.CrossValidationLoss - 27.395264) < 1e-6);

var reopened = LinearModel.FromJson<Answer>(result.Model.ToJson());
Check("A saved model predicts the same", reopened.PredictProbability(x).SequenceEqual(result.Model.PredictProbability(x)));

string exported = Path.Combine(AppContext.BaseDirectory, "model.lp");
selector.ExportModel(x, y, exported);
Check("The model is exported", File.ReadLines(exported).Last() == "End");

// These are fitted through their interface alone, and with a type of label that no direct call has.
bool[] isYes = Array.ConvertAll(y, answer => answer == Answer.Yes);
IFeatureSelector[] selectors =
[
    new CvLsSvmSelector().WithStandardization().WithAutoGamma(),
    new L1SvmSelector(),
    new SvmRfeSelector(),
    new LrAicSelector(),
];
foreach (var estimate in new NestedCrossValidation().Compare(selectors, x, isYes))
{
    Check($"{estimate.Method} beats chance", estimate.Auc.Mean > 0.6);
}

// These targets follow column 2 alone.
double[] values = Array.ConvertAll(x, row => 3 * row[2] + 1);
var regression = new CvRegressionSelector().WithMaxFeatures(1).Fit(x, values);
Check("Regression finds the column", RegressionModel.FromJson(regression.Model.ToJson()).SelectedIndices is [2]);

int[] thirds = Array.ConvertAll(x, row => (int)Math.Clamp(Math.Round(row[2]), -1, 1));
var multiclass = new CvMulticlassSelector().WithMaxFeatures(1).Fit(x, thirds);
Check("Many classes find the column", MulticlassModel.FromJson<int>(multiclass.Model.ToJson()).SelectedIndices is [2]);

// A table is read from records by reflection, which trimming must leave whole.
var visits = x.Select(row => new Visit(Age: row[0], Dose: row[2], Ward: row[1] > 0 ? "east" : "west", Cured: row[2] > 0));
var table = FeatureTable.FromRecords(visits);
var selection = new TableSelector().WithAutoRecipe().WithMaxColumns(1).Fit(table, nameof(Visit.Cured));
Check("A table's column is found", selection.SelectedColumns is [nameof(Visit.Dose)]);

var predicted = TableModel.FromJson(selection.Model.ToJson()).Predict(table);
Check("A saved table model predicts the same", predicted.Labels.SequenceEqual(selection.Model.Predict(table).Labels));

static double Parse(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

static void Check(string claim, bool holds)
{
    Console.WriteLine($"{(holds ? "ok" : "FAILED")}: {claim}");
    if (!holds)
    {
        Environment.ExitCode = 1;
    }
}

internal enum Answer
{
    No,
    Yes,
}

internal sealed record Visit(double Age, double Dose, string Ward, bool Cured);

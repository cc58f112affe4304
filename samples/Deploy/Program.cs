// From a CSV to a deployed model: a monotone fit with a cut, a saved file, ONNX and SQL, and a check on later rows.
using System.Globalization;
using CvFeatureSelection;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
string modelPath = Path.Combine(AppContext.BaseDirectory, "churn.json");
string onnxPath = Path.ChangeExtension(modelPath, "onnx");

// The last hundred customers stand for those who come after the model is built.
var file = TableFile.Read(Path.Combine(AppContext.BaseDirectory, "customers.csv"));
var training = file.TakeRows(Enumerable.Range(0, 300));
var laterRows = file.TakeRows(Enumerable.Range(300, 100));

Console.WriteLine("1. A complaint may never lower the risk, and a customer who leaves unseen costs as much as four false alarms.\n");
var result = new TableSelector().WithAutoRecipe().WithIncreasing("Complaints").WithMissCost(4).Fit(training, "Churn");
Console.WriteLine(result);
result.Model.Save(modelPath);

Console.WriteLine("\n2. The saved model knows where it came from, and explains a prediction.\n");
var model = TableModel.Load(modelPath);
var predicted = model.Predict(laterRows);
Console.WriteLine(model.Training);
Console.WriteLine($"The first later customer leaves with the chance {predicted.Probabilities[0][1]:0%}. The cut is {model.Cuts[1]:0%}.");
foreach (var reason in model.Reasons(laterRows, count: 3)[0])
{
    Console.WriteLine($"{reason.Column} is {reason.Value}, which adds {reason.Effect:F2} to the log-odds.");
}

Console.WriteLine("\n3. It scores the same without this library.\n");
model.SaveOnnx(onnxPath);    // in the package CvFeatureSelection.Onnx
string query = model.ToSql("customers", keep: "Id");
File.WriteAllText(Path.ChangeExtension(modelPath, "sql"), query);

using var session = new InferenceSession(onnxPath);
using var outputs = session.Run([.. model.Columns.Select(Input)], ["probabilities"]);
var probabilities = outputs[0].AsTensor<double>();
double difference = predicted.ProbabilitiesOf("yes").Select((own, row) => Math.Abs(own - probabilities[row, 1])).Max();
Console.WriteLine($"On {laterRows.RowCount} rows, ONNX Runtime differs by at most {difference:G2}. The files are beside {modelPath}.");

Console.WriteLine("\n4. Once it is known who left, the model is held to its promise.\n");
var evaluation = model.Evaluate(laterRows);
Console.WriteLine(evaluation);    // the warnings, and the score beside what training promised

Console.WriteLine("\n5. And if ages ever arrive in months, it says so.\n");
var inMonths = FeatureColumn.FromNumbers("Age", laterRows["Age"].Numbers.ToArray().Select(years => 12 * years));
Console.WriteLine(model.Predict(laterRows.WithColumn(inMonths)).Warnings.Single(warning => warning.Kind == WarningKind.Drift));
return difference < 1e-9 ? 0 : 1;

// The selected columns are categories and plain numbers. A date would be given as days since 1970-01-01.
NamedOnnxValue Input(string name)
{
    var column = laterRows[name];
    int[] shape = [column.RowCount, 1];
    string[] Texts() => [.. Enumerable.Range(0, column.RowCount).Select(row => column.GetText(row) ?? "")];
    return session.InputMetadata[name].ElementType == typeof(string)
        ? NamedOnnxValue.CreateFromTensor(name, new DenseTensor<string>(Texts(), shape))
        : NamedOnnxValue.CreateFromTensor(name, new DenseTensor<double>(column.Numbers.ToArray(), shape));
}

using System.Globalization;
using CvFeatureSelection;
using CvFeatureSelection.MLNet;
using Microsoft.Data.Analysis;

string path = Path.Combine(AppContext.BaseDirectory, "wdbc.csv");

var frame = DataFrame.LoadCsv(path, guessRows: 1000, cultureInfo: CultureInfo.InvariantCulture);
frame.Columns.Remove("fold");

var result = new CvSvmSelector().WithStandardization().WithMaxFeatures(4).Fit<int>(frame, "label");
int[] predicted = result.Model.Predict(frame.ToFeatureMatrix(result.Model.FeatureNames));

Console.WriteLine(result);
Console.WriteLine($"{predicted.Count(label => label == 1)} of {predicted.Length} tumours are predicted to be malignant.");

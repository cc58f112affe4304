using CvFeatureSelection;
using CvFeatureSelection.MLNet;
using Microsoft.ML;
using Microsoft.ML.Data;

var ml = new MLContext(seed: 0);
var source = new MultiFileSource(Path.Combine(AppContext.BaseDirectory, "wdbc.csv"));
var data = ml.Data.CreateTextLoader<Tumour>(separatorChar: ',', hasHeader: true, dataSample: source).Load(source);

var pipeline = ml.Transforms.FeatureSelection
    .SelectFeaturesBasedOnCrossValidation("Features", selector: new CvSvmSelector().WithStandardization().WithMaxFeatures(4))
    .Append(ml.Transforms.NormalizeMeanVariance("Features"))
    .Append(ml.BinaryClassification.Trainers.LbfgsLogisticRegression());
var model = pipeline.Fit(data);

var result = (CvSelectionResult<bool>)model.OfType<SubsetSelectingTransformer>().Single().Result;
Console.WriteLine($"{result.Status}: {string.Join(", ", result.SelectedNames)}");

// Each fold selects anew on its own training rows, so this estimate is honest.
var folds = ml.BinaryClassification.CrossValidate(data, pipeline, numberOfFolds: 3);
Console.WriteLine($"Cross-validated AUC: {folds.Average(fold => fold.Metrics.AreaUnderRocCurve):F3}");

using var file = new MemoryStream();
ml.Model.Save(model, data.Schema, file);
var fresh = new MLContext();
using var engine = fresh.Model.CreatePredictionEngine<Tumour, Diagnosis>(fresh.Model.Load(file, out _));
var first = ml.Data.CreateEnumerable<Tumour>(data, reuseRowObject: false).First();
Console.WriteLine($"The reloaded model gives the first tumour a probability of {engine.Predict(first).Probability:F3} of being malignant.");

internal sealed class Tumour
{
    [LoadColumn(0, 29), VectorType(30)]
    public float[] Features { get; set; } = [];

    [LoadColumn(30)]
    public bool Label { get; set; }
}

internal sealed class Diagnosis
{
    public float Probability { get; set; }
}

using CvFeatureSelection;

namespace Manual;

/// <summary>The examples of docs/models.md.</summary>
internal static class Models
{
    public static void Use(CvSvmSelector selector, FeatureMatrix x, string[] y, double[][] newRows)
    {
        var result = selector.Fit(x, y);
        var model = result.Model;
        string label = model.Predict(newRows[0]);
        string[] labels = model.Predict(newRows);
        double[] scores = model.DecisionFunction(newRows);
        double[][] selectedColumns = result.Transform(newRows);

        double[] probabilities = model.PredictProbability(newRows);
        Console.WriteLine($"P({model.PositiveLabel}) = {probabilities[0]:F3}");

        var refitted = selector.WithRefit().Fit(x, y).Model;

        model.WithMetadata("data", "wdbc").Save("model.json");
        var loaded = LinearModel.Load<string>("model.json");
        Console.WriteLine($"{loaded.Metadata["data"]}: {loaded.Predict(newRows[0])}");

        Console.WriteLine($"{label}; {labels[1]} at {scores[1]:F3} from {selectedColumns[1].Length} columns; {refitted.Bias:F3}");
    }
}

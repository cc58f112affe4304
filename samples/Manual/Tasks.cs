using CvFeatureSelection;

namespace Manual;

/// <summary>The examples of docs/tasks.md, on made-up rows.</summary>
internal static class Tasks
{
    public static void Run()
    {
        var data = SyntheticData.Generate(rows: 300, features: 8, signalToNoise: 4);
        double[] prices = Array.ConvertAll(data.Values, value => 250_000 + 40_000 * value);
        Regression(data.X, prices, data.X[0]);
        ManyClasses(data.X, Array.ConvertAll(data.Values, Grade), data.X[0]);
    }

    private static string Grade(double value) => value switch
    {
        < -0.5 => "low",
        > 0.5 => "high",
        _ => "middle",
    };

    private static void Regression(double[][] x, double[] prices, double[] newRow)
    {
        var selector = new CvRegressionSelector().WithStandardization().WithAutoGamma();
        var result = selector.Fit(x, prices);
        Console.WriteLine($"{result.Status}: {string.Join(", ", result.SelectedNames)}");

        result.Model.Save("prices.json");
        double price = RegressionModel.Load("prices.json").Predict(newRow);

        var estimate = new NestedCrossValidation().Evaluate(selector, x, prices);
        Console.WriteLine($"R² {estimate.RSquared}, MAE {estimate.MeanAbsoluteError}");

        Console.WriteLine($"{price:F0}");
    }

    private static void ManyClasses(double[][] x, string[] grades, double[] newRow)
    {
        var result = new CvMulticlassSelector().WithStandardization().WithAutoGamma().Fit(x, grades);
        result.Model.Save("grades.json");

        var model = MulticlassModel.Load<string>("grades.json");
        string grade = model.Predict(newRow);
        double[] probabilities = model.PredictProbability(newRow);   // in the order of model.Classes

        Console.WriteLine($"{grade}: {probabilities.Max():F2}");
    }
}

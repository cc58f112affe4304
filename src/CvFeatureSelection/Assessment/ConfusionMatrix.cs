namespace CvFeatureSelection;

/// <summary>How the rows of each class were predicted.</summary>
internal sealed class ConfusionMatrix
{
    private readonly Dictionary<(string Actual, string Predicted), (int Rows, double Weight)> cells = [];
    private readonly Dictionary<string, double> weightOfClass = [];

    /// <param name="actual">Each row's class.</param>
    /// <param name="predicted">Each row's prediction.</param>
    /// <param name="weights">Each row's weight, or none for all 1.</param>
    public ConfusionMatrix(IReadOnlyList<string> actual, IReadOnlyList<string> predicted, IReadOnlyList<double> weights)
    {
        for (int i = 0; i < actual.Count; i++)
        {
            double weight = weights.Count == 0 ? 1 : weights[i];
            var before = cells.GetValueOrDefault((actual[i], predicted[i]));
            cells[(actual[i], predicted[i])] = (before.Rows + 1, before.Weight + weight);
            weightOfClass[actual[i]] = weightOfClass.GetValueOrDefault(actual[i]) + weight;
        }
    }

    public int Rows(string actual, string predicted) => cells.GetValueOrDefault((actual, predicted)).Rows;

    /// <summary>Of some classes, the other one that a class's rows are most often given; the first, if several tie.</summary>
    public string CommonestMistake(string actual, IEnumerable<string> classes) =>
        classes.Where(other => other != actual).MaxBy(other => Share(actual, other))!;

    /// <summary>The share of a class's weight that got this prediction; 0 if the class has none.</summary>
    public double Share(string actual, string predicted)
    {
        double weight = cells.GetValueOrDefault((actual, predicted)).Weight;
        return weight == 0 ? 0 : weight / weightOfClass[actual];
    }
}

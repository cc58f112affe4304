namespace CvFeatureSelection;

/// <summary>What was predicted for rows that the model had not seen. The lists that do not fit the task are empty.</summary>
internal sealed record HeldOutPredictions
{
    /// <summary>The classes; of two, the second is the positive one.</summary>
    public IReadOnlyList<string> Classes { get; init; } = [];

    public IReadOnlyList<string> ActualLabels { get; init; } = [];

    public IReadOnlyList<string> PredictedLabels { get; init; } = [];

    /// <summary>Of two classes, what ranks the rows from the negative class to the positive.</summary>
    public IReadOnlyList<double> Scores { get; init; } = [];

    /// <summary>Of a table's model: each row's probability of the positive class, or among many classes of the predicted one.</summary>
    public IReadOnlyList<double> Probabilities { get; init; } = [];

    public IReadOnlyList<double> ActualValues { get; init; } = [];

    public IReadOnlyList<double> PredictedValues { get; init; } = [];

    /// <summary>Empty if all rows count alike.</summary>
    public IReadOnlyList<double> Weights { get; init; } = [];

    /// <summary>The rows of all outer folds, one fold after another, with each label as its text.</summary>
    public static HeldOutPredictions OfClasses<TLabel, TFit>(
        OuterFold<TLabel, TFit>[] folds, IEnumerable<TLabel> classes, TLabel[][] predictionsByFold) => new()
        {
            Classes = Texts(classes),
            ActualLabels = Texts(folds.SelectMany(fold => fold.Truth)),
            PredictedLabels = Texts(predictionsByFold.SelectMany(labels => labels)),
            Weights = WeightsOf(folds),
        };

    public static HeldOutPredictions OfNumbers<TFit>(OuterFold<double, TFit>[] folds, double[][] predictionsByFold) => new()
    {
        ActualValues = [.. folds.SelectMany(fold => fold.Truth)],
        PredictedValues = [.. predictionsByFold.SelectMany(values => values)],
        Weights = WeightsOf(folds),
    };

    public ConfusionMatrix Confusion() => new(ActualLabels, PredictedLabels, Weights);

    /// <summary>Of two classes.</summary>
    public List<RocPoint> Roc() => RocCurve.Of([.. ActualLabels.Select(label => label == Classes[1])], Scores, Weights);

    /// <summary>Empty without <see cref="Probabilities"/>.</summary>
    public CalibrationBin[] Calibration() =>
        CalibrationBin.Of(Probabilities, row => ActualLabels[row] == (Classes.Count == 2 ? Classes[1] : PredictedLabels[row]), Weight);

    /// <exception cref="InvalidOperationException">There are not two classes.</exception>
    public CutOutcome AtCut(double cut) => Classes.Count == 2
        ? CutOutcome.Of(cut, Probabilities, row => ActualLabels[row] == Classes[1], Weight)
        : throw new InvalidOperationException("Only a binary model has a single cut.");

    public double Weight(int row) => Weights.Count == 0 ? 1 : Weights[row];

    /// <summary>A row's actual value less its predicted one.</summary>
    public double Error(int row) => ActualValues[row] - PredictedValues[row];

    private static string[] Texts<TLabel>(IEnumerable<TLabel> labels) =>
        [.. labels.Select(label => label as string ?? Invariant($"{label}"))];

    private static double[] WeightsOf<TLabel, TFit>(OuterFold<TLabel, TFit>[] folds)
    {
        double[] weights = [.. folds.SelectMany(fold => fold.Weights)];
        return weights.AsSpan().ContainsAnyExcept(1) ? weights : [];
    }
}

namespace CvFeatureSelection;

/// <summary>What was predicted for rows that the model had not seen. The lists that do not fit the task are empty.</summary>
internal sealed record HeldOutPredictions(string Label)
{
    /// <summary>The classes; of two, the second is the positive one.</summary>
    public IReadOnlyList<string> Classes { get; init; } = [];

    public IReadOnlyList<string> ActualLabels { get; init; } = [];

    public IReadOnlyList<string> PredictedLabels { get; init; } = [];

    /// <summary>Of two classes, what ranks the rows from the negative class to the positive.</summary>
    public IReadOnlyList<double> Scores { get; init; } = [];

    public IReadOnlyList<double> ActualValues { get; init; } = [];

    public IReadOnlyList<double> PredictedValues { get; init; } = [];

    /// <summary>Empty if all rows count alike.</summary>
    public IReadOnlyList<double> Weights { get; init; } = [];
}

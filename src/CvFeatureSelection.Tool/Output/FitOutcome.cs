namespace CvFeatureSelection.Tool;

/// <summary>One linear score of a model.</summary>
/// <param name="Class">The class that it stands for, if the model has a score for each.</param>
/// <param name="Weights">A weight for every feature.</param>
/// <param name="Bias">The intercept.</param>
internal sealed record ShownScore(string? Class, IReadOnlyList<double> Weights, double Bias);

/// <summary>The result of any method for any task, as <c>fit</c> shows and saves it.</summary>
/// <param name="Result">The library's result.</param>
/// <param name="Method">The method's name.</param>
/// <param name="Features">All features, and the selected ones.</param>
/// <param name="Elapsed">How long the fit took.</param>
/// <param name="Warnings">The library's warnings.</param>
internal sealed record FitOutcome(
    object Result, string Method, ModelFeatures Features, TimeSpan Elapsed, IReadOnlyList<SelectionWarning> Warnings)
{
    public required ShownScore[] Scores { get; init; }

    /// <summary>How the scores become a prediction.</summary>
    public required string Rule { get; init; }

    /// <summary>The model's JSON, given the note on its input columns, if it needs one.</summary>
    public required Func<string?, string> ToJson { get; init; }

    /// <summary>Fits the probabilities of many classes, and gives a warning if that was stopped. Null for other tasks.</summary>
    public Func<CancellationToken, SelectionWarning?>? Calibrate { get; init; }

    public static FitOutcome Of(SelectionResult<string> result) =>
        new(result, result.Method, result.Model.Features, result.Elapsed, result.Warnings)
        {
            Scores = [new(null, result.Model.Weights, result.Model.Bias)],
            Rule = Summary.Rule(result.Model),
            ToJson = inputs => result.Model.If(inputs, (model, note) => model.WithMetadata(InputColumn.MetadataKey, note)).ToJson(),
        };

    public static FitOutcome Of(CvRegressionResult result, string labelName) =>
        new(result, result.Method, result.Model.Features, result.Elapsed, result.Warnings)
        {
            Scores = [new(null, result.Model.Weights, result.Model.Bias)],
            Rule = $"The weighted sum plus the bias predicts {Phrases.Quote(labelName)}.",
            ToJson = inputs => result.Model.If(inputs, (model, note) => model.WithMetadata(InputColumn.MetadataKey, note)).ToJson(),
        };

    public static FitOutcome Of<TLabel>(CvMulticlassResult<TLabel> result)
        where TLabel : notnull => new(result, result.Method, result.Model.Features, result.Elapsed, result.Warnings)
        {
            Scores =
                [.. result.Model.Classes.Select((name, c) => new ShownScore($"{name}", result.Model.Weights[c], result.Model.Biases[c]))],
            Rule = "Each class has a score. The model turns all of them into probabilities, and predicts by those.",
            Calibrate = token =>
            {
                result.Model.Calibrate(token);
                return result.Model.CalibrationWarning;
            },
            ToJson = inputs => result.Model.If(inputs, (model, note) => model.WithMetadata(InputColumn.MetadataKey, note)).ToJson(),
        };
}

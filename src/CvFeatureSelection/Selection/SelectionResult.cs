namespace CvFeatureSelection;

/// <summary>What every selector returns: a mask and a linear model. Immutable.</summary>
/// <typeparam name="TLabel">The caller's label type.</typeparam>
public class SelectionResult<TLabel>
    where TLabel : notnull
{
    internal SelectionResult(string method, LinearModel<TLabel> model, IEnumerable<SelectionWarning> warnings, Deadline clock)
        : this(method, model, warnings, clock.Elapsed)
    {
    }

    internal SelectionResult(string method, LinearModel<TLabel> model, IEnumerable<SelectionWarning> warnings, TimeSpan elapsed)
    {
        Method = method;
        Mask = model.Features.Mask();
        Model = model;
        Warnings = warnings.ToReadOnly();
        Elapsed = elapsed;
    }

    /// <summary>The method's name, such as CV-SVM.</summary>
    public string Method { get; }

    /// <summary>For each feature, whether it is selected.</summary>
    public IReadOnlyList<bool> Mask { get; }

    /// <summary>The selected features' zero-based indices, ascending.</summary>
    public IReadOnlyList<int> SelectedIndices => Model.SelectedIndices;

    /// <summary>The selected features' names, in the same order.</summary>
    public IReadOnlyList<string> SelectedNames => Model.Features.SelectedNames;

    /// <summary>The classifier. It takes rows of all p features.</summary>
    public LinearModel<TLabel> Model { get; }

    /// <summary>What the caller should know about the data or the result.</summary>
    public IReadOnlyList<SelectionWarning> Warnings { get; }

    /// <summary>How long the fit took.</summary>
    public TimeSpan Elapsed { get; }

    /// <summary>Copies the selected columns of each row.</summary>
    /// <exception cref="ArgumentException">The rows do not have the columns that were fitted.</exception>
    public double[][] Transform(FeatureMatrix x) => Model.Features.Transform(x);

    /// <summary>A summary for people: the outcome, the selected features with their weights, and any warnings.</summary>
    public override string ToString()
    {
        string[] lines =
        [
            .. Details(),
            .. ResultSummary.WeightTable(Model.Features, [Model.Weights], [Model.Bias]),
            Invariant($"A score of 0 or more predicts '{Model.PositiveLabel}', and below 0 '{Model.NegativeLabel}'."),
        ];
        return ResultSummary.Of(Method, Model.Features, Elapsed, lines, Warnings);
    }

    /// <summary>The lines of the summary that are the method's own.</summary>
    private protected virtual IEnumerable<string> Details() => [];
}

namespace CvFeatureSelection.MLNet;

/// <summary>The rows of a data view, in memory, and how each kind of selector is fitted to them.</summary>
/// <param name="X">The features.</param>
/// <param name="Slots">The slots that they came from.</param>
/// <param name="Groups">The slots that are selected together.</param>
/// <param name="LabelColumn">The name of the labels' column.</param>
/// <param name="Labels">Each row's label, in the column's type; for a key, its value.</param>
/// <param name="Weights">Each row's weight, if there is a column of them.</param>
internal sealed record TrainingRows(
    FeatureMatrix X, Slots Slots, int[][] Groups, string LabelColumn, List<object> Labels, List<double>? Weights)
{
    /// <summary>Fits to Booleans, of which true stands for the greater label.</summary>
    public SelectionResult<bool> Fit(IFeatureSelector selector)
    {
        object[] classes = [.. Labels.Distinct()];
        if (classes.Length != 2)
        {
            string advice = classes.Length > 2 ? " For more, pass a CvMulticlassSelector; for a number, a CvRegressionSelector." : "";
            throw new ArgumentException(
                Invariant($"The label column '{LabelColumn}' must have exactly two values, but has {classes.Length}.{advice}"));
        }

        Array.Sort(classes, LabelOrder.Compare);
        var prepared = WithPositiveLabelAsBoolean(selector, classes) switch
        {
            CvSvmSelector hinge => hinge.With(Prepare(hinge.Method)),
            CvLsSvmSelector squared => squared.With(Prepare(squared.Method)),
            var other => other,
        };
        return prepared.Fit(X, Labels.ConvertAll(classes[1].Equals));
    }

    public CvRegressionResult Fit(CvRegressionSelector selector) =>
        selector.With(Prepare(selector.Method)).Fit(X, Labels.ConvertAll(label => ((IConvertible)label).ToDouble(null)));

    public CvMulticlassResult<string> Fit(CvMulticlassSelector selector) =>
        selector.With(Prepare(selector.Method)).Fit(X, Labels.ConvertAll(Name));

    private static string Name(object label) => Labels<object>.Name(label);

    private IFeatureSelector WithPositiveLabelAsBoolean(IFeatureSelector selector, object[] classes)
    {
        if (selector is not IHasSettings { Settings.PositiveLabel: { } positive and not bool } own)
        {
            return selector;
        }

        // Text lets the caller write 1 for a column of Single.
        int place = Array.FindIndex(classes, label => Name(label) == Name(positive));
        if (place < 0)
        {
            throw new ArgumentException(
                $"The positive label '{Name(positive)}' is neither of the values '{Name(classes[0])}' and '{Name(classes[1])}' "
                + $"of the label column '{LabelColumn}'.");
        }

        return own.With(own.Settings with { PositiveLabel = place == 1 });
    }

    /// <summary>Adds the weights and the groups.</summary>
    private CvMethod Prepare(CvMethod method)
    {
        var constraints = Groups.Aggregate(method.Options.Constraints, (grouped, group) => grouped.Group(FeatureKey.From(group)));
        return method with
        {
            Settings = Weights is null ? method.Settings : method.Settings.WithSampleWeights(Weights),
            Options = method.Options with { Constraints = constraints },
        };
    }
}

namespace CvFeatureSelection.Tests.Contract;

/// <summary>
/// A selector of any task, driven through the calls that all have in common. Tests give it a number for each row, which it
/// turns into its own kind of label: the sign, the number itself, or one of three classes.
/// </summary>
internal sealed record Subject(TaskKind Task, dynamic Selector)
{
    private static readonly Dictionary<string, Subject> Known = new()
    {
        ["CV-SVM"] = new(TaskKind.TwoClasses, new CvSvmSelector()),
        ["CV-LS-SVM"] = new(TaskKind.TwoClasses, new CvLsSvmSelector()),
        ["CV-Regression"] = new(TaskKind.Numbers, new CvRegressionSelector()),
        ["CV-Regression, absolute"] = new(TaskKind.Numbers, new CvRegressionSelector().WithAbsoluteLoss()),
        ["CV-Multiclass"] = new(TaskKind.ManyClasses, new CvMulticlassSelector()),
        ["CV-Multiclass, hinge"] = new(TaskKind.ManyClasses, new CvMulticlassSelector().WithHingeLoss()),
        ["L1-SVM"] = new(TaskKind.TwoClasses, new L1SvmSelector()),
        ["SVM-RFE"] = new(TaskKind.TwoClasses, new SvmRfeSelector()),
        ["LR-AIC"] = new(TaskKind.TwoClasses, new LrAicSelector()),
        ["LR-BIC"] = new(TaskKind.TwoClasses, new LrBicSelector()),
    };

    public static IEnumerable<string> Names => Known.Keys;

    public static Subject Named(string name) => Known[name];

    public Subject With(Func<dynamic, dynamic> options) => this with { Selector = options(Selector) };

    public dynamic Labels(double[] values) => Task switch
    {
        TaskKind.Numbers => values,
        TaskKind.ManyClasses => Array.ConvertAll(values, value => Math.Abs(value) < 0.4 ? 0 : Math.Sign(value)),
        _ => Array.ConvertAll(values, value => value >= 0 ? 1 : -1),
    };

    public Outcome Fit(FeatureMatrix x, double[] values, CancellationToken token = default) => new(Selector.Fit(x, Labels(values), token));
}

/// <summary>A result of any task.</summary>
internal sealed record Outcome(dynamic Result)
{
    public ICvResult Certificate => Result;
    public IReadOnlyList<bool> Mask => Result.Mask;
    public IReadOnlyList<int> SelectedIndices => Result.SelectedIndices;
    public IReadOnlyList<string> SelectedNames => Result.SelectedNames;
    public IReadOnlyList<SelectionWarning> Warnings => Result.Warnings;
    public string Summary => Result.ToString();

    /// <summary>The weights of the score that rises with the rows' numbers.</summary>
    public double[] Weights => RandomTarget.Columns((object)Result.Model)[^1].Weights;

    /// <summary>That score.</summary>
    public double[] Scores(FeatureMatrix x) => (object)Result.Model switch
    {
        RegressionModel model => model.Predict(x),
        MulticlassModel<int> model => Array.ConvertAll(model.DecisionFunction(x), scores => scores[^1]),
        var model => ((LinearModel<int>)model).DecisionFunction(x),
    };

    public double[] Predictions(FeatureMatrix x) =>
        [.. ((Array)Result.Model.Predict(x)).Cast<IConvertible>().Select(y => y.ToDouble(null))];
}

namespace CvFeatureSelection.Tool;

/// <summary>Runs a cross-validation method through the library's selector for the data's kind of label.</summary>
internal static class CvTasks
{
    public static FitOutcome Fit(CvMethod method, TrainingData data, CancellationToken cancellation) => data.LabelKind switch
    {
        LabelKind.Number => FitOutcome.Of(new CvRegressionSelector().With(method).Fit(data.X, data.Values, cancellation), data.LabelName),
        LabelKind.ManyClasses => FitOutcome.Of(new CvMulticlassSelector().With(method).Fit(data.X, Ranked(data), cancellation)),
        _ => FitOutcome.Of(ForTwoClasses(method).Fit(data.X, data.Y, cancellation)),
    };

    public static FitEstimate Estimate(CvMethod method, NestedCrossValidation nested, TrainingData data, CancellationToken cancellation) =>
        data.LabelKind switch
        {
            LabelKind.Number =>
                FitEstimate.Of(nested.Evaluate(new CvRegressionSelector().With(method), data.X, data.Values, cancellation)),
            LabelKind.ManyClasses =>
                FitEstimate.Of(nested.Evaluate(new CvMulticlassSelector().With(method), data.X, Ranked(data), cancellation), data.Classes),
            _ => FitEstimate.Of(nested.Evaluate(ForTwoClasses(method), data.X, data.Y, cancellation)),
        };

    public static void Export(CvMethod method, TrainingData data, string path, CancellationToken cancellation)
    {
        var checkedData = data.LabelKind switch
        {
            LabelKind.Number => CvRegressionSelector.Read(data.X, data.Values, method.Settings),
            LabelKind.ManyClasses => CvMulticlassSelector.Read(data.X, Ranked(data), method.Settings).Data,
            _ => Dataset.Read(data.X, data.Y, method.Settings).Data,
        };
        method.Export(checkedData, path, cancellation);
    }

    private static IFeatureSelector ForTwoClasses(CvMethod method) =>
        method.Loss == Loss.Hinge ? new CvSvmSelector().With(method) : new CvLsSvmSelector().With(method);

    private static RankedLabel[] Ranked(TrainingData data)
    {
        var labelOfName = data.Classes.Index().ToDictionary(name => name.Item, name => new RankedLabel(name.Index, name.Item));
        return Array.ConvertAll(data.Y, name => labelOfName[name]);
    }

    /// <summary>A class that is saved as its text, but keeps the file's order, in which 10 comes after 9.</summary>
    private sealed record RankedLabel(int Rank, string Text) : IComparable<RankedLabel>
    {
        public int CompareTo(RankedLabel? other) => Rank.CompareTo(other?.Rank);

        public override string ToString() => Text;
    }
}

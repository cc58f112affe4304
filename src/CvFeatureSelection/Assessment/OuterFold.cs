namespace CvFeatureSelection;

/// <summary>One selector's fit to one outer fold's training rows, and its scores on the rows held out.</summary>
internal sealed record OuterFold<TLabel>(SelectionResult<TLabel> Fit, int[] HeldOut, double Auc, double Accuracy)
    where TLabel : notnull
{
    public static OuterFold<TLabel> Run(
        IFeatureSelector selector, Dataset data, IReadOnlyList<TLabel> y, Folds folds, int fold, CancellationToken token)
    {
        int[] training = folds.Training(fold), heldOut = [.. folds.HeldOut(fold)];
        SelectionResult<TLabel> fit;
        try
        {
            var inner = selector is IHasSettings own ? own.With(own.Settings.Take(training)) : selector;
            fit = inner.Fit(data.X.Take(training), Array.ConvertAll(training, i => y[i]), token);
        }
        catch (ArgumentException fault)
        {
            string place = Invariant($"the {training.Length} training rows of outer fold {fold}");
            throw new ArgumentException($"{selector.Name} cannot be fitted to {place}. {fault.Message}", fault);
        }

        // A fit that was cut short is not the method that the caller asked about.
        token.ThrowIfCancellationRequested();
        var (model, x, truth) = (fit.Model, data.X.Take(heldOut), Array.ConvertAll(heldOut, i => y[i]));
        double[] weights = Array.ConvertAll(heldOut, data.Weight);
        double auc = truth.Distinct().Count() < 2 ? double.NaN
            : Metrics.Auc(truth, model.DecisionFunction(x), model.PositiveLabel, weights);
        return new(fit, heldOut, auc, Metrics.Accuracy(truth, model.Predict(x), weights));
    }
}

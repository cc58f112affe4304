namespace CvFeatureSelection;

/// <summary>Fits selectors to the training rows of each outer fold in turn.</summary>
/// <param name="data">All the rows.</param>
/// <param name="y">Their labels.</param>
/// <param name="folds">The outer folds.</param>
/// <param name="selectorCount">How many selectors will be run, for the progress.</param>
/// <param name="progress">Hears the fraction of the fits that are done.</param>
/// <param name="token">Abandons the loop.</param>
internal sealed class OuterLoop<TLabel>(
    Dataset data, IReadOnlyList<TLabel> y, Folds folds, int selectorCount, IProgress<double>? progress, CancellationToken token)
{
    private int fitsDone;

    /// <summary>Fits a selector to some of the rows. Their indices are for cutting its per-row options.</summary>
    public delegate TFit Fitter<out TFit>(int[] rows, FeatureMatrix x, TLabel[] labels);

    public OuterFold<TLabel, TFit>[] Run<TFit>(string method, Fitter<TFit> fitter)
    {
        var outcomes = new OuterFold<TLabel, TFit>[folds.Count];
        for (int fold = 0; fold < outcomes.Length; fold++)
        {
            token.ThrowIfCancellationRequested();
            var fit = Fit(method, fitter, fold);

            // A fit that was cut short is not the method that the caller asked about.
            token.ThrowIfCancellationRequested();
            int[] heldOut = [.. folds.HeldOut(fold)];
            outcomes[fold] = new(fit, heldOut, data.X.Take(heldOut), LabelsOf(heldOut), Array.ConvertAll(heldOut, data.Weight));

            fitsDone++;
            progress?.Report((double)fitsDone / (selectorCount * folds.Count));
        }

        return outcomes;
    }

    private TFit Fit<TFit>(string method, Fitter<TFit> fitter, int fold)
    {
        int[] training = folds.Training(fold);
        try
        {
            return fitter(training, data.X.Take(training), LabelsOf(training));
        }
        catch (ArgumentException fault)
        {
            string place = Invariant($"the {training.Length} training rows of outer fold {fold}");
            throw new ArgumentException($"{method} cannot be fitted to {place}. {fault.Message}", fault);
        }
    }

    private TLabel[] LabelsOf(int[] rows) => Array.ConvertAll(rows, i => y[i]);
}

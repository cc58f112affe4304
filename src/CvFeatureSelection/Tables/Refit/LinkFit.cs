namespace CvFeatureSelection;

/// <summary>A model's link, fitted to scores that were held out.</summary>
/// <param name="Link">The link.</param>
/// <param name="Warning">Why it is only approximate, if the deadline stopped its fit.</param>
internal sealed record LinkFit(Link Link, SelectionWarning? Warning = null)
{
    /// <summary>The link whose probabilities are calibrated on the scores of some classes.</summary>
    public static LinkFit Calibrated(TableTask task, CalibrationData heldOut, Deadline deadline)
    {
        if (task == TableTask.Binary)
        {
            return new(new LogisticLink(PlattScaling.Fit(heldOut)));
        }

        var fit = MultinomialCalibration.Fit(heldOut, deadline);
        return new(new SoftmaxLink(fit.Softmax), fit.Warning);
    }

    /// <summary>The same for scores that may be few, and heavily shrunk.</summary>
    public static LinkFit Cautious(TableTask task, CalibrationData heldOut, Deadline deadline)
    {
        if (task == TableTask.Binary)
        {
            return Calibrated(task, heldOut, deadline);
        }

        var fit = CautiousCalibration.Fit(heldOut, deadline);
        return new(new SoftmaxLink(fit.Softmax), fit.Warning);
    }

    /// <summary>The logarithms of the base rates, as if each class had half a row more, so that none is impossible.</summary>
    public static double[] BaseLogits(TableLabel label, double[]? weights) =>
        Array.ConvertAll(label.BaseRates(weights), rate => Math.Log(rate + 0.5 / label.Values.Length));

    /// <summary>Gives every row the base rates.</summary>
    public static LinkFit Uninformed(TableLabel label, double[]? weights)
    {
        double[] logits = BaseLogits(label, weights);
        double[][] noSlopes = Array.ConvertAll(logits, _ => new double[logits.Length]);
        return label.Task == TableTask.Binary
            ? new(new LogisticLink(new(Slope: 0, logits[1] - logits[0])))
            : new(new SoftmaxLink(new(noSlopes, logits)));
    }
}

namespace CvFeatureSelection;

/// <summary>A calibration of many classes.</summary>
/// <param name="Softmax">How scores become probabilities.</param>
/// <param name="Warning">Why those are approximate; null if the fit ran to its end.</param>
internal sealed record SoftmaxFit(Softmax Softmax, SelectionWarning? Warning = null)
{
    /// <summary>The stand-in for a fit that the deadline stopped.</summary>
    public static SoftmaxFit Stopped(Softmax softmax, Deadline deadline)
    {
        bool wasCancelled = deadline.Token.IsCancellationRequested;
        string cause = wasCancelled ? "The fit was cancelled" : "Time ran out";
        string cure = wasCancelled ? "" : " Raise the time limit for the full calibration.";
        return new(softmax, new(
            WarningKind.NotConverged,
            Invariant($"{cause} before the probabilities of the {softmax.Intercepts.Length} classes were fully calibrated, ")
            + $"so they and the predicted classes are approximate.{cure}"));
    }
}

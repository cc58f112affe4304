using Microsoft.Extensions.Logging;

namespace CvFeatureSelection;

/// <summary>A calibration of many classes that is fitted on first use, so that one who wants only the subset never pays for it.</summary>
internal sealed class DeferredCalibration
{
    private readonly Lock gate = new();

    // It holds the held-out scores, and is let go once it has run.
    private Func<CancellationToken, SoftmaxFit>? fit;
    private volatile SoftmaxFit? fitted;

    /// <summary>One that was read from a file.</summary>
    public DeferredCalibration(Softmax softmax) => fitted = new(softmax);

    /// <param name="heldOut">The scores.</param>
    /// <param name="timeLimit">What the search left of the fit's time limit. Its clock starts with the first use.</param>
    /// <param name="logger">Hears if the calibration is stopped.</param>
    public DeferredCalibration(CalibrationData heldOut, TimeSpan timeLimit, ILogger logger) => fit = token =>
    {
        var result = MultinomialCalibration.Fit(heldOut, new(timeLimit, token));
        if (result.Warning is { } warning)
        {
            Log.Warning(logger, warning.Message);
        }

        return result;
    };

    public SoftmaxFit Value => fitted ?? Complete(CancellationToken.None);

    /// <summary>Fits it now, unless that has been done.</summary>
    public SoftmaxFit Complete(CancellationToken token)
    {
        lock (gate)
        {
            var result = fitted ??= fit!(token);
            fit = null;
            return result;
        }
    }
}

namespace CvFeatureSelection;

/// <summary>A shape, fitted on the first repeat of the folds. What costs further passes is worked out when it is asked for.</summary>
internal sealed class Trial
{
    // Calibration costs the square of the number of classes, so more are searched by squared error. Verdicts never are.
    private const int MostClassesToCalibrate = 10;

    // Half a decade.
    private const double PenaltyStep = 3.1622776601683795;

    private readonly Lazy<double[][]> scores;
    private readonly Lazy<HeldOutFit> firstRepeat, allRepeats;

    public Trial(KernelShape shape, KernelFit fit, Deadline deadline)
    {
        Shape = shape with { Penalties = [fit.Penalty / PenaltyStep, fit.Penalty, fit.Penalty * PenaltyStep] };
        Fit = fit;
        scores = new(fit.HeldOutScores);
        firstRepeat = new(() => new(fit.Rows, [scores.Value], deadline));
        allRepeats = fit.Rows.Repeats.Length == 1
            ? firstRepeat
            : new(() => new(fit.Rows, [scores.Value, .. LaterScores(deadline)], deadline));
    }

    /// <summary>The shape, with the penalties around the best one, for its neighbours to start from.</summary>
    public KernelShape Shape { get; }

    public KernelFit Fit { get; }

    /// <summary>The held-out fit over all repeats, on which verdicts rest. The search has not tuned to the later ones.</summary>
    public HeldOutFit HeldOut => allRepeats.Value;

    /// <summary>What the search minimises.</summary>
    public double Loss => GoesByLogLoss && double.IsFinite(Fit.SquaredError) ? firstRepeat.Value.Loss : Fit.SquaredError;

    /// <summary>The rise in <see cref="Loss"/> that a column must prevent to earn its place, as in Akaike's criterion.</summary>
    public double ColumnPrice => (GoesByLogLoss ? 1 : 2 * Loss) / Fit.Rows.Scored.Length;

    private bool GoesByLogLoss => Fit.Rows.Label.Classes.Length is > 0 and <= MostClassesToCalibrate;

    private IEnumerable<double[][]> LaterScores(Deadline deadline) => Enumerable.Range(1, Fit.Rows.Repeats.Length - 1)
        .Select(repeat => new KernelFit(Fit.Rows, Fit.Design, [Fit.Penalty], deadline, repeat).HeldOutScores());
}

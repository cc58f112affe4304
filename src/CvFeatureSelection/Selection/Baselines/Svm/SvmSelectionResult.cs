namespace CvFeatureSelection;

/// <summary>The result of L1-SVM or SVM-RFE. The model is trained on all rows.</summary>
/// <typeparam name="TLabel">The caller's label type.</typeparam>
public class SvmSelectionResult<TLabel> : SelectionResult<TLabel>
    where TLabel : notnull
{
    internal SvmSelectionResult(BaselineFit<TLabel> fit, Hyperplane plane, Tuning tuning)
        : base(fit.Method, Finish(fit, plane, tuning), fit.Warnings, fit.Deadline)
    {
        C = tuning.C;
        AccuracyByC = tuning.Accuracies.AsReadOnly();
        Converged = plane.Converged && tuning.Converged;
        WasStopped = IsStopped(fit, plane, tuning);
    }

    /// <summary>The C of the model: the one given, or the one chosen.</summary>
    public double C { get; }

    /// <summary>
    /// The cross-validated accuracy at each C, and for SVM-RFE at that C's best size; empty if nothing was tuned. Having
    /// been maximised, the best of them is an optimistic estimate.
    /// </summary>
    public IReadOnlyDictionary<double, double> AccuracyByC { get; }

    /// <summary>Whether every fit, those for tuning too, ran to convergence. If not, a warning says why.</summary>
    public bool Converged { get; }

    /// <summary>Whether the time limit or the caller ended the tuning or the final fit.</summary>
    internal bool WasStopped { get; }

    private protected override IEnumerable<string> Details() =>
    [
        AccuracyByC.TryGetValue(C, out double accuracy)
            ? Invariant($"C {C:G4}, cross-validated accuracy {accuracy:F3}.")
            : Invariant($"C {C:G4}."),
    ];

    private static LinearModel<TLabel> Finish(BaselineFit<TLabel> fit, Hyperplane plane, Tuning tuning)
    {
        if (!plane.Converged || !tuning.Converged)
        {
            string effect = plane.Converged ? "the tuning is incomplete" : "the model is approximate";
            fit.Warnings.Add(new(WarningKind.NotConverged, $"{WhyUnfinished(fit.Deadline, tuning)}, so {effect}."));
        }

        return fit.Finish(plane, IsStopped(fit, plane, tuning));
    }

    private static bool IsStopped(BaselineFit<TLabel> fit, Hyperplane plane, Tuning tuning) =>
        tuning.RanOut || (!plane.Converged && fit.Deadline.IsDue);

    private static string WhyUnfinished(Deadline deadline, Tuning tuning)
    {
        if (deadline.Token.IsCancellationRequested)
        {
            return "The fit was cancelled";
        }

        return tuning.RanOut || deadline.IsDue
            ? "The time limit was reached"
            : "The iterations reached their limit (standardisation or a lesser C may help)";
    }
}

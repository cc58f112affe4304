namespace CvFeatureSelection;

/// <summary>The result of L1-SVM or SVM-RFE. The model is trained on all rows.</summary>
/// <typeparam name="TLabel">The caller's label type.</typeparam>
public class SvmSelectionResult<TLabel> : SelectionResult<TLabel>
    where TLabel : notnull
{
    internal SvmSelectionResult(BaselineFit<TLabel> fit, Hyperplane plane, Tuning tuning)
        : base(fit.Method, Finish(fit, plane, tuning), fit.Warnings, fit.Deadline) =>
        (C, AccuracyByC, Converged) = (tuning.C, tuning.Accuracies.AsReadOnly(), plane.Converged && tuning.Converged);

    /// <summary>The C of the model: the one given, or the one chosen.</summary>
    public double C { get; }

    /// <summary>
    /// The cross-validated accuracy at each C, and for SVM-RFE at that C's best size; empty if nothing was tuned. Having
    /// been maximised, the best of them is an optimistic estimate.
    /// </summary>
    public IReadOnlyDictionary<double, double> AccuracyByC { get; }

    /// <summary>Whether every fit, those for tuning too, ran to convergence. If not, a warning says why.</summary>
    public bool Converged { get; }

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
            string cause = fit.Deadline.Token.IsCancellationRequested ? "The fit was cancelled"
                : tuning.RanOut || fit.Deadline.IsDue ? "The time limit was reached"
                : "The iterations reached their limit (standardisation or a lesser C may help)";
            string effect = plane.Converged ? "the tuning is incomplete" : "the model is approximate";
            fit.Warnings.Add(new(WarningKind.NotConverged, $"{cause}, so {effect}."));
        }

        return fit.Finish(plane);
    }
}

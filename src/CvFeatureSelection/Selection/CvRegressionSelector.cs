namespace CvFeatureSelection;

/// <summary>
/// Finds the feature subset that best predicts a number, and proves it: the one of least squared error, summed over the held-out
/// rows. Each fold fits a ridge regression on the subset; the model returned is the mean of the folds' models.
/// </summary>
/// <example><code>var result = new CvRegressionSelector().WithStandardization().Fit(x, values);</code></example>
public sealed class CvRegressionSelector() : CvTaskSelector<CvRegressionSelector>("CV-Regression")
{
    /// <summary>Judges a subset by its absolute errors, which outliers sway less. The models are still fitted by least squares.</summary>
    public CvRegressionSelector WithAbsoluteLoss(bool absolute = true) =>
        With(Method with { Loss = absolute ? Loss.Absolute : Loss.Squared });

    /// <summary>Selects features.</summary>
    /// <param name="x">The rows: a <c>double[][]</c>, a <c>double[,]</c>, a MathNet matrix, or one of these with names.</param>
    /// <param name="y">A finite value for each row, in any unit. They must not all be the same.</param>
    /// <param name="cancellationToken">Stops the search early; it then returns its best subset so far.</param>
    /// <exception cref="ArgumentException">The data or the options are unusable. The message names the cause and the place.</exception>
    public CvRegressionResult Fit(FeatureMatrix x, IReadOnlyList<double> y, CancellationToken cancellationToken = default)
    {
        var deadline = Method.BeginFit(cancellationToken);
        return Method.Fit(Read(x, y, Settings), deadline, fit => new CvRegressionResult(fit));
    }

    /// <summary>Selects features on a thread of its own. Cancelling completes the task with the best subset so far.</summary>
    /// <inheritdoc cref="Fit"/>
    public Task<CvRegressionResult> FitAsync(FeatureMatrix x, IReadOnlyList<double> y, CancellationToken cancellationToken = default) =>
        CvMethod.Start(() => Fit(x, y, cancellationToken));

    /// <inheritdoc cref="CvSelector{TSelf}.Evaluate"/>
    public ScoredSubset Evaluate(FeatureMatrix x, IReadOnlyList<double> y, IEnumerable<int> subset) =>
        Method.Evaluate(Read(x, y, Settings), subset);

    /// <summary>
    /// Writes the model that <c>UseGurobi</c> solves, at full precision; Gurobi is not needed. Its binary <c>z3</c> says whether
    /// feature 3 is selected. Its optimum is the least criterion in a unit that suits a solver, which the file's header states.
    /// </summary>
    /// <inheritdoc cref="CvSelector{TSelf}.ExportModel" path="/param|/exception"/>
    public void ExportModel(FeatureMatrix x, IReadOnlyList<double> y, string path) => Method.Export(Read(x, y, Settings), path);

    internal static Dataset Read(FeatureMatrix x, IReadOnlyList<double> y, Settings settings)
    {
        ArgumentNullException.ThrowIfNull(y);
        return new(x, Target.Numbers([.. y]), settings);
    }
}

namespace CvFeatureSelection;

/// <summary>
/// SVM-RFE: fits a hinge SVM, with the intercept not penalised, drops the feature of least |w|, and repeats. Unless they
/// are fixed, the number of features to keep and C are tuned by cross-validated accuracy, eliminating anew in each fold.
/// </summary>
/// <example><code>var result = new SvmRfeSelector().WithStandardization().WithFeatureCount(5).Fit(x, y);</code></example>
public sealed class SvmRfeSelector : SvmSelector<SvmRfeSelector>, IFeatureSelector
{
    private int? featureCount;
    private double step;

    /// <inheritdoc/>
    public override string Name => "SVM-RFE";

    /// <summary>Keeps this many features, or all that are not constant if those are fewer.</summary>
    public SvmRfeSelector WithFeatureCount(int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        return Copy(copy => copy.featureCount = count);
    }

    /// <summary>For wide data: drops this fraction of the remaining features in each round, and at least one. The default is 0.</summary>
    public SvmRfeSelector WithStep(double fraction)
    {
        if (fraction is not (>= 0 and < 1))
        {
            throw new ArgumentOutOfRangeException(nameof(fraction), Invariant($"The step is {fraction}, but must be from 0 to below 1."));
        }

        return Copy(copy => copy.step = fraction);
    }

    /// <inheritdoc/>
    public override SvmRfeSelectionResult<TLabel> Fit<TLabel>(
        FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken = default)
    {
        var fit = new BaselineFit<TLabel>(Name, x, y, Settings, penalized: true, cancellationToken);
        if (featureCount > x.ColumnCount)
        {
            throw new ArgumentException(Invariant($"{featureCount} features are to be kept, but X has only {x.ColumnCount}."), nameof(x));
        }

        var design = fit.AllRows(fit.Features);
        int leastSize = Math.Min(featureCount ?? 1, design.FeatureCount);
        int[] roundSizes = [.. Elimination.Sizes(design.FeatureCount, step, leastSize)];
        int[] offeredSizes = featureCount is null ? roundSizes : [leastSize];
        var tuning = Tune(fit, [.. roundSizes.Where(size => size >= leastSize)], offeredSizes);
        int chosenSize = offeredSizes[tuning.Choice ?? offeredSizes.Length / 2];

        // The rounds go on past the chosen size, to rank the features that are kept.
        var elimination = new Elimination(design, tuning.C, Settings.Standardize, fit.Deadline);
        Hyperplane[] planes = [.. elimination.Run([.. roundSizes, 0], [chosenSize])];
        var bestFirst = elimination.Dropped.Union(fit.Features);
        return new(fit, planes[0] with { Converged = elimination.Converged }, tuning, bestFirst);
    }

    // Native AOT needs this beside the override: see CvSelector.NativeAot.cs.
    SelectionResult<TLabel> IFeatureSelector.Fit<TLabel>(FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken) =>
        Fit(x, y, cancellationToken);

    private Tuning Tune<TLabel>(BaselineFit<TLabel> fit, int[] roundSizes, int[] offeredSizes)
        where TLabel : notnull
    {
        if (Grid.Length == 1 && offeredSizes.Length == 1)
        {
            return Tuning.Fixed(Grid[0]);
        }

        IEnumerable<Hyperplane> Train(Design rows, double c, Deadline deadline) =>
            new Elimination(rows, c, Settings.Standardize, deadline).Run(roundSizes, offeredSizes);
        return new GridSearch(fit.Data, fit.Features, Settings, Train).Run(Grid, fit.Deadline);
    }
}

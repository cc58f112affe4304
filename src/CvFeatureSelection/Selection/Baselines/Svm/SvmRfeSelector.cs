namespace CvFeatureSelection;

/// <summary>
/// SVM-RFE: fits a hinge SVM, with the intercept not penalised, drops the feature of least |w|, and repeats. Unless they
/// are fixed, the number of features to keep and C are tuned by cross-validated accuracy, eliminating anew in each fold.
/// </summary>
/// <example><code>var result = new SvmRfeSelector().WithStandardization().WithFeatureCount(5).Fit(x, y);</code></example>
public sealed class SvmRfeSelector : SvmSelector<SvmRfeSelector>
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
    public SvmRfeSelector WithStep(double fraction) => fraction is >= 0 and < 1
        ? Copy(copy => copy.step = fraction)
        : throw new ArgumentOutOfRangeException(nameof(fraction), Invariant($"The step is {fraction}, but must be from 0 to below 1."));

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
        int least = Math.Min(featureCount ?? 1, design.FeatureCount);
        int[] sizes = [.. Elimination.Sizes(design.FeatureCount, step, least)];
        int[] offered = featureCount is null ? sizes : [least];
        var tuning = (Grid, offered) is ([double only], [_]) ? Tuning.Fixed(only)
            : Tuning.Run(fit.Data, fit.Features, Grid, Settings, fit.Deadline, Train);

        // The rounds go on past the chosen size, to rank the features that are kept.
        var final = new Elimination(design, tuning.C, Settings.Standardize, fit.Deadline);
        var plane = Rounds(final, [.. sizes, 0], [offered[tuning.Choice ?? offered.Length / 2]]).ToArray()[0];
        return new(fit, plane with { Converged = final.Converged }, tuning, final.Dropped.Union(fit.Features));

        IEnumerable<Hyperplane> Train(Design rows, double c, Deadline deadline) =>
            Rounds(new(rows, c, Settings.Standardize, deadline), sizes.Where(size => size >= least), offered);
    }

    private static IEnumerable<Hyperplane> Rounds(Elimination elimination, IEnumerable<int> sizes, int[] wanted)
    {
        foreach (int size in sizes)
        {
            elimination.Keep(size, wanted.Contains(size));
            if (wanted.Contains(size))
            {
                yield return elimination.Plane();
            }
        }
    }
}

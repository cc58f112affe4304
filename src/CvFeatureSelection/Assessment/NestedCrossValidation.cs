using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// Estimates how well a selector predicts new rows. The whole selection, with its own folds and tuning, is repeated on
/// each outer fold's training rows, and its model is scored on the rows held out. A selector's weights, groups and given
/// folds are cut to those training rows. Immutable.
/// </summary>
/// <example><code>var estimate = new NestedCrossValidation().Evaluate(new CvSvmSelector(), x, y);</code></example>
public sealed class NestedCrossValidation
{
    private const int DefaultFolds = 5;

    private readonly FoldScheme? scheme;
    private readonly int? count;
    private readonly int seed;
    private readonly IProgress<double>? progress;

    /// <summary>
    /// Uses 5 shuffled outer folds, stratified for classes. If a selector's own folds are grouped, forward in time or given,
    /// the outer ones are of that scheme too, so that what those keep apart does not leak.
    /// </summary>
    public NestedCrossValidation()
    {
    }

    private NestedCrossValidation(FoldScheme? scheme, int? count, int seed, IProgress<double>? progress)
    {
        this.scheme = scheme;
        this.count = count;
        this.seed = seed;
        this.progress = progress;
    }

    /// <summary>Uses this many outer folds, of the default scheme; a selector's given folds keep their own number.</summary>
    public NestedCrossValidation WithFolds(int count) => new(null, FoldScheme.CheckCount(count), seed, progress);

    /// <summary>Uses these outer folds, whatever the selectors' own are.</summary>
    public NestedCrossValidation WithFolds(FoldScheme scheme) =>
        new(scheme ?? throw new ArgumentNullException(nameof(scheme)), null, seed, progress);

    /// <summary>Seeds the shuffle of the outer folds. The default is 0.</summary>
    public NestedCrossValidation WithSeed(int seed) => new(scheme, count, seed, progress);

    /// <summary>Reports the fraction of the fits that are done, after each one.</summary>
    public NestedCrossValidation WithProgress(IProgress<double> progress) =>
        new(scheme, count, seed, progress ?? throw new ArgumentNullException(nameof(progress)));

    /// <summary>Scores one selector. Its time limit applies to each fit, and its sample weights count in the scores too.</summary>
    /// <param name="selector">The selector, with any per-row options given for all rows.</param>
    /// <param name="x">The rows.</param>
    /// <param name="y">A label for each row, of exactly two values.</param>
    /// <param name="cancellationToken">Abandons the estimate.</param>
    /// <exception cref="ArgumentException">The data or the options are unusable. The message names the cause and the place.</exception>
    /// <exception cref="OperationCanceledException">The caller cancelled.</exception>
    public NestedCrossValidationResult<TLabel> Evaluate<TLabel>(
        IFeatureSelector selector, FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken = default)
        where TLabel : notnull => Compare([selector ?? throw new ArgumentNullException(nameof(selector))], x, y, cancellationToken)[0];

    /// <summary>Scores a selector for regression, by R², RMSE and MAE.</summary>
    /// <param name="selector">The selector, with any per-row options given for all rows.</param>
    /// <param name="x">The rows.</param>
    /// <param name="y">A value for each row.</param>
    /// <param name="cancellationToken">Abandons the estimate.</param>
    /// <inheritdoc cref="Compare" path="/exception"/>
    [OverloadResolutionPriority(-1)]
    public NestedRegressionResult Evaluate(
        CvRegressionSelector selector, FeatureMatrix x, IReadOnlyList<double> y, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(selector);
        var loop = Prepare([selector.Settings], settings => CvRegressionSelector.Read(x, y, settings), y, cancellationToken);
        return new(loop.Run(selector.Name, (rows, part, values) => selector.ForRows(rows).Fit(part, values, cancellationToken)));
    }

    /// <summary>Scores a selector for many classes, by accuracy, balanced accuracy and log loss.</summary>
    /// <param name="selector">The selector, with any per-row options given for all rows.</param>
    /// <param name="x">The rows.</param>
    /// <param name="y">A label for each row.</param>
    /// <param name="cancellationToken">Abandons the estimate.</param>
    /// <inheritdoc cref="Compare" path="/exception"/>
    [OverloadResolutionPriority(-1)]
    public NestedMulticlassResult<TLabel> Evaluate<TLabel>(
        CvMulticlassSelector selector, FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken = default)
        where TLabel : notnull
    {
        ArgumentNullException.ThrowIfNull(selector);
        var loop = Prepare([selector.Settings], settings => CvMulticlassSelector.Read(x, y, settings).Data, y, cancellationToken);
        return new(loop.Run(selector.Name, (rows, part, labels) =>
        {
            var fit = selector.ForRows(rows).Fit(part, labels, cancellationToken);
            fit.Model.Calibrate(cancellationToken);
            return fit;
        }));
    }

    /// <summary>Scores several selectors on the same outer folds. Sample weights count in the scores only if all have the same.</summary>
    /// <param name="selectors">The selectors, with any per-row options given for all rows.</param>
    /// <param name="x">The rows.</param>
    /// <param name="y">A label for each row, of exactly two values.</param>
    /// <param name="cancellationToken">Abandons the comparison.</param>
    /// <exception cref="ArgumentException">The data or the options are unusable. The message names the cause and the place.</exception>
    /// <exception cref="OperationCanceledException">The caller cancelled.</exception>
    public SelectorComparison<TLabel> Compare<TLabel>(
        IEnumerable<IFeatureSelector> selectors, FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken = default)
        where TLabel : notnull
    {
        ArgumentNullException.ThrowIfNull(selectors);
        IFeatureSelector[] all = [.. selectors];
        if (all.Length == 0 || all.Any(selector => selector is null))
        {
            throw new ArgumentException("Give at least one selector, and no null.", nameof(selectors));
        }

        var settings = Array.ConvertAll(all, selector => (selector as IHasSettings)?.Settings ?? new());
        var loop = Prepare(settings, own => Dataset.Read(x, y, own).Data, y, cancellationToken);
        return new(all.Select(selector => new NestedCrossValidationResult<TLabel>(
            selector.Name, loop.Run(selector.Name, (rows, part, labels) => ForRows(selector, rows).Fit(part, labels, cancellationToken)))));
    }

    private static IFeatureSelector ForRows(IFeatureSelector selector, int[] rows) =>
        selector is IHasSettings own ? own.With(own.Settings.Take(rows)) : selector;

    private static Settings Shared(Settings[] settings)
    {
        double[]? weights = settings[0].SampleWeights;
        bool weighAlike = settings.All(own => own.SampleWeights.AsSpan().SequenceEqual(weights));
        return new()
        {
            PositiveLabel = settings.Select(own => own.PositiveLabel).FirstOrDefault(label => label is not null),
            SampleWeights = weighAlike ? weights : null,
        };
    }

    /// <summary>Checks the data under each selector's settings, and deals the outer folds.</summary>
    private OuterLoop<TLabel> Prepare<TLabel>(
        Settings[] settings, Func<Settings, Dataset> read, IReadOnlyList<TLabel> y, CancellationToken cancellationToken)
    {
        var data = read(Shared(settings));

        // Per-row options can be cut only if they fit all rows.
        foreach (var own in settings.Where(own => own.SampleWeights is not null || own.Folds.KeepsRowsApart))
        {
            own.Folds.Split(read(own), own.Seed);
        }

        return new(data, y, OuterScheme(settings).Split(data, seed), settings.Length, progress, cancellationToken);
    }

    private FoldScheme OuterScheme(Settings[] settings)
    {
        if (scheme is not null)
        {
            return scheme;
        }

        FoldScheme[] own = [.. settings.Select(each => each.Folds).Where(folds => folds.KeepsRowsApart)];
        if (own.Length == 0)
        {
            return FoldScheme.Stratified(count ?? DefaultFolds);
        }

        if (!own.All(own[0].KeepsApartLike))
        {
            throw new ArgumentException("The selectors' folds keep different rows apart. Give the outer folds as a FoldScheme.");
        }

        return own[0].Once(count);
    }
}

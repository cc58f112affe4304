namespace CvFeatureSelection;

/// <summary>
/// Estimates how well a selector predicts new rows. The whole selection, with its own folds and tuning, is repeated on
/// each outer fold's training rows, and its model is scored on the rows held out. A selector's weights, groups and given
/// folds are cut to those training rows. Immutable.
/// </summary>
/// <example><code>var estimate = new NestedCrossValidation().Evaluate(new CvSvmSelector(), x, y);</code></example>
public sealed class NestedCrossValidation
{
    private readonly FoldScheme? scheme;
    private readonly int? count;
    private readonly int seed;
    private readonly IProgress<double>? progress;

    /// <summary>
    /// Uses 5 stratified outer folds. If a selector's own folds are grouped, forward in time or given, the outer ones are
    /// of that scheme too, so that what those keep apart does not leak.
    /// </summary>
    public NestedCrossValidation()
    {
    }

    private NestedCrossValidation(FoldScheme? scheme, int? count, int seed, IProgress<double>? progress) =>
        (this.scheme, this.count, this.seed, this.progress) = (scheme, count, seed, progress);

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
        var (data, _) = Dataset.Read(x, y, Shared(settings));

        // Per-row options can be cut only if they fit all rows.
        foreach (var own in settings.Where(own => own.SampleWeights is not null || own.Folds.KeepsRowsApart))
        {
            own.Folds.Split(Dataset.Read(x, y, own).Data, own.Seed);
        }

        var folds = OuterScheme(settings).Split(data, seed);
        double done = 0;
        return new(all.Select(selector => new NestedCrossValidationResult<TLabel>(
            selector.Name, [.. Enumerable.Range(0, folds.Count).Select(fold => Run(selector, fold))])));

        OuterFold<TLabel> Run(IFeatureSelector selector, int fold)
        {
            cancellationToken.ThrowIfCancellationRequested();
            var outcome = OuterFold<TLabel>.Run(selector, data, y, folds, fold, cancellationToken);
            progress?.Report(++done / (all.Length * folds.Count));
            return outcome;
        }
    }

    private static Settings Shared(Settings[] settings) => new()
    {
        PositiveLabel = settings.Select(own => own.PositiveLabel).FirstOrDefault(label => label is not null),
        SampleWeights = settings.All(own => own.SampleWeights.AsSpan().SequenceEqual(settings[0].SampleWeights))
            ? settings[0].SampleWeights
            : null,
    };

    private FoldScheme OuterScheme(Settings[] settings)
    {
        FoldScheme[] own = [.. settings.Select(each => each.Folds).Where(folds => folds.KeepsRowsApart)];
        return scheme is not null ? scheme
            : own.Length == 0 ? FoldScheme.Stratified(count ?? 5)
            : own.All(own[0].KeepsApartLike) ? own[0].Once(count)
            : throw new ArgumentException("The selectors' folds keep different rows apart. Give the outer folds as a FoldScheme.");
    }
}

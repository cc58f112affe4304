using Microsoft.Extensions.Logging;

namespace CvFeatureSelection;

/// <summary>
/// The options that all selectors share. A selector is immutable and safe to share between threads: each
/// <c>With</c> method returns a changed copy.
/// </summary>
/// <typeparam name="TSelf">The selector's own type.</typeparam>
public abstract class FeatureSelector<TSelf> : IFeatureSelector, IHasSettings
    where TSelf : FeatureSelector<TSelf>
{
    private protected FeatureSelector()
    {
    }

    /// <inheritdoc/>
    public abstract string Name { get; }

    Settings IHasSettings.Settings => Settings;

    private protected Settings Settings { get; private set; } = new();

    /// <inheritdoc/>
    public abstract SelectionResult<TLabel> Fit<TLabel>(
        FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken = default)
        where TLabel : notnull;

    /// <summary>Cross-validates on this many stratified, shuffled folds. The default is 5.</summary>
    public TSelf WithFolds(int count) => WithFolds(FoldScheme.Stratified(count));

    /// <summary>Cross-validates on plain, grouped, forward-in-time, repeated or leave-one-out folds.</summary>
    public TSelf WithFolds(FoldScheme scheme) => With(Settings.WithFolds(scheme));

    /// <summary>Says which fold each row is in, numbered from 0 without gaps.</summary>
    public TSelf WithFoldAssignment(IEnumerable<int> foldOfRow) => WithFolds(FoldScheme.Given(foldOfRow));

    /// <summary>Seeds the shuffle of the folds. The default is 0.</summary>
    public TSelf WithSeed(int seed) => With(Settings with { Seed = seed });

    /// <summary>
    /// Names the class that positive scores predict. By default it is the greater label: 1, true, the enum member of
    /// greater value, or the later string in ordinal order.
    /// </summary>
    public TSelf WithPositiveLabel(object label) =>
        With(Settings with { PositiveLabel = label ?? throw new ArgumentNullException(nameof(label)) });

    /// <summary>
    /// Penalises each weight as if its column had unit variance in the training rows, so that units do not matter.
    /// Weights are still reported in the caller's units. Off by default, as published.
    /// </summary>
    public TSelf WithStandardization(bool standardize = true) => With(Settings with { Standardize = standardize });

    /// <summary>
    /// Limits the time of a whole fit; <see cref="Timeout.InfiniteTimeSpan"/> lifts the limit. The default is 300 s, but
    /// without this call the built-in search stops early where a proof is plainly out of reach.
    /// </summary>
    public TSelf WithTimeLimit(TimeSpan limit) => With(Settings.WithTimeLimit(limit));

    /// <summary>Uses at most this many threads. The default is one for each core.</summary>
    public TSelf WithThreads(int count) => With(Settings.WithThreads(count));

    /// <summary>Logs the start, the end and any warnings of each fit, and its progress at the debug level.</summary>
    public TSelf WithLogger(ILogger logger) => With(Settings.WithLogger(logger));

    IFeatureSelector IHasSettings.With(Settings settings) => With(settings);

    internal TSelf With(Settings settings) => Copy(copy => copy.Settings = settings);

    /// <summary>The one way in which a selector's state is set: on a copy that nobody else has seen yet.</summary>
    private protected TSelf Copy(Action<TSelf> change)
    {
        var copy = (TSelf)MemberwiseClone();
        change(copy);
        return copy;
    }
}

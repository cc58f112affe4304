using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.Logging;

namespace CvFeatureSelection;

/// <summary>
/// The options of the selectors for regression and for many classes, which are those of <see cref="CvSelector{TSelf}"/>. A
/// selector is immutable and safe to share between threads: each <c>With</c> method returns a changed copy.
/// </summary>
/// <typeparam name="TSelf">The selector's own type.</typeparam>
public abstract class CvTaskSelector<TSelf>
    where TSelf : CvTaskSelector<TSelf>
{
    private protected CvTaskSelector(string name) => Method = new(name, Loss.Squared, new(), new());

    /// <summary>The method's name, such as CV-Regression.</summary>
    public string Name => Method.Name;

    internal CvMethod Method { get; private set; }
    internal Settings Settings => Method.Settings;
    internal CvOptions Options => Method.Options;
    private ConstraintOptions Constraints => Options.Constraints;

    /// <summary>Cross-validates on this many shuffled folds, which are stratified for classes. The default is 5.</summary>
    public TSelf WithFolds(int count) => WithFolds(FoldScheme.Stratified(count));

    /// <inheritdoc cref="FeatureSelector{TSelf}.WithFolds(FoldScheme)"/>
    public TSelf WithFolds(FoldScheme scheme) => With(Settings.WithFolds(scheme));

    /// <inheritdoc cref="FeatureSelector{TSelf}.WithFoldAssignment(IEnumerable{int})"/>
    public TSelf WithFoldAssignment(IEnumerable<int> foldOfRow) => WithFolds(FoldScheme.Given(foldOfRow));

    /// <inheritdoc cref="FeatureSelector{TSelf}.WithSeed(int)"/>
    public TSelf WithSeed(int seed) => With(Settings with { Seed = seed });

    /// <inheritdoc cref="FeatureSelector{TSelf}.WithStandardization(bool)"/>
    public TSelf WithStandardization(bool standardize = true) => With(Settings with { Standardize = standardize });

    /// <inheritdoc cref="FeatureSelector{TSelf}.WithTimeLimit(TimeSpan)"/>
    public TSelf WithTimeLimit(TimeSpan limit) => With(Settings.WithTimeLimit(limit));

    /// <inheritdoc cref="FeatureSelector{TSelf}.WithThreads(int)"/>
    public TSelf WithThreads(int count) => With(Settings.WithThreads(count));

    /// <inheritdoc cref="FeatureSelector{TSelf}.WithLogger(ILogger)"/>
    public TSelf WithLogger(ILogger logger) => With(Settings.WithLogger(logger));

    /// <inheritdoc cref="CvSelector{TSelf}.WithGamma(double)"/>
    public TSelf WithGamma(double gamma) => With(Options.WithGamma(gamma));

    /// <inheritdoc cref="CvSelector{TSelf}.WithGammaGrid(double[])"/>
    public TSelf WithGammaGrid(params double[] gammas) => With(Options.WithGammaGrid(gammas));

    /// <inheritdoc cref="CvSelector{TSelf}.WithAutoGamma()"/>
    public TSelf WithAutoGamma() => With(Options with { Gammas = null });

    /// <inheritdoc cref="CvSelector{TSelf}.WithSampleWeights(IEnumerable{double})"/>
    public TSelf WithSampleWeights(IEnumerable<double> weights) => With(Settings.WithSampleWeights(weights));

    /// <inheritdoc cref="CvSelector{TSelf}.WithAlternatives(int)"/>
    public TSelf WithAlternatives(int count) => With(Options.WithAlternatives(count));

    /// <inheritdoc cref="CvSelector{TSelf}.WithGapTolerance(double)"/>
    public TSelf WithGapTolerance(double tolerance) => With(Options.WithGapTolerance(tolerance));

    /// <inheritdoc cref="CvSelector{TSelf}.WithBestOfEachSize()"/>
    public TSelf WithBestOfEachSize() => With(Options with { BestOfEachSize = true });

    /// <inheritdoc cref="CvSelector{TSelf}.WithOneStandardErrorRule()"/>
    public TSelf WithOneStandardErrorRule() => With(Options with { OneStandardErrorRule = true });

    /// <inheritdoc cref="CvSelector{TSelf}.WithFeatureEffects()"/>
    public TSelf WithFeatureEffects() => With(Options with { FeatureEffects = true });

    /// <inheritdoc cref="CvSelector{TSelf}.WithRefit()"/>
    public TSelf WithRefit() => With(Options with { Refit = true });

    /// <inheritdoc cref="CvSelector{TSelf}.WithCheckpoint(string)"/>
    public TSelf WithCheckpoint(string path) => WithCheckpoint(path, CheckpointOptions.DefaultInterval);

    /// <inheritdoc cref="CvSelector{TSelf}.WithCheckpoint(string, TimeSpan)"/>
    public TSelf WithCheckpoint(string path, TimeSpan interval) => With(Options.WithCheckpoint(path, interval));

    /// <inheritdoc cref="CvSelector{TSelf}.UseWorkers(IWorkerPool)"/>
    public TSelf UseWorkers(IWorkerPool workers) => With(Options.UseWorkers(workers));

    /// <inheritdoc cref="CvSelector{TSelf}.WithProgress(IProgress{SearchProgress})"/>
    public TSelf WithProgress(IProgress<SearchProgress> progress) => With(Options.WithProgress(progress));

    /// <inheritdoc cref="CvSelector{TSelf}.WithMinFeatures(int)"/>
    public TSelf WithMinFeatures(int count) => With(Constraints.WithMin(count));

    /// <inheritdoc cref="CvSelector{TSelf}.WithMaxFeatures(int)"/>
    public TSelf WithMaxFeatures(int count) => With(Constraints.WithMax(count));

    /// <inheritdoc cref="CvSelector{TSelf}.WithRequiredFeatures(int[])"/>
    public TSelf WithRequiredFeatures(params int[] indices) => With(Constraints.Require(FeatureKey.From(indices)));

    /// <inheritdoc cref="CvSelector{TSelf}.WithRequiredFeatures(string[])"/>
    public TSelf WithRequiredFeatures(params string[] names) => With(Constraints.Require(FeatureKey.From(names)));

    /// <inheritdoc cref="CvSelector{TSelf}.WithExcludedFeatures(int[])"/>
    public TSelf WithExcludedFeatures(params int[] indices) => With(Constraints.Exclude(FeatureKey.From(indices)));

    /// <inheritdoc cref="CvSelector{TSelf}.WithExcludedFeatures(string[])"/>
    public TSelf WithExcludedFeatures(params string[] names) => With(Constraints.Exclude(FeatureKey.From(names)));

    /// <inheritdoc cref="CvSelector{TSelf}.WithFeatureGroup(int[])"/>
    public TSelf WithFeatureGroup(params int[] indices) => With(Constraints.Group(FeatureKey.From(indices)));

    /// <inheritdoc cref="CvSelector{TSelf}.WithFeatureGroup(string[])"/>
    public TSelf WithFeatureGroup(params string[] names) => With(Constraints.Group(FeatureKey.From(names)));

    /// <inheritdoc cref="CvSelector{TSelf}.WithBudget(IEnumerable{double}, double)"/>
    public TSelf WithBudget(IEnumerable<double> costs, double budget) => With(Constraints.WithBudget(costs, budget));

    /// <inheritdoc cref="CvSelector{TSelf}.UseGurobi()"/>
    [RequiresUnreferencedCode(GurobiApi.NeedsReflection)]
    [RequiresDynamicCode(GurobiApi.NeedsReflection)]
    public TSelf UseGurobi() => UseGurobi(new());

    /// <inheritdoc cref="CvSelector{TSelf}.UseGurobi(GurobiOptions)"/>
    [RequiresUnreferencedCode(GurobiApi.NeedsReflection)]
    [RequiresDynamicCode(GurobiApi.NeedsReflection)]
    public TSelf UseGurobi(GurobiOptions options) => With(Options.UseGurobi(options));

    /// <summary>The same selector for some of the rows, with its per-row options cut to them.</summary>
    internal TSelf ForRows(int[] rows) => With(Settings.Take(rows));

    /// <summary>The one way in which a selector's state is set: on a copy that nobody else has seen yet.</summary>
    internal TSelf With(CvMethod method)
    {
        var copy = (TSelf)MemberwiseClone();
        copy.Method = method;
        return copy;
    }

    internal TSelf With(Settings settings) => With(Method with { Settings = settings });

    internal TSelf With(CvOptions options) => With(Method with { Options = options });

    private TSelf With(ConstraintOptions constraints) => With(Options with { Constraints = constraints });
}

namespace CvFeatureSelection;

public abstract partial class CvSelector<TSelf>
{
    /// <summary>Sets γ, the weight of the training errors against ½‖w‖²: less regularises more. The default is 100.</summary>
    public TSelf WithGamma(double gamma) => With(Options.WithGamma(gamma));

    /// <summary>Searches at each γ and keeps the one whose best subset has the least criterion, as the paper does.</summary>
    public TSelf WithGammaGrid(params double[] gammas) => With(Options.WithGammaGrid(gammas));

    /// <summary>
    /// Chooses γ before the search: the one from 0.001 to 1000, in quarter decades, at which the model of all features has
    /// the least leave-one-out squared error. This usually predicts better than the published default.
    /// </summary>
    public TSelf WithAutoGamma() => With(Options with { Gammas = null });

    /// <summary>Weights the rows, in training and in the criterion. With fixed folds, 0 deletes a row and k copies it k times.</summary>
    public TSelf WithSampleWeights(IEnumerable<double> weights) => With(Settings.WithSampleWeights(weights));

    /// <summary>Scales the rows' weights so that each class has half of their total.</summary>
    public TSelf WithBalancedClassWeights(bool balanced = true) => With(Settings with { BalancedClasses = balanced });

    /// <summary>
    /// Finds the <paramref name="count"/> best subsets, the winner included, for
    /// <see cref="ICvResult.Alternatives"/>.
    /// </summary>
    /// <param name="count">From 1 to 10,000.</param>
    public TSelf WithAlternatives(int count) => With(Options.WithAlternatives(count));

    /// <summary>
    /// Lets the built-in search stop once no subset can beat the best by more than a fraction of its criterion. That saves most of
    /// the time where many subsets are nearly as good. The status is then <see cref="SelectionStatus.Unproven"/>, and the gap is at
    /// most the tolerance. Gurobi has its own, in <see cref="GurobiOptions"/>.
    /// </summary>
    /// <param name="tolerance">At least 0, the default, and below 1. For example, 0.001 stands for 0.1%.</param>
    public TSelf WithGapTolerance(double tolerance) => With(Options.WithGapTolerance(tolerance));

    /// <summary>Also searches each allowed size, for <see cref="ICvResult.BestOfEachSize"/>.</summary>
    public TSelf WithBestOfEachSize() => With(Options with { BestOfEachSize = true });

    /// <summary>
    /// Selects the best subset of the smallest size whose loss is within one standard error of the least. The result's
    /// certificate and alternatives then concern the subsets up to that size.
    /// </summary>
    public TSelf WithOneStandardErrorRule() => With(Options with { OneStandardErrorRule = true });

    /// <summary>Also scores each single flip of the winner, for <see cref="ICvResult.FeatureEffects"/>.</summary>
    public TSelf WithFeatureEffects() => With(Options with { FeatureEffects = true });

    /// <summary>Returns the selected features' model trained on all rows, instead of the mean of the folds' models.</summary>
    public TSelf WithRefit() => With(Options with { Refit = true });

    /// <summary>
    /// Saves the search to a file every 30 s and when it stops, and resumes from that file if it is there. A fit throws an
    /// <see cref="InvalidDataException"/> for a file that is damaged or is of other data or options, and leaves it as it is.
    /// </summary>
    public TSelf WithCheckpoint(string path) => WithCheckpoint(path, CheckpointOptions.DefaultInterval);

    /// <summary>Saves the search to a file this often and when it stops, and resumes from that file if it is there.</summary>
    public TSelf WithCheckpoint(string path, TimeSpan interval) => With(Options.WithCheckpoint(path, interval));

    /// <summary>Runs the built-in search on workers in other processes. <c>UseCluster</c> calls this with an Orleans cluster's.</summary>
    public TSelf UseWorkers(IWorkerPool workers) => With(Options.UseWorkers(workers));

    /// <summary>Reports the best subset and both bounds as they change: in order, one at a time, from the search's threads.</summary>
    public TSelf WithProgress(IProgress<SearchProgress> progress) => With(Options.WithProgress(progress));
}

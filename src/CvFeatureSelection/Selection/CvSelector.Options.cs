namespace CvFeatureSelection;

public abstract partial class CvSelector<TSelf>
{
    private const int MostAlternatives = 10_000;

    /// <summary>Sets γ, the weight of the training errors against ½‖w‖²: less regularises more. The default is 100.</summary>
    public TSelf WithGamma(double gamma) => WithGammaGrid(CheckGamma(gamma, nameof(gamma)));

    /// <summary>Searches at each γ and keeps the one whose best subset has the least criterion, as the paper does.</summary>
    public TSelf WithGammaGrid(params double[] gammas)
    {
        ArgumentNullException.ThrowIfNull(gammas);
        return gammas.Length > 0
            ? With(Options with { Gammas = Array.ConvertAll(gammas, gamma => CheckGamma(gamma, nameof(gammas))) })
            : throw new ArgumentException("The grid of gamma is empty.", nameof(gammas));
    }

    /// <summary>
    /// Chooses γ before the search: the one from 0.001 to 1000, in quarter decades, at which the model of all features has
    /// the least leave-one-out squared error. This usually predicts better than the published default.
    /// </summary>
    public TSelf WithAutoGamma() => With(Options with { Gammas = null });

    /// <summary>Weights the rows, in training and in the criterion. With fixed folds, 0 deletes a row and k copies it k times.</summary>
    public TSelf WithSampleWeights(IEnumerable<double> weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        double[] copy = [.. weights];
        int bad = Array.FindIndex(copy, weight => weight is not (0 or (>= 1e-30 and <= 1e30)));
        return bad < 0 ? With(Settings with { SampleWeights = copy }) : throw new ArgumentException(
            Invariant($"The weight of row {bad} is {copy[bad]}, but must be 0 or from 1e-30 to 1e30."), nameof(weights));
    }

    /// <summary>Scales the rows' weights so that each class has half of their total.</summary>
    public TSelf WithBalancedClassWeights(bool balanced = true) => With(Settings with { BalancedClasses = balanced });

    /// <summary>
    /// Finds the <paramref name="count"/> best subsets, the winner included, for
    /// <see cref="CvSelectionResult{TLabel}.Alternatives"/>.
    /// </summary>
    /// <param name="count">From 1 to 10,000.</param>
    public TSelf WithAlternatives(int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, MostAlternatives);
        return With(Options with { Alternatives = count });
    }

    /// <summary>Also searches each allowed size, for <see cref="CvSelectionResult{TLabel}.BestOfEachSize"/>.</summary>
    public TSelf WithBestOfEachSize() => With(Options with { BestOfEachSize = true });

    /// <summary>
    /// Selects the best subset of the smallest size whose loss is within one standard error of the least. The result's
    /// certificate and alternatives then concern the subsets up to that size.
    /// </summary>
    public TSelf WithOneStandardErrorRule() => With(Options with { OneStandardErrorRule = true });

    /// <summary>Also scores each single flip of the winner, for <see cref="CvSelectionResult{TLabel}.FeatureEffects"/>.</summary>
    public TSelf WithFeatureEffects() => With(Options with { FeatureEffects = true });

    /// <summary>Returns the selected features' model trained on all rows, instead of the mean of the folds' models.</summary>
    public TSelf WithRefit() => With(Options with { Refit = true });

    /// <summary>Reports the best subset and both bounds as they change: in order, one at a time, from the search's threads.</summary>
    public TSelf WithProgress(IProgress<SearchProgress> progress) =>
        With(Options with { Progress = progress ?? throw new ArgumentNullException(nameof(progress)) });

    private static double CheckGamma(double gamma, string parameter) => gamma > 0 && double.IsFinite(gamma)
        ? gamma
        : throw new ArgumentOutOfRangeException(parameter, Invariant($"Gamma is {gamma}, but must be finite and above 0."));
}

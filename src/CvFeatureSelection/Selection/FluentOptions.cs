using System.Diagnostics.CodeAnalysis;
using Microsoft.Extensions.Logging;

namespace CvFeatureSelection;

/// <summary>
/// The checks behind the selectors' <c>With</c> methods. The selectors for two classes and those for other tasks cannot share a
/// base class, so both are fronts on these. Each returns a changed copy, and copies what the caller could change later.
/// </summary>
internal static class FluentOptions
{
    private const double LeastWeight = 1e-30;
    private const double GreatestWeight = 1e30;

    public static Settings WithFolds(this Settings settings, FoldScheme scheme)
    {
        ArgumentNullException.ThrowIfNull(scheme);
        return settings with { Folds = scheme };
    }

    public static Settings WithTimeLimit(this Settings settings, TimeSpan limit)
    {
        if (limit == Timeout.InfiniteTimeSpan)
        {
            return settings with { TimeLimit = TimeSpan.MaxValue };
        }

        if (limit < TimeSpan.Zero)
        {
            throw new ArgumentOutOfRangeException(nameof(limit), Invariant($"The time limit is {limit}, but cannot be negative."));
        }

        return settings with { TimeLimit = limit };
    }

    public static Settings WithThreads(this Settings settings, int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        return settings with { Threads = count };
    }

    public static Settings WithLogger(this Settings settings, ILogger logger)
    {
        ArgumentNullException.ThrowIfNull(logger);
        return settings with { Logger = logger };
    }

    public static Settings WithSampleWeights(this Settings settings, IEnumerable<double> weights)
    {
        ArgumentNullException.ThrowIfNull(weights);
        double[] copy = [.. weights];
        int bad = Array.FindIndex(copy, weight => weight is not (0 or (>= LeastWeight and <= GreatestWeight)));
        if (bad >= 0)
        {
            throw new ArgumentException(
                Invariant($"The weight of row {bad} is {copy[bad]}, but must be 0 or from 1e-30 to 1e30."), nameof(weights));
        }

        return settings with { SampleWeights = copy };
    }

    public static CvOptions WithGamma(this CvOptions options, double gamma) =>
        options with { Gammas = [CheckGamma(gamma, nameof(gamma))] };

    public static CvOptions WithGammaGrid(this CvOptions options, double[] gammas)
    {
        ArgumentNullException.ThrowIfNull(gammas);
        if (gammas.Length == 0)
        {
            throw new ArgumentException("The grid of gamma is empty.", nameof(gammas));
        }

        return options with { Gammas = Array.ConvertAll(gammas, gamma => CheckGamma(gamma, nameof(gammas))) };
    }

    public static CvOptions WithGapTolerance(this CvOptions options, double tolerance) => tolerance is >= 0 and < 1
        ? options with { GapTolerance = tolerance }
        : throw new ArgumentOutOfRangeException(
            nameof(tolerance), tolerance, "The gap tolerance is a fraction of the loss, at least 0 and below 1: 0.001 stands for 0.1%.");

    public static CvOptions WithAlternatives(this CvOptions options, int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, Limits.MostWanted);
        return options with { Alternatives = count };
    }

    public static CvOptions WithProgress(this CvOptions options, IProgress<SearchProgress> progress)
    {
        ArgumentNullException.ThrowIfNull(progress);
        return options with { Progress = progress };
    }

    public static CvOptions WithCheckpoint(this CvOptions options, string path, TimeSpan interval)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        return interval >= TimeSpan.Zero
            ? options with { CheckpointFile = new(path, interval) }
            : throw new ArgumentOutOfRangeException(nameof(interval), Invariant($"The interval is {interval}, but cannot be negative."));
    }

    public static CvOptions UseWorkers(this CvOptions options, IWorkerPool workers)
    {
        ArgumentNullException.ThrowIfNull(workers);
        return options with { WorkerPool = workers };
    }

    [RequiresUnreferencedCode(GurobiApi.NeedsReflection)]
    [RequiresDynamicCode(GurobiApi.NeedsReflection)]
    public static CvOptions UseGurobi(this CvOptions current, GurobiOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return current with { Solver = new GurobiSolver(options.Snapshot()) };
    }

    public static ConstraintOptions WithMin(this ConstraintOptions constraints, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return constraints with { Min = count };
    }

    public static ConstraintOptions WithMax(this ConstraintOptions constraints, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return constraints with { Max = count };
    }

    public static ConstraintOptions Require(this ConstraintOptions constraints, FeatureKey[] features) =>
        constraints with { Required = [.. constraints.Required, .. features] };

    public static ConstraintOptions Exclude(this ConstraintOptions constraints, FeatureKey[] features) =>
        constraints with { Excluded = [.. constraints.Excluded, .. features] };

    public static ConstraintOptions Group(this ConstraintOptions constraints, FeatureKey[] features) =>
        constraints with { Groups = [.. constraints.Groups, features] };

    public static ConstraintOptions WithBudget(this ConstraintOptions constraints, IEnumerable<double> costs, double budget)
    {
        ArgumentNullException.ThrowIfNull(costs);
        double[] copy = [.. costs];
        int bad = Array.FindIndex(copy, cost => !(cost >= 0 && double.IsFinite(cost)));
        if (bad >= 0)
        {
            throw new ArgumentException(
                Invariant($"The cost of feature {bad} is {copy[bad]}, but must be finite and not negative."), nameof(costs));
        }

        if (!(budget >= 0))
        {
            throw new ArgumentOutOfRangeException(nameof(budget), Invariant($"The budget is {budget}, but must be 0 or more."));
        }

        return constraints with { Costs = copy, Budget = budget };
    }

    private static double CheckGamma(double gamma, string parameter) => gamma > 0 && double.IsFinite(gamma)
        ? gamma
        : throw new ArgumentOutOfRangeException(parameter, Invariant($"Gamma is {gamma}, but must be finite and above 0."));
}

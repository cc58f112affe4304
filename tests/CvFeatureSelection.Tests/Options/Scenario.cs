namespace CvFeatureSelection.Tests.Options;

public enum Choice
{
    Sizes, Required, Excluded, Groups, Budget, Alternatives, EachSize, OneStandardError, Effects,
    SampleWeights, Balanced, GroupFolds, ForwardFolds, RepeatedFolds, LeaveOneOut, GammaGrid, AutoGamma, Refit,
}

/// <summary>An awkward problem with random values for some options, stated once for the library and once for the oracle.</summary>
internal sealed class Scenario
{
    private readonly Choice[] options;
    private readonly int[] required, excluded;
    private readonly int[][] groups;
    private readonly double[] costs;
    private readonly int min, max, budget;

    public Scenario(TaskKind task, int seed, Choice[] options, int minFeatures = 2, int maxFeatures = 6)
    {
        this.options = options;
        var random = new Random(seed);
        do
        {
            Problem = RandomProblem.Awkward(random.Next(), maxFeatures, minFeatures);
        }
        while (!Suits(task, Problem.Y.Length));

        Problem = Has(Choice.SampleWeights) ? Problem.Weighted(seed) : Problem;
        int p = Problem.X[0].Length;
        int[] Some(int most) => [.. Enumerable.Range(0, random.Next(1, most + 1)).Select(_ => random.Next(p))];
        min = Has(Choice.Sizes) ? random.Next(p) : 0;
        max = Has(Choice.Sizes) ? random.Next(min, p + 2) : p;
        required = Has(Choice.Required) ? Some(2) : [];
        excluded = Has(Choice.Excluded) ? Some(2) : [];
        groups = Has(Choice.Groups) ? [Some(3), Some(3)] : [];
        costs = [.. Enumerable.Range(0, p).Select(_ => Has(Choice.Budget) ? random.Next(5) : 0.0)];
        budget = random.Next(2 * p);
        Wanted = Has(Choice.Alternatives) ? random.Next(2, 20) : 1;
        Gammas = Has(Choice.GammaGrid) ? [Problem.Gamma, 0.03, 30] : [Problem.Gamma];
        Target = new(task, Problem, random);
    }

    public RandomProblem Problem { get; }
    public RandomTarget Target { get; }
    public int Wanted { get; }
    public double[] Gammas { get; }

    public bool Has(Choice option) => options.Contains(option);

    public bool Allows(int[] subset) =>
        subset.Length >= min && subset.Length <= max && required.All(subset.Contains) && !excluded.Any(subset.Contains)
        && groups.All(group => group.All(subset.Contains) || !group.Any(subset.Contains)) && subset.Sum(j => costs[j]) <= budget;

    /// <summary>The features that are neither excluded nor tied to an excluded one.</summary>
    public int[] Candidates() =>
    [
        .. Enumerable.Range(0, costs.Length).Except(
            groups.Concat(groups).Aggregate(excluded, (gone, group) => group.Any(gone.Contains) ? [.. gone, .. group] : gone)),
    ];

    /// <summary>The number of times that each row is held out.</summary>
    public int Repeats => Has(Choice.RepeatedFolds) && !Has(Choice.ForwardFolds) ? 2 : 1;

    private bool HasShuffledFolds => Has(Choice.GroupFolds) || Has(Choice.RepeatedFolds);
    private bool IsBalanced => Has(Choice.Balanced) && Target.Task != TaskKind.Numbers;

    /// <summary>All selectors take the same calls, though they share no base class.</summary>
    public ICvResult Fit()
    {
        dynamic selector = Target.Selector.WithFolds(Folds()).WithStandardization(Problem.Standardize).WithGammaGrid(Gammas)
            .WithMinFeatures(min).WithMaxFeatures(max).WithRequiredFeatures(required).WithExcludedFeatures(excluded)
            .WithAlternatives(Wanted);
        foreach (int[] group in groups)
        {
            selector = selector.WithFeatureGroup(group);
        }

        foreach (var option in options)
        {
            selector = option switch
            {
                Choice.Budget => selector.WithBudget(costs, budget),
                Choice.EachSize => selector.WithBestOfEachSize(),
                Choice.OneStandardError => selector.WithOneStandardErrorRule(),
                Choice.Effects => selector.WithFeatureEffects(),
                Choice.SampleWeights => selector.WithSampleWeights(Problem.Weights),
                Choice.Balanced when IsBalanced => selector.WithBalancedClassWeights(),
                Choice.AutoGamma => selector.WithAutoGamma(),
                Choice.Refit => selector.WithRefit(),
                _ => selector,
            };
        }

        return selector.Fit(new FeatureMatrix(Problem.X), Target.Labels);
    }

    /// <summary>The oracle. Only shuffled folds are taken from the result; <c>FoldTests</c> checks those.</summary>
    public Naive Oracle(ICvResult result)
    {
        double[] weights = Problem.Weights ?? [.. Problem.Y.Select(_ => 1.0)];
        return Target.Oracle with { Weights = IsBalanced ? Balance(weights) : weights, Splits = Splits(result, weights) };
    }

    public override string ToString() => $"{Target} [{string.Join(", ", options)}] {Problem}";

    /// <summary>Shuffled and forward folds need enough rows to train on both classes. Leaving each out is slow for the oracle.</summary>
    private bool Suits(TaskKind task, int rows)
    {
        if (HasShuffledFolds || Has(Choice.ForwardFolds))
        {
            return rows >= 30;
        }

        bool isSlow = Has(Choice.LeaveOneOut) || (Has(Choice.AutoGamma) && task != TaskKind.TwoClasses);
        return rows < 16 || !isSlow;
    }

    private FoldScheme Folds()
    {
        if (Has(Choice.ForwardFolds))
        {
            return FoldScheme.ForwardInTime(2);
        }

        if (HasShuffledFolds)
        {
            var shuffled = Has(Choice.GroupFolds) ? FoldScheme.Grouped(3, Problem.Y.Select((_, i) => i % 7)) : FoldScheme.Stratified(3);
            return shuffled.Repeat(Repeats);
        }

        return Has(Choice.LeaveOneOut) ? FoldScheme.LeaveOneOut : FoldScheme.Given(Problem.Folds);
    }

    private Split[] Splits(ICvResult result, double[] weights)
    {
        int n = weights.Length;
        if (Has(Choice.ForwardFolds))
        {
            int[] Run(int from, int to) => [.. Enumerable.Range(0, n).Where(i => 3 * i / n >= from && 3 * i / n < to)];
            return [new(Run(0, 1), Run(1, 2)), new(Run(0, 2), Run(2, 3))];
        }

        if (HasShuffledFolds)
        {
            return Split.Around(n, result.HeldOutRows);
        }

        var eachRow = Enumerable.Range(0, n).Where(i => weights[i] > 0).Select(i => new[] { i });
        return Has(Choice.LeaveOneOut) ? Split.Around(n, eachRow) : Split.Of(Problem.Folds);
    }

    private double[] Balance(double[] weights)
    {
        int[] classes = Target.Labels;
        var totals = classes.Zip(weights).AggregateBy(row => row.First, 0.0, (total, row) => total + row.Second).ToDictionary();
        double share = weights.Sum() / totals.Values.Count(total => total > 0);
        return [.. weights.Select((weight, i) => weight == 0 ? 0 : weight * share / totals[classes[i]])];
    }
}

namespace CvFeatureSelection.Tests.Options;

public enum Choice
{
    Sizes, Required, Excluded, Groups, Budget, Alternatives, EachSize, OneStandardError, Effects,
    SampleWeights, Balanced, GroupFolds, ForwardFolds, RepeatedFolds, GammaGrid, AutoGamma, Refit,
}

/// <summary>An awkward problem with random values for some options, stated once for the library and once for the oracle.</summary>
internal sealed class Scenario
{
    private readonly Choice[] options;
    private readonly int[] required, excluded;
    private readonly int[][] groups;
    private readonly double[] costs;
    private readonly int min, max, budget;

    public Scenario(int seed, Choice[] options, int minFeatures = 2, int maxFeatures = 6)
    {
        this.options = options;
        var random = new Random(seed);
        do
        {
            Problem = RandomProblem.Awkward(random.Next(), maxFeatures, minFeatures);
        }
        while (Problem.Y.Length < 30 && (Has(Choice.GroupFolds) || Has(Choice.ForwardFolds) || Has(Choice.RepeatedFolds)));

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
    }

    public RandomProblem Problem { get; }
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

    public CvSelectionResult<int> Fit() => Problem.Hinge ? Fit(new CvSvmSelector()) : Fit(new CvLsSvmSelector());

    /// <summary>The oracle. Only shuffled folds are taken from the result; <c>FoldTests</c> checks those.</summary>
    public Naive Oracle(CvSelectionResult<int> result)
    {
        int n = Problem.Y.Length;
        int[] Run(int from, int to) => [.. Enumerable.Range(0, n).Where(i => 3 * i / n >= from && 3 * i / n < to)];
        double[] weights = Problem.Weights ?? [.. Enumerable.Repeat(1.0, n)];
        double Balance(int row) => weights.Sum() / 2 / weights.Where((_, i) => Problem.Y[i] == Problem.Y[row]).Sum();
        return Problem.Naive with
        {
            Weights = Has(Choice.Balanced) ? [.. weights.Select((weight, i) => weight * Balance(i))] : weights,
            Splits = Has(Choice.ForwardFolds) ? [new(Run(0, 1), Run(1, 2)), new(Run(0, 2), Run(2, 3))]
                : Has(Choice.GroupFolds) || Has(Choice.RepeatedFolds) ? Split.Around(n, result.HeldOutRows)
                : Problem.Naive.Splits,
        };
    }

    /// <summary>The number of times that each row is held out.</summary>
    public int Repeats => Has(Choice.RepeatedFolds) && !Has(Choice.ForwardFolds) ? 2 : 1;

    public override string ToString() => $"[{string.Join(", ", options)}] {Problem}";

    private CvSelectionResult<int> Fit<T>(CvSelector<T> plain)
        where T : CvSelector<T>
    {
        var selector = Problem.Configure(plain).WithMinFeatures(min).WithMaxFeatures(max).WithRequiredFeatures(required)
            .WithExcludedFeatures(excluded).WithAlternatives(Wanted).WithGammaGrid(Gammas).WithBalancedClassWeights(Has(Choice.Balanced));
        selector = groups.Aggregate(selector, (grouped, group) => grouped.WithFeatureGroup(group));
        var shuffled = Has(Choice.GroupFolds) ? FoldScheme.Grouped(3, Problem.Y.Select((_, i) => i % 7)) : FoldScheme.Stratified(3);
        selector = options.OrderBy(option => option == Choice.ForwardFolds).Aggregate(selector, (before, option) => option switch
        {
            Choice.Budget => before.WithBudget(costs, budget),
            Choice.EachSize => before.WithBestOfEachSize(),
            Choice.OneStandardError => before.WithOneStandardErrorRule(),
            Choice.Effects => before.WithFeatureEffects(),
            Choice.GroupFolds or Choice.RepeatedFolds => before.WithFolds(shuffled.Repeat(Repeats)),
            Choice.ForwardFolds => before.WithFolds(FoldScheme.ForwardInTime(2)),
            Choice.AutoGamma => before.WithAutoGamma(),
            Choice.Refit => before.WithRefit(),
            _ => before,
        });
        return selector.Fit(Problem.X, Problem.Y);
    }
}

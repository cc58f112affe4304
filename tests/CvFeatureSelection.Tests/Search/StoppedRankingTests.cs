namespace CvFeatureSelection.Tests.Search;

/// <summary>Wherever a stop falls, the sizes and runners-up that are shown have had local search. The oracle scores their rivals.</summary>
public class StoppedRankingTests
{
    private const int Features = 10;

    // The useful features come last, so that the first k of them are a poor subset.
    private static readonly RandomProblem Given = Reversed(RandomProblem.Ordinary(3, rows: 80, features: Features));
    private static readonly double[] LossOfMask = Given.Enumeration.Losses([], [.. Enumerable.Range(0, Features).Select(j => new[] { j })]);

    [Fact]
    public void No_swap_improves_a_size_that_is_shown()
    {
        var counts = new HashSet<int>();
        foreach (var findings in StoppedEverywhere(new() { BestOfEachSize = true }))
        {
            counts.Add(findings.Sizes.Length);
            foreach (var size in findings.Sizes.Where(size => size.Evaluation != findings.Best))
            {
                Swaps(Mask(size)).Should().NotContain(swapped => LossOfMask[swapped] < size.Evaluation.Loss - 1e-9);
            }
        }

        counts.Should().Contain([0, Features + 1]).And.Contain(count => count > 2 && count < Features, "what was not reached is left out");
    }

    [Fact]
    public void Runners_up_are_no_worse_than_the_neighbours_of_the_best()
    {
        var counts = new HashSet<int>();
        foreach (var findings in StoppedEverywhere(new() { Alternatives = 4 }))
        {
            counts.Add(findings.Alternatives.Length);
            int best = Mask(findings.Alternatives[0]);
            var neighbours = Swaps(best).Concat(Enumerable.Range(0, Features).Select(j => best ^ (1 << j)));
            double[] least = [.. neighbours.Select(mask => LossOfMask[mask]).Order()];

            findings.IsPremature.Should().Be(findings.Alternatives.Length == 1);
            findings.Alternatives.Skip(1).Zip(least).Should().NotContain(pair => pair.First.Evaluation.Loss > pair.Second + 1e-9);
        }

        counts.Should().BeEquivalentTo([1, 4]);
    }

    [Theory]
    [InlineData(0, WarningKind.EmptySubset)]
    [InlineData(3, WarningKind.Unproven)]
    public void Stop_before_the_first_good_subset_is_named_as_the_cause(int least, WarningKind kind)
    {
        var result = new CvLsSvmSelector().WithMinFeatures(least).WithTimeLimit(TimeSpan.Zero).Fit(Given.X, Given.Y);

        result.Warnings.Should().ContainSingle(warning => warning.Kind == kind).Which.Message.Should().StartWith("Time ran out before");
    }

    [Fact]
    public void Gap_counts_the_price_on_both_sides()
    {
        var problem = Given.ToProblem();
        problem = problem with { Constraints = problem.Constraints with { Price = 1, Min = 3 } };

        var certificate = new Certificate(SearchPlan.Run(problem, new() { GapTolerance = 0.01 }, Deadline.Never));

        double objective = certificate.CrossValidationLoss + certificate.Alternatives[0].SelectedIndices.Count;
        certificate.Gap.Should().BePositive().And.BeApproximately(1 - certificate.LowerBound / objective, 1e-12);
    }

    private static RandomProblem Reversed(RandomProblem given) =>
        given with { X = Array.ConvertAll(given.X, row => row.Reverse().ToArray()) };

    private static int Mask(RankedSubset subset) => subset.Evaluation.Subset.Sum(j => 1 << j);

    private static IEnumerable<int> Swaps(int mask) =>
        from leaving in Enumerable.Range(0, Features)
        from entering in Enumerable.Range(0, Features)
        where (mask >> leaving & 1) == 1 && (mask >> entering & 1) == 0
        select mask ^ (1 << leaving) ^ (1 << entering);

    /// <summary>Each reading of the clock takes a second.</summary>
    private static IEnumerable<Findings> StoppedEverywhere(CvOptions options)
    {
        Findings findings;
        int seconds = 0;
        do
        {
            var clock = new FakeClock { OnRead = one => one.Advance(TimeSpan.FromSeconds(1)) };
            var problem = Given.ToProblem() with { Wanted = options.Alternatives };
            findings = SearchPlan.Run(problem, options, new(TimeSpan.FromSeconds(seconds), default, clock));
            seconds += 1 + seconds / 20;
            yield return findings;
        }
        while (findings.Status != SelectionStatus.Optimal);
    }
}

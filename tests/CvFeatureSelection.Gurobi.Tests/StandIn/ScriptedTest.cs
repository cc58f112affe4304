using Gurobi;

namespace CvFeatureSelection.GurobiTests.StandIn;

/// <summary>One small problem, for tests that tell the stand-in how to behave.</summary>
public abstract class ScriptedTest
{
    private protected static readonly RandomProblem Problem =
        RandomProblem.Ordinary(seed: 3, rows: 24, features: 5, folds: 3) with { Hinge = true };

    private protected static readonly NaiveScore Best = Problem.Naive.Rank().First(), Worst = Problem.Naive.Rank().Last();
    private protected static readonly CvSvmSelector Selector = Problem.Configure(new CvSvmSelector());

    private protected static CvSelectionResult<int> Fit(CvSvmSelector selector, CancellationToken token = default) =>
        selector.Fit(Problem.X, Problem.Y, token);

    private protected static GurobiException Failure(CvSvmSelector selector) => Assert.Throws<GurobiException>(() => Fit(selector));

    /// <summary>The binaries of a subset, as far from whole as Gurobi lets them be.</summary>
    private protected static Dictionary<string, double> Values(int[] subset) =>
        Enumerable.Range(0, 5).ToDictionary(j => $"z{j}", j => subset.Contains(j) ? 1 - 1e-5 : 1e-5);

    private protected static void ShouldBeDisposed(Script script)
    {
        script.Environments.Should().NotBeEmpty().And.OnlyContain(environment => environment.IsDisposed);
        script.Models.Should().NotBeEmpty().And.OnlyContain(model => model.IsDisposed);
    }
}

using System.Globalization;
using CsCheck;

namespace CvFeatureSelection.Tests.Search;

/// <summary>Runs the built-in search with its internal switches set.</summary>
internal sealed record Harness(RandomProblem Problem)
{
    public int Lanes { get; init; } = 8;
    public int Threads { get; init; } = 1;
    public int Alternatives { get; init; } = 1;
    public int Min { get; init; }
    public int Max { get; init; } = int.MaxValue;
    public BuiltInSolver Solver { get; init; } = new();
    public CancellationToken Token { get; init; }

    /// <summary>Checks a property on seeded cases. Set SEARCH_TEST_SCALE to run that many times more.</summary>
    public static void ForAll<T>(Gen<T> cases, int count, Action<T> property)
    {
        count *= int.Parse(Environment.GetEnvironmentVariable("SEARCH_TEST_SCALE") ?? "1", CultureInfo.InvariantCulture);
        for (uint i = 0; i < count; i++)
        {
            cases.Sample(property, seed: new PCG(1, i * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
        }
    }

    /// <summary>Runs a search on a clock that stands still, and cancels it once its total work is past the given one.</summary>
    public static void RunUntil(CvFeatureSelection.Search search, long work, TimeSpan? limit = null)
    {
        using var stop = new CancellationTokenSource();
        var clock = new FakeClock { OnRead = _ => (search.State.Work.Total > work ? stop : null)?.Cancel() };
        search.Run(new(limit, stop.Token, clock));
    }

    public static Gen<T> AnyOf<T>(params T[] values) => Gen.Int[0, values.Length - 1].Select(i => values[i]);

    public static Gen<RandomProblem> Awkward(int minFeatures, int maxFeatures) =>
        Gen.Select(Gen.Int.Uniform, Gen.Int[0, 3], (seed, kind) =>
        {
            var problem = RandomProblem.Awkward(seed, maxFeatures, minFeatures);
            return kind switch { 0 => problem.Weighted(seed), 1 => problem.Entangled(seed, digits: 8), _ => problem };
        });

    public CvSelectionResult<int> Fit() => Problem.Hinge ? Fit(new CvSvmSelector()) : Fit(new CvLsSvmSelector());

    private CvSelectionResult<int> Fit<T>(CvSelector<T> selector)
        where T : CvSelector<T>
    {
        var configured = Problem.Configure(selector).WithTimeLimit(Timeout.InfiniteTimeSpan).WithThreads(Threads)
            .WithAlternatives(Alternatives).WithMinFeatures(Min).WithMaxFeatures(Max);
        IHasSettings settings = configured.With(configured.Options with { Solver = Solver });
        return ((T)settings.With(settings.Settings with { Lanes = Lanes })).Fit(Problem.X, Problem.Y, Token);
    }
}

using CvFeatureSelection.Scip;
using Microsoft.Extensions.Logging;

namespace CvFeatureSelection.GurobiTests;

internal static class Expectations
{
    public static void ShouldProve(this ICvResult result, int[] subset, double loss)
    {
        result.Status.Should().Be(SelectionStatus.Optimal, "{0}", string.Join(' ', result.Warnings));
        result.SelectedIndices.Should().Equal(subset);
        result.CrossValidationLoss.Should().BeApproximately(loss, 1e-8 * loss);
        result.History.Should().OnlyContain(moment => moment.LowerBound <= result.CrossValidationLoss);
    }

    public static void ShouldProve(this ScipResult result, int[] subset, double objective)
    {
        result.Status.Should().BeOneOf(ScipStatus.Optimal, ScipStatus.GapLimit);
        result.Selected().Should().Equal(subset);
        result.Objective.Should().BeApproximately(objective, 2e-6 * objective);
    }

    /// <summary>The promise of every status: the subset's true loss, and bounds that never passed the optimum.</summary>
    public static void ShouldBeTruthful(this CvSelectionResult<int> result, Naive naive)
    {
        double optimum = naive.Rank().First().Loss, loss = naive.Score(result.SelectedIndices).Loss;
        result.CrossValidationLoss.Should().BeApproximately(loss, 1e-7 * loss + 1e-12);
        result.History.Select(moment => moment.LowerBound).Append(result.LowerBound)
            .Should().OnlyContain(bound => bound >= 0 && bound <= optimum * (1 + 1e-6) + 1e-12);
    }
}

/// <summary>Reports on the caller's thread, unlike <see cref="Progress{T}"/>.</summary>
internal sealed class Listener(Action<SearchProgress> report) : IProgress<SearchProgress>
{
    public void Report(SearchProgress value) => report(value);
}

internal sealed class ListLogger : List<string>, ILogger
{
    public IDisposable BeginScope<TState>(TState state) => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) =>
        Add(formatter(state, exception));
}

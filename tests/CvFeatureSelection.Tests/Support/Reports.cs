namespace CvFeatureSelection.Tests;

/// <summary>Unlike <see cref="Progress{T}"/>, calls back at once, on the reporting thread.</summary>
internal sealed class Reports(Action<SearchProgress> report) : IProgress<SearchProgress>
{
    public void Report(SearchProgress value) => report(value);
}

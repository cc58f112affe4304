namespace CvFeatureSelection.Tool;

/// <summary>Holds the last report for another thread to look at, so that a slow terminal never holds up the search.</summary>
internal sealed class Latest<T> : IProgress<T>
{
    private volatile object? last;

    public T? Value => last is T value ? value : default;

    public void Report(T value) => last = value;
}

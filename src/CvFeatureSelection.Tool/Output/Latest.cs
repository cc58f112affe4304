namespace CvFeatureSelection.Tool;

/// <summary>Holds the last report for another thread to look at, so that a slow terminal never holds up the search.</summary>
internal sealed class Latest<T> : IProgress<T>
{
    private readonly TaskCompletionSource first = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private volatile object? last;

    public T? Value => last is T value ? value : default;

    /// <summary>Completes when there is a value.</summary>
    public Task First => first.Task;

    public void Report(T value)
    {
        last = value;
        first.TrySetResult();
    }
}

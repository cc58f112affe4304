namespace CvFeatureSelection;

/// <summary>Threads that each have a <see cref="Logistic"/> solver of their own.</summary>
internal sealed class LogisticWorkers(Design design, int threads, Deadline deadline)
{
    private readonly Logistic[] solvers = [.. Enumerable.Range(0, threads).Select(_ => new Logistic(design, deadline))];

    /// <inheritdoc cref="Logistic.Work"/>
    public long Work => solvers.Sum(solver => solver.Work);

    /// <summary>The results are in the order of the nodes, whichever thread took which.</summary>
    public T[] Map<T>(IReadOnlyList<LogisticNode> nodes, Func<Logistic, LogisticNode, T> solve)
    {
        var results = new T[nodes.Count];
        int taken = 0;
        int TakeNext() => Interlocked.Increment(ref taken) - 1;

        int busy = Math.Clamp(nodes.Count, 1, solvers.Length);
        Workers.For(busy, busy, thread =>
        {
            for (int k = TakeNext(); k < nodes.Count; k = TakeNext())
            {
                results[k] = solve(solvers[thread], nodes[k]);
            }
        });
        return results;
    }
}

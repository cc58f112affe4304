namespace CvFeatureSelection;

/// <summary>
/// Mends a selection that has lost one input, by single adds and drops. To load a large selection costs far more than those steps,
/// so it is loaded once, and each mending is undone again.
/// </summary>
internal sealed class Substitution : IDisposable
{
    private const int MostSteps = 8;

    private readonly SweptSubset current;
    private readonly Constraints limits;

    /// <exception cref="OperationCanceledException">The deadline fell.</exception>
    public Substitution(Problem problem, int[] selection, Deadline deadline)
    {
        limits = problem.Constraints;
        current = new(new(problem) { Deadline = deadline }, problem.Loss, Precision.Double);
        try
        {
            current.Load(Array.ConvertAll(limits.Free, input => input.IsIn(selection)));
        }
        catch (OperationCanceledException)
        {
            Dispose();
            throw;
        }

        LoadingWork = current.Work;
    }

    /// <summary>The work that any local search of the problem begins with.</summary>
    public long LoadingWork { get; }

    /// <summary>The work of the steps since.</summary>
    public long Work => current.Work - LoadingWork;

    public void Dispose() => current.Dispose();

    /// <summary>A good subset without a selected input. It may break a least size. Null if the input is required.</summary>
    /// <exception cref="OperationCanceledException">The deadline fell. It cannot be used again.</exception>
    public int[]? Without(Input input, double goal)
    {
        int lost = Array.IndexOf(limits.Free, input);
        if (lost < 0)
        {
            return null;
        }

        var flips = new Stack<int>();
        for (var next = (Input: lost, Objective: current.ObjectiveIfFlipped(lost)); flips.Count <= MostSteps;)
        {
            current.Flip(next.Input);
            flips.Push(next.Input);
            if (next.Objective <= goal || BestFlip(except: lost) is not { } best || !(best.Objective < next.Objective))
            {
                break;
            }

            next = best;
        }

        int[] subset = Input.SubsetOf(limits.Required.Concat(limits.Free.Where((_, index) => current.Taken[index])));
        while (flips.TryPop(out int flipped))
        {
            current.Flip(flipped);
        }

        return subset;
    }

    private (int Input, double Objective)? BestFlip(int except)
    {
        (int Input, double Objective)? best = null;
        foreach (var (index, input) in current.Constraints.Free.Index().Where(free => free.Index != except))
        {
            bool isAllowed = current.Taken[index]
                ? current.Size - input.Size >= limits.Min
                : current.Constraints.Fits(input, current.Size, current.Cost);
            double objective = isAllowed ? current.ObjectiveIfFlipped(index) : double.NaN;
            if (objective < (best?.Objective ?? double.PositiveInfinity))
            {
                best = (index, objective);
            }
        }

        return best;
    }
}

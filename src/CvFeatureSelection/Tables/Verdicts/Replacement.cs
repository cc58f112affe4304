namespace CvFeatureSelection;

/// <summary>
/// Asks whether other columns can do the work of a selected one: whether any allowed set without it wins back most of what
/// dropping it alone loses. The loss is that of the criterion, with any price.
/// </summary>
internal sealed class Replacement
{
    public const double LeastWonBack = 0.8;

    private readonly SubsetEvaluation selection;

    /// <param name="main">The search that made the selection.</param>
    /// <param name="selection">Its answer.</param>
    /// <param name="input">One of the selected inputs.</param>
    /// <param name="solver">The built-in search's switches.</param>
    /// <param name="deadline">When to give up, by an <see cref="OperationCanceledException"/>.</param>
    public Replacement(Search main, SubsetEvaluation selection, Input input, BuiltInSolver solver, Deadline deadline)
    {
        this.selection = selection;
        Input = input;
        var rest = main.Problem.Evaluate([.. selection.Subset.Except(input.Columns)], deadline);

        // A limit can hold an input in the selection that does harm. A replacement must then be as good as the selection.
        double lost = rest.Objective > selection.Objective ? rest.Objective - selection.Objective : 0;
        IsInDoubt = selection.IsInDoubt || rest.IsInDoubt;
        Search = new(main, input, selection.Objective + (1 - LeastWonBack) * lost, solver);
        Search.StartFrom(rest);
    }

    public Input Input { get; }
    public CutoffSearch Search { get; }

    /// <summary>Whether round-off leaves the cutoff itself open.</summary>
    public bool IsInDoubt { get; }

    /// <summary>Tries single adds and drops, which find most replacements for a small part of the work of a search.</summary>
    /// <exception cref="OperationCanceledException">The deadline fell.</exception>
    public void Try(Substitution steps, Deadline deadline)
    {
        if (Search.IsUnfinished && steps.Without(Input, Search.Cutoff) is { } mended)
        {
            Search.StartFrom(Search.Problem.Evaluate(mended, deadline));
        }
    }

    /// <summary>
    /// A set that replaces the input, or null if none has been found. It holds no new input that it could do without, since
    /// local search also takes up whatever helps by chance. If the deadline falls first, it may.
    /// </summary>
    public SubsetEvaluation? Conclude(Deadline deadline)
    {
        var found = Search.Witness;
        try
        {
            while (found is not null && Leaner(found, deadline) is { } leaner)
            {
                found = leaner;
            }
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            // What has been found still replaces it.
        }

        return found;
    }

    /// <summary>The inputs of a set that the selection lacks.</summary>
    public Input[] Entrants(SubsetEvaluation set) =>
        Array.FindAll(Search.Problem.Constraints.Free, input => input.IsIn(set.Subset) && !input.IsIn(selection.Subset));

    private SubsetEvaluation? Leaner(SubsetEvaluation set, Deadline deadline) => Entrants(set)
        .Select(entrant => set.Subset.Except(entrant.Columns).ToArray())
        .Where(Search.Problem.Constraints.Allows)
        .Select(subset => Search.Problem.Evaluate(subset, deadline))
        .Where(leaner => leaner.Objective <= Search.Cutoff && !leaner.IsInDoubt)
        .MinBy(leaner => leaner.Objective);
}

namespace CvFeatureSelection;

/// <summary>
/// A good subset of each size, from one tableau. A size has two starts: the size before it with the best input added, and what
/// dropping the least useful inputs leaves of a selection. Swaps then improve the better one until none does.
/// Loading a large selection costs more than all the small sizes, so up to half of its size the first start does alone.
/// </summary>
internal static class SizePath
{
    /// <summary>By ascending size. A size that neither start reaches, as groups or a budget can make it, is passed over.</summary>
    /// <exception cref="OperationCanceledException">The state's deadline is due.</exception>
    public static IEnumerable<(int Size, int[] Subset)> Walk(SearchState state, int[] selection)
    {
        var problem = state.Problem;
        var constraints = problem.Constraints;
        using var current = new SweptSubset(state, problem.Loss, Precision.Double);
        var remainderOfSize =
            new Lazy<ILookup<int, int[]>>(() => new TabuSearch(current, selection).EliminateBackward().ToLookup(constraints.SizeOf));
        int selectedSize = constraints.SizeOf(selection);
        int[] smaller = Input.SubsetOf(constraints.Required);
        int greatest = Math.Min(constraints.Max, constraints.RequiredSize + constraints.Free.Sum(input => input.Size));
        for (int size = Math.Max(constraints.Min, constraints.RequiredSize); size <= greatest; size++)
        {
            state.Deadline.ThrowIfDue();
            var exactly = new SlotConstraints(problem with { Constraints = constraints with { Min = size, Max = size } });
            var better = Descended(smaller, exactly);
            if (2 * size >= selectedSize || !double.IsFinite(better.BestObjective))
            {
                var shrunk = remainderOfSize.Value[size].Select(remainder => Descended(remainder, exactly));
                better = shrunk.Append(better).MinBy(start => start.BestObjective)!;
            }

            if (double.IsFinite(better.BestObjective))
            {
                better.Polish();
                smaller = better.Best;
                yield return (size, smaller);
            }
        }

        TabuSearch Descended(int[] start, SlotConstraints limits)
        {
            var search = new TabuSearch(current, start, limits);
            search.Descend();
            return search;
        }
    }
}

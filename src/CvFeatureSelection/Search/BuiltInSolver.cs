using CvFeatureSelection.Criterion;
using CvFeatureSelection.Solving;

namespace CvFeatureSelection.Search;

/// <summary>Scores every allowed subset.</summary>
internal sealed class BuiltInSolver : ISolver
{
    public bool WantsStart => true;

    public SelectionStatus Solve(Problem problem, int[]? start, SearchState state)
    {
        int[][] groups = problem.Constraints.Groups;
        void Visit(int next, int[] subset)
        {
            if (problem.Constraints.Allows(subset))
            {
                state.Offer(subset);
            }

            for (int g = next; g < groups.Length && subset.Length < problem.Constraints.Max; g++)
            {
                Visit(g + 1, [.. subset.Concat(groups[g]).Order()]);
            }
        }

        Visit(0, problem.Constraints.Required);
        return SelectionStatus.Optimal;
    }
}

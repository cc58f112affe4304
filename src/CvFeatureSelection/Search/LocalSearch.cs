using CvFeatureSelection.Criterion;
using CvFeatureSelection.Numerics;
using CvFeatureSelection.Solving;

namespace CvFeatureSelection.Search;

/// <summary>Flips groups while that lowers the criterion.</summary>
internal static class LocalSearch
{
    public static int[] Run(Problem problem, SearchState state)
    {
        problem.Equations<Scalar>(state.Deadline);
        state.Offer(problem.Constraints.Cheapest()!);
        for (double before = double.PositiveInfinity; state.Board.LeastLoss < before;)
        {
            before = state.Board.LeastLoss;
            int[] best = state.Board.Ranking().First().Subset;
            foreach (int[] group in problem.Constraints.Groups)
            {
                int[] flipped = [.. best.Union(group).Except(best.Intersect(group)).Order()];
                if (problem.Constraints.Allows(flipped))
                {
                    state.Offer(flipped);
                }
            }
        }

        return state.Board.Ranking().First().Subset;
    }
}

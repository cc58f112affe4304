using static CvFeatureSelection.Tests.Resumption.Deceptive;

namespace CvFeatureSelection.Tests.Search;

/// <summary>A subset that beats the lower bound is an alarm for any lost node.</summary>
public class RefutationTests
{
    private static readonly Problem Posed = Data.ToProblem();
    private static readonly int[] Best = [.. Enumerable.Range(0, 32).Where(j => (Array.IndexOf(Losses, Optimum) >> j & 1) == 1)];

    [Theory]
    [InlineData(0.5e-9, false)]
    [InlineData(1e-8, true)]
    public void Subset_raises_doubt_if_it_beats_the_bound_by_more_than_a_tie(double excess, bool refutes)
    {
        var state = new SearchState(Posed);
        state.Offer([]);
        state.RaiseBound(Optimum * (1 + excess));

        double loss = state.Offer(Best);

        (state.IsInDoubt, state.LowerBound).Should().Be((refutes, refutes ? 0 : loss));
    }

    [Fact]
    public void Proof_that_has_lost_a_node_is_withdrawn_when_another_search_finds_better()
    {
        var search = new CvFeatureSelection.Search(Posed, new() { Solver = new LosingSolver() });
        search.Run(Deadline.Never);
        var claimed = search.Status;

        search.Include(Posed.Evaluate(Best, Deadline.Never));
        search.Run(Deadline.Never);

        (claimed, search.Status).Should().Be((SelectionStatus.Optimal, SelectionStatus.NumericalTrouble));
        search.State.History.ToArray().Should().OnlyContain(report => report.LowerBound == 0);
        search.State.Warnings.Should().ContainSingle().Which.Message.Should().Contain("beats the lower bound");
    }

    [Theory]
    [InlineData(0.01, false)]
    [InlineData(0.001, true)]
    public void Proof_is_held_only_to_its_solvers_tolerance(double tolerance, bool refutes)
    {
        // Local search ends 0.16% above the optimum.
        var search = new CvFeatureSelection.Search(Posed, new() { Solver = new LosingSolver(tolerance) });
        search.Run(Deadline.Never);

        search.Include(Posed.Evaluate(Best, Deadline.Never));

        search.Status.Should().Be(refutes ? SelectionStatus.NumericalTrouble : SelectionStatus.Optimal);
    }

    [Fact]
    public void Restored_bound_is_held_to_the_restored_subsets()
    {
        var state = new SearchState(Posed);

        state.Restore(new([SearchSnapshot.DecisionsOf(Best, Posed.Constraints)], []) { LowerBound = 1.001 * Optimum });

        (state.Finish(SelectionStatus.Optimal), state.LowerBound).Should().Be((SelectionStatus.NumericalTrouble, 0));
    }

    [Fact]
    public void Bound_on_a_workers_part_of_the_tree_is_not_refuted_from_outside_it()
    {
        var state = new SearchState(Posed) { IsPartial = true };
        state.Offer([]);
        state.RaiseBound(1.1 * Optimum);

        state.Offer(Best);

        state.IsInDoubt.Should().BeFalse();
    }

    /// <summary>It calls the result of a round of local search a proof.</summary>
    private sealed class LosingSolver(double tolerance = 0) : ISolver
    {
        public SelectionStatus Solve(SearchState state)
        {
            using var localSearch = new LocalSearch(state);
            localSearch.RunRound();
            state.CloseTree(tolerance);
            return SelectionStatus.Optimal;
        }
    }
}

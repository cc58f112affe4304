namespace CvFeatureSelection.Tests.Search;

public class NodeQueueTests
{
    private const int Inputs = 12, Capacity = 20;

    [Theory]
    [InlineData(Capacity / 2, ProofOutlook.Unknown, true)]
    [InlineData(Capacity / 2 + 1, ProofOutlook.Unknown, false)]
    [InlineData(Capacity / 2 + 1, ProofOutlook.OutOfReach, true)]
    public void Best_first_ends_for_good_at_half_the_memory_unless_a_proof_is_out_of_reach(int nodes, ProofOutlook outlook, bool splits)
    {
        var state = new SearchState(RandomProblem.Ordinary(5, rows: 40, features: Inputs).ToProblem());
        state.Offer([0]);
        state.NoteOutlook(outlook);
        state.OpenNodes = [.. Enumerable.Range(0, nodes).Select(NodeWith)];
        var queue = new NodeQueue(state, new(Capacity, BytesOf: _ => 1, DiveBudget: 100, IsBestFirst: true));

        var budgets = new List<long>();
        while (queue.TryTake(out var dive))
        {
            budgets.Add(dive.Budget);
            queue.Return(dive, completed: true);
        }

        budgets.Should().HaveCount(nodes).And.OnlyContain(budget => (budget == 1) == splits);
    }

    private static OpenNode NodeWith(int input) =>
        new([.. Enumerable.Range(0, Inputs).Select(other => other == input ? Decision.In : Decision.Out)], Bound: 0);
}

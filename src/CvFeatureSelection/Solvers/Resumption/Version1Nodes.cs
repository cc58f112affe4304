namespace CvFeatureSelection;

/// <summary>
/// Gives the nodes of a checkpoint of version 1 true bounds. That version has no tolerated bound. In its place it may hold a second
/// root with that bound, or nodes that came from such a root and inherited it. So it promises only that each wanted subset is below
/// <i>some</i> node whose bound holds for it.
/// </summary>
internal static class Version1Nodes
{
    /// <exception cref="InvalidDataException">The nodes are not of one tree.</exception>
    public static SearchSnapshot WithTrueBounds(SearchSnapshot saved)
    {
        if (saved.Nodes is [])
        {
            return saved;
        }

        int inputs = saved.Nodes[0].Decisions.Length;
        BinaryInput.Require(Array.TrueForAll(saved.Nodes, node => node.Decisions.Length == inputs), "its nodes differ in length");
        double least = saved.Nodes.Min(node => node.Bound);
        var standsForTolerance = saved.Nodes.ToLookup(node => node.OpenCount == inputs && node.Bound > least);
        return saved with
        {
            Nodes = [.. LowerWhereOverlapping([.. standsForTolerance[false]], [.. Enumerable.Range(0, inputs)])],
            ToleratedBound = standsForTolerance[true].Min(node => (double?)node.Bound) ?? double.PositiveInfinity,
        };
    }

    /// <summary>
    /// Nodes that decide an input differently share no subset. Those that cannot be told apart in this way all get the least of their
    /// bounds, since the one that holds for a subset is among them. The nodes of a single tree all come apart, and keep their bounds.
    /// </summary>
    /// <param name="nodes">Some nodes, which share no subset with any others.</param>
    /// <param name="inputs">The inputs in which they may differ.</param>
    private static IEnumerable<OpenNode> LowerWhereOverlapping(OpenNode[] nodes, int[] inputs)
    {
        if (nodes.Length == 1)
        {
            return nodes;
        }

        int[] decided = Array.FindAll(inputs, input => Array.TrueForAll(nodes, node => node.Decisions[input] != Decision.Open));
        if (decided is [])
        {
            double least = nodes.Min(node => node.Bound);
            return nodes.Select(node => node with { Bound = least });
        }

        int[] undecided = [.. inputs.Except(decided)];
        return nodes
            .GroupBy(node => new string(Array.ConvertAll(decided, input => (char)node.Decisions[input])))
            .SelectMany(alike => LowerWhereOverlapping([.. alike], undecided));
    }
}

using System.Runtime.InteropServices;

namespace CvFeatureSelection;

/// <summary>What a node has decided about a free input.</summary>
internal enum Decision : byte { Open, In, Out }

/// <summary>
/// A part of the tree that is still to be searched, as plain data. Its <i>completions</i> are the allowed subsets that agree
/// with its decisions.
/// </summary>
/// <param name="Decisions">One for each of <see cref="Constraints.Free"/>. The array is never changed.</param>
/// <param name="Bound">No completion has a lesser objective, unless it has been offered or shown to be of no use.</param>
internal sealed record OpenNode(Decision[] Decisions, double Bound)
{
    /// <summary>
    /// A node's identity between machines is all that it says: its decisions and its bound. So either of two equal nodes answers for
    /// the other, whichever worker made it, and whatever message brought it. A serial number would not survive a worker's restart.
    /// </summary>
    public static EqualityComparer<OpenNode> Identity { get; } = EqualityComparer<OpenNode>.Create(
        (a, b) => a!.Bound == b!.Bound && a.Decisions.AsSpan().SequenceEqual(b.Decisions), HashOf);

    /// <summary>What the tree that put the node aside can use to take it up faster. The node means the same without it.</summary>
    public object? WarmStart { get; init; }

    public int OpenCount => Decisions.AsSpan().Count(Decision.Open);

    /// <summary>The whole tree.</summary>
    public static OpenNode Root(Constraints constraints) => new(new Decision[constraints.Free.Length], 0);

    /// <summary>Whether another node has made all of this one's decisions alike.</summary>
    public bool Contains(OpenNode other) =>
        Decisions.Zip(other.Decisions).All(decisions => decisions.First == Decision.Open || decisions.First == decisions.Second);

    /// <summary>A child with the same warm start, and with a bound of its own if that is the greater.</summary>
    public OpenNode Decide(int input, Decision decision, double bound)
    {
        Decision[] decisions = [.. Decisions];
        decisions[input] = decision;
        return this with { Decisions = decisions, Bound = Math.Max(Bound, bound) };
    }

    private static int HashOf(OpenNode node)
    {
        var hash = default(HashCode);
        hash.Add(node.Bound);
        hash.AddBytes(MemoryMarshal.AsBytes(node.Decisions.AsSpan()));
        return hash.ToHashCode();
    }
}

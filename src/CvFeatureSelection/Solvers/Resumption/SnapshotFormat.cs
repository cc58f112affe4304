namespace CvFeatureSelection;

/// <summary>The bytes of a <see cref="SearchSnapshot"/>. Checkpoints hold them, so a change needs a new version of that file.</summary>
internal static class SnapshotFormat
{
    public static void Write(this BinaryWriter writer, SearchSnapshot snapshot)
    {
        writer.WriteAsVersion1(snapshot);
        writer.Write(snapshot.ToleratedBound);
    }

    public static SearchSnapshot Snapshot(this BinaryInput input) =>
        input.SnapshotOfVersion1() with { ToleratedBound = input.Amount("the tolerated bound") };

    /// <summary>All but the tolerated bound.</summary>
    public static void WriteAsVersion1(this BinaryWriter writer, SearchSnapshot snapshot)
    {
        writer.WriteList(snapshot.Subsets, writer.WriteDecisions);
        writer.WriteList(snapshot.Nodes, writer.WriteNode);
        writer.Write(snapshot.LowerBound);
        writer.Write(snapshot.Enumerated);
        writer.WriteText(snapshot.Doubt ?? "");
    }

    public static SearchSnapshot SnapshotOfVersion1(this BinaryInput input) =>
        new(input.List("subsets", input.Decisions), input.List("nodes", input.Node))
        {
            LowerBound = input.Amount("the lower bound"),
            Enumerated = input.Integer("the number of subsets listed", 0, int.MaxValue),
            Doubt = input.Text() is { Length: > 0 } doubt ? doubt : null,
        };

    public static void WriteNode(this BinaryWriter writer, OpenNode node)
    {
        writer.WriteDecisions(node.Decisions);
        writer.Write(node.Bound);
    }

    public static OpenNode Node(this BinaryInput input) => new(input.Decisions(), input.Amount("a node's bound"));

    private static void WriteDecisions(this BinaryWriter writer, Decision[] decisions)
    {
        writer.Write(decisions.Length);
        writer.WriteAll<Decision>(decisions);
    }

    private static Decision[] Decisions(this BinaryInput input)
    {
        var decisions = input.Values<Decision>(input.Integer("the number of decisions", 0, int.MaxValue));
        BinaryInput.Require(Array.TrueForAll(decisions, decision => decision <= Decision.Out), "a decision is neither open, in nor out");
        return decisions;
    }
}

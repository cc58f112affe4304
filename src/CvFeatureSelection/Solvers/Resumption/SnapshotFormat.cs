namespace CvFeatureSelection;

/// <summary>The bytes of a <see cref="SearchSnapshot"/>. Checkpoints hold them, so a change needs a new version of that file.</summary>
internal static class SnapshotFormat
{
    public static void Write(this BinaryWriter writer, SearchSnapshot snapshot)
    {
        writer.WriteList(snapshot.Subsets, writer.WriteDecisions);
        writer.WriteList(snapshot.Nodes, node =>
        {
            writer.WriteDecisions(node.Decisions);
            writer.Write(node.Bound);
        });
        writer.Write(snapshot.LowerBound);
        writer.Write(snapshot.Enumerated);
        writer.WriteText(snapshot.Doubt ?? "");
    }

    public static SearchSnapshot Snapshot(this BinaryInput input)
    {
        var subsets = input.List("subsets", input.Decisions);
        var nodes = input.List("nodes", () => new OpenNode(input.Decisions(), input.Amount("a node's bound")));
        return new(subsets, nodes)
        {
            LowerBound = input.Amount("the lower bound"),
            Enumerated = input.Integer("the number of subsets listed", 0, int.MaxValue),
            Doubt = input.Text() is { Length: > 0 } doubt ? doubt : null,
        };
    }

    public static void WriteDecisions(this BinaryWriter writer, Decision[] decisions)
    {
        writer.Write(decisions.Length);
        writer.WriteAll<Decision>(decisions);
    }

    public static Decision[] Decisions(this BinaryInput input)
    {
        var decisions = input.Values<Decision>(input.Integer("the number of decisions", 0, int.MaxValue));
        BinaryInput.Require(Array.TrueForAll(decisions, decision => decision <= Decision.Out), "a decision is neither open, in nor out");
        return decisions;
    }
}

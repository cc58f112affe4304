namespace CvFeatureSelection;

/// <summary>
/// What a worker answers. It is a whole statement, which needs no earlier one: every wanted subset below the assignment's nodes
/// is in this pool, below these nodes or one that was taken back, or no better than the tolerated bound.
/// </summary>
/// <param name="Assignment">The number of the piece of work.</param>
/// <param name="Search">The worker's pool, and the nodes that it has not finished.</param>
/// <param name="Kept">How many of those nodes, least bound first, it would be waste to take back.</param>
/// <param name="Work">Its work on the assignment so far.</param>
/// <param name="HasGivenUp">Whether it has stopped for good with nodes left, as it does if they are beyond its memory.</param>
internal sealed record WorkReport(long Assignment, SearchSnapshot Search, int Kept, long Work, bool HasGivenUp)
{
    public static WorkReport Read(byte[] bytes)
    {
        var input = new BinaryInput(bytes);
        var report = new WorkReport(
            input.Int64(), input.Snapshot(), input.Integer("the nodes kept", 1, int.MaxValue), input.Int64(), input.Boolean());
        input.End();
        return report;
    }

    public byte[] ToBytes() => BinaryOutput.ToBytes(writer =>
    {
        writer.Write(Assignment);
        writer.Write(Search);
        writer.Write(Kept);
        writer.Write(Work);
        writer.Write(HasGivenUp);
    });
}

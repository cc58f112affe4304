namespace CvFeatureSelection;

/// <summary>What goes to each worker once: the rows, the folds and the loss, after the version of all that is exchanged.</summary>
internal static class FitData
{
    public const int MostBytes = 1 << 30;

    private const int Version = 2;

    /// <exception cref="ArgumentException">The data are too large to send.</exception>
    public static byte[] Write(Problem problem)
    {
        // Beside its features, a row has a target, a weight, and a fold in each repeat.
        long rowBytes = sizeof(double) * (problem.Candidates.Length + 2L) + sizeof(int) * (long)problem.Folds.Repeats.Length;
        long bytes = rowBytes * (problem.Data.RowCount + 1L);
        if (bytes > MostBytes)
        {
            throw new ArgumentException(
                Invariant($"The data take {bytes:N0} bytes, and a worker accepts at most {MostBytes:N0}. Use fewer rows, or one machine."));
        }

        return BinaryOutput.ToBytes(writer =>
        {
            writer.Write(Version);
            writer.WriteRows(problem);
            writer.WriteFolds(problem);
            writer.WriteCriterion(problem);
        });
    }

    public static Problem Read(ReadOnlyMemory<byte> bytes, int threads)
    {
        BinaryInput.Require(bytes.Length <= MostBytes, "the data are too large");
        var input = new BinaryInput(bytes);
        input.Integer("the version of the caller's messages", Version, Version);

        // Only the caller limits the time, and only it could judge that a proof is out of reach.
        var problem = input.ReadProblem(new() { Threads = threads, TimeLimit = TimeSpan.MaxValue });
        input.End();
        return problem;
    }
}

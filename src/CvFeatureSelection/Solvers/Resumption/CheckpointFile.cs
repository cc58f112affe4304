using System.Security.Cryptography;

namespace CvFeatureSelection;

/// <summary>Which of a fit's searches a snapshot is of. The fit's fingerprint fixes all else.</summary>
internal readonly record struct SearchKey(double Gamma, int Min, int Max, int Wanted)
{
    public static SearchKey Of(Problem problem) => new(problem.Gamma, problem.Constraints.Min, problem.Constraints.Max, problem.Wanted);
}

/// <summary>
/// What a checkpoint holds, and its bytes: a signature, the version, the contents, and the SHA-256 of all that. A released
/// version must open for ever, so a change of meaning needs a new one.
/// </summary>
/// <param name="Fingerprint">The fit that it is of.</param>
/// <param name="AutomaticGamma">The γ that was chosen, if one has been.</param>
/// <param name="Searches">Each search that has begun.</param>
internal sealed record CheckpointFile(FitFingerprint Fingerprint, double? AutomaticGamma, Dictionary<SearchKey, SearchSnapshot> Searches)
{
    // Version 2 adds each search's tolerated bound.
    private const int LatestVersion = 2;

    private static ReadOnlySpan<byte> Signature => "CvFeatureSelection.Checkpoint\n"u8;

    /// <summary>The least version that can hold the contents, so that older releases read whatever they can read rightly.</summary>
    private int Version => Searches.Values.Any(search => double.IsFinite(search.ToleratedBound)) ? 2 : 1;

    /// <returns>The file's contents, or null if there is no such file.</returns>
    /// <exception cref="InvalidDataException">It is no checkpoint, is damaged, or is from a newer release.</exception>
    public static CheckpointFile? Load(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        byte[] bytes = ReadIfSigned(path);
        var input = new BinaryInput(bytes.AsMemory(Signature.Length..^SHA256.HashSizeInBytes));
        if (!SHA256.HashData(bytes.AsSpan(..^SHA256.HashSizeInBytes)).AsSpan().SequenceEqual(bytes.AsSpan(^SHA256.HashSizeInBytes)))
        {
            throw Refusal(path, "is damaged: its checksum does not match");
        }

        int version = Guard(path, () => input.Integer("its version", 1, int.MaxValue));
        if (version > LatestVersion)
        {
            throw new InvalidDataException(
                Invariant($"The checkpoint '{path}' has version {version}, but this release reads up to {LatestVersion}. ")
                + "Update CvFeatureSelection.");
        }

        return Guard(path, () => Read(input, version));
    }

    public static InvalidDataException Refusal(string path, string fault) =>
        new($"The checkpoint '{path}' {fault}. It has been left as it is: name another file, or delete it to start afresh.");

    /// <summary>Names the file in whatever damage a step finds.</summary>
    public static T Guard<T>(string path, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (InvalidDataException damage)
        {
            throw Refusal(path, $"is damaged: {damage.Message}");
        }
    }

    /// <summary>Replaces the file whole, or leaves it as it was.</summary>
    public void Save(string path)
    {
        byte[] bytes = BinaryOutput.ToBytes(Write);
        AtomicFile.WriteBytes(path, stream =>
        {
            stream.Write(bytes);
            stream.Write(SHA256.HashData(bytes));
        });
    }

    /// <summary>Looks at the signature first, so that naming a huge file of another kind costs nothing.</summary>
    private static byte[] ReadIfSigned(string path)
    {
        using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        byte[] start = new byte[Signature.Length];
        int read = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (!Signature.StartsWith(start.AsSpan(0, read)) || stream.Length > Array.MaxLength)
        {
            throw Refusal(path, "is damaged, or is another kind of file");
        }

        if (stream.Length < Signature.Length + SHA256.HashSizeInBytes)
        {
            throw Refusal(path, stream.Length == 0 ? "is damaged: it is empty" : "is damaged: it ends too soon");
        }

        byte[] bytes = new byte[stream.Length];
        stream.Position = 0;
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static CheckpointFile Read(BinaryInput input, int version)
    {
        SearchSnapshot ReadSnapshot() => version == 1 ? Version1Nodes.WithTrueBounds(input.SnapshotOfVersion1()) : input.Snapshot();

        var fingerprint = FitFingerprint.Read(input);
        double gamma = input.Amount("gamma");
        var searches = new Dictionary<SearchKey, SearchSnapshot>();
        foreach (var (key, snapshot) in input.List("searches", () => (ReadKey(input), ReadSnapshot())))
        {
            searches[key] = snapshot;
        }

        input.End();
        return new(fingerprint, gamma > 0 ? gamma : null, searches);
    }

    private static SearchKey ReadKey(BinaryInput input) => new(
        input.Amount("gamma"),
        input.Integer("the least size", 0, int.MaxValue),
        input.Integer("the greatest size", 0, int.MaxValue),
        input.Integer("the number of subsets wanted", 1, int.MaxValue));

    private void Write(BinaryWriter writer)
    {
        int version = Version;
        Action<SearchSnapshot> writeSnapshot = version == 1 ? writer.WriteAsVersion1 : writer.Write;
        writer.Write(Signature);
        writer.Write(version);
        Fingerprint.Write(writer);
        writer.Write(AutomaticGamma ?? 0);
        writer.WriteList(Searches, search =>
        {
            writer.Write(search.Key.Gamma);
            writer.Write(search.Key.Min);
            writer.Write(search.Key.Max);
            writer.Write(search.Key.Wanted);
            writeSnapshot(search.Value);
        });
    }
}

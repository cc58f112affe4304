using System.Security.Cryptography;

namespace CvFeatureSelection;

/// <summary>
/// All that a search's claims depend on, as a hash of each part, so that a refusal can say which differs. Threads, vector
/// width, time limits and the gap tolerance are not among them.
/// </summary>
internal sealed class FitFingerprint
{
    // A difference in one part often causes one in a later part, so the first is the one to name.
    private static readonly string[] PartNames =
    [
        "other options: another loss or standardisation",
        "other options: other constraints, or another number of features",
        "other data: the features, labels or weights differ",
        "other options: other folds, or another seed",
        "other options: another gamma",
        "other options: another price or number of alternatives",
    ];

    private readonly byte[][] parts;

    private FitFingerprint(byte[][] parts) => this.parts = parts;

    /// <param name="problem">The fit's problem.</param>
    /// <param name="gammas">Its values of γ, or null for the automatic one.</param>
    public static FitFingerprint Of(Problem problem, double[]? gammas) => new(
    [
        BinaryOutput.Hash(writer => writer.WriteCriterion(problem)),
        BinaryOutput.Hash(writer => writer.WriteConstraints(problem)),
        BinaryOutput.Hash(writer => writer.WriteRows(problem)),
        BinaryOutput.Hash(writer => writer.WriteFolds(problem)),
        BinaryOutput.Hash(writer => writer.WriteAll<double>(gammas ?? [])),
        BinaryOutput.Hash(writer =>
        {
            // A price is computed from the data, and its last digits depend on the processor.
            writer.Write((float)(problem.Constraints.Price / problem.LossUnit));
            writer.Write(problem.Wanted);
        }),
    ]);

    public static FitFingerprint Read(BinaryInput input) => new([.. PartNames.Select(_ => input.Values<byte>(SHA256.HashSizeInBytes))]);

    public void Write(BinaryWriter writer) => Array.ForEach(parts, writer.Write);

    /// <summary>The first part in which another fit differs, in words; null if it is the same fit.</summary>
    public string? FindDifference(FitFingerprint other) =>
        PartNames.Where((_, part) => !parts[part].AsSpan().SequenceEqual(other.parts[part])).FirstOrDefault();
}

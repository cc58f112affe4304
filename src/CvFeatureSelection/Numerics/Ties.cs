namespace CvFeatureSelection;

/// <summary>The one rule for ties: criteria within <see cref="Tolerance"/> are equal, and then the smaller, earlier subset wins.</summary>
internal static class Ties
{
    /// <summary>The relative difference within which two criteria tie.</summary>
    public const double Tolerance = 1e-9;

    /// <summary>The greatest criterion that ties with this one.</summary>
    public static double Ceiling(double criterion) => criterion * (1 + Tolerance);

    /// <summary>Negative if the first of two ascending subsets wins a tie: it has fewer members, or else lower ones.</summary>
    public static int Compare(ReadOnlySpan<int> a, ReadOnlySpan<int> b) => Compare(a.Length, a, b.Length, b);

    /// <summary>The same for subsets whose size is not their number of members.</summary>
    public static int Compare(int sizeOfA, ReadOnlySpan<int> a, int sizeOfB, ReadOnlySpan<int> b) =>
        sizeOfA != sizeOfB ? sizeOfA - sizeOfB : a.SequenceCompareTo(b);
}

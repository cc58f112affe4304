using System.Buffers;

namespace CvFeatureSelection.Files;

/// <summary>Whole lines of UTF-8, each ended by a line feed, in a rented array.</summary>
internal sealed class Chunk(byte[] rented, int length, int firstLine, bool isLast)
{
    public ReadOnlySpan<byte> Text => rented.AsSpan(0, length);

    /// <summary>The number of the first line, from 1.</summary>
    public int FirstLine => firstLine;

    public bool IsLast => isLast;

    /// <summary>Gives the array back. The text cannot be used afterwards.</summary>
    public void Release() => ArrayPool<byte>.Shared.Return(rented);
}

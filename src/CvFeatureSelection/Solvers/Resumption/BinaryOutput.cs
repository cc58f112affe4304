using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace CvFeatureSelection;

/// <summary>The counterpart of <see cref="BinaryInput"/>.</summary>
internal static class BinaryOutput
{
    public static byte[] ToBytes(Action<BinaryWriter> write)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        write(writer);
        return stream.ToArray();
    }

    /// <summary>The SHA-256 of what is written, which is not kept.</summary>
    public static byte[] Hash(Action<BinaryWriter> write)
    {
        const int BufferBytes = 1 << 16;
        using var hash = SHA256.Create();
        using (var writer = new BinaryWriter(new BufferedStream(new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write), BufferBytes)))
        {
            write(writer);
        }

        return hash.Hash!;
    }

    public static void WriteList<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> writeItem)
    {
        writer.Write(items.Count);
        foreach (var item in items)
        {
            writeItem(item);
        }
    }

    /// <summary>
    /// Writes values without their number, in the processor's byte order: little-endian on all that .NET supports itself.
    /// </summary>
    public static void WriteAll<T>(this BinaryWriter writer, ReadOnlySpan<T> values)
        where T : unmanaged => writer.Write(MemoryMarshal.AsBytes(values));

    public static void WriteText(this BinaryWriter writer, string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        writer.Write(bytes.Length);
        writer.Write(bytes);
    }
}

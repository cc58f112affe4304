using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace CvFeatureSelection;

/// <summary>
/// Reads what a <see cref="BinaryWriter"/> wrote, from bytes that are not trusted. It allocates nothing that the bytes do not
/// cover, and its only failure is an <see cref="InvalidDataException"/> whose message completes "it is damaged: ".
/// </summary>
internal sealed class BinaryInput(ReadOnlyMemory<byte> bytes)
{
    private ReadOnlyMemory<byte> rest = bytes;

    public static void Require(bool holds, string fault)
    {
        if (!holds)
        {
            throw new InvalidDataException(fault);
        }
    }

    public ReadOnlySpan<byte> Bytes(long count)
    {
        Require(count <= rest.Length, "it ends too soon");
        var taken = rest.Span[..(int)count];
        rest = rest[(int)count..];
        return taken;
    }

    public bool Boolean() => Bytes(1)[0] != 0;

    public long Int64() => BinaryPrimitives.ReadInt64LittleEndian(Bytes(sizeof(long)));

    public double Double() => BinaryPrimitives.ReadDoubleLittleEndian(Bytes(sizeof(double)));

    public int Integer(string name, int least, int most)
    {
        int value = BinaryPrimitives.ReadInt32LittleEndian(Bytes(sizeof(int)));
        return value >= least && value <= most
            ? value
            : throw new InvalidDataException(Invariant($"{name} is {value}, but must be from {least} to {most}"));
    }

    /// <summary>A number that is not negative. It may be infinite.</summary>
    public double Amount(string name)
    {
        double value = Double();
        return value >= 0 ? value : throw new InvalidDataException(Invariant($"{name} is {value}, but must be 0 or more"));
    }

    /// <summary>A count, and that many items, each of which takes at least a byte.</summary>
    public T[] List<T>(string name, Func<T> readItem)
    {
        int count = Integer($"the number of {name}", 0, rest.Length);
        var items = new List<T>();
        while (items.Count < count)
        {
            items.Add(readItem());
        }

        return [.. items];
    }

    /// <summary>So many values, as <see cref="BinaryOutput.WriteAll"/> wrote them.</summary>
    public T[] Values<T>(int count)
        where T : unmanaged => MemoryMarshal.Cast<byte, T>(Bytes((long)count * Unsafe.SizeOf<T>())).ToArray();

    public string Text() => Encoding.UTF8.GetString(Bytes(Integer("the length of a text", 0, rest.Length)));

    public void End() => Require(rest.IsEmpty, "it goes on past its end");
}

using System.Buffers;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// Zeroed memory on cache-line boundaries, given back all at once. It is pooled because fresh pages would cost a small
/// fit a fifth of its time.
/// </summary>
internal sealed unsafe class Arena : IDisposable
{
    private const int Alignment = 64;

    private readonly List<(byte[] Bytes, MemoryHandle Pin)> rented = [];

    public Block<T> Allocate<T>(long count)
        where T : unmanaged
    {
        int length = checked((int)(count * sizeof(T) + Alignment));
        byte[] bytes = ArrayPool<byte>.Shared.Rent(length);
        Array.Clear(bytes, 0, length);
        rented.Add((bytes, bytes.AsMemory().Pin()));
        return new((T*)(((nint)rented[^1].Pin.Pointer + Alignment - 1) & -Alignment));
    }

    public void Dispose()
    {
        foreach (var (bytes, pin) in rented)
        {
            pin.Dispose();
            ArrayPool<byte>.Shared.Return(bytes);
        }

        rented.Clear();
    }
}

/// <summary>A place in an <see cref="Arena"/>. Indexing is unchecked: this is the library's only unsafe memory access.</summary>
internal readonly unsafe struct Block<T>(T* start)
    where T : unmanaged
{
    private readonly T* start = start;

    public ref T this[nint index] { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => ref start[index]; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Block<T> operator +(Block<T> block, nint offset) => new(block.start + offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> First(int count) => new(start, count);

    /// <summary>Writes one lane. A double-double vector holds the high parts of all its lanes, and then the low parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetLane<TScalar>(nint index, int lane, TScalar value)
        where TScalar : unmanaged
    {
        for (int part = 0; part < sizeof(TScalar) / sizeof(double); part++)
        {
            ((double*)(start + index))[part * (sizeof(T) / sizeof(TScalar)) + lane] = ((double*)&value)[part];
        }
    }

    /// <summary>Reads one lane, to the precision of a double.</summary>
    public double GetLane(nint index, int lane) => ((double*)(start + index))[lane];
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CvFeatureSelection.Numerics;

/// <summary>Zeroed memory on cache-line boundaries, freed all at once. The managed heap cannot align a 512-bit vector.</summary>
internal sealed unsafe class Arena : IDisposable
{
    private readonly List<nint> blocks = [];

    public Block<T> Allocate<T>(long count)
        where T : unmanaged
    {
        nuint bytes = (nuint)(Math.Max(1, count) * sizeof(T));
        void* start = NativeMemory.AlignedAlloc(bytes, 64);
        blocks.Add((nint)start);
        NativeMemory.Clear(start, bytes);
        return new((T*)start);
    }

    public void Dispose()
    {
        blocks.ForEach(block => NativeMemory.AlignedFree((void*)block));
        blocks.Clear();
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

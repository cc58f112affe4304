using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// A place in an <see cref="Arena"/>, and the library's only unchecked memory access. In the <c>Checked</c> configuration
/// it also knows the range that it was cut from, and every access is held to that. In all others it is a bare pointer.
/// </summary>
internal readonly unsafe struct Block<T>
    where T : unmanaged
{
    private readonly T* start;
#if CHECKED
    private readonly T* first, end;
#endif

    [MethodImpl(AggressiveInlining)]
    public Block(T* start, nint count)
    {
        this.start = start;
#if CHECKED
        first = start;
        end = start + count;
#endif
    }

    [MethodImpl(AggressiveInlining)]
    private Block(Block<T> within, nint offset)
    {
        this = within;
        start += offset;
    }

    public ref T this[nint index]
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            CheckRange(index, 1);
            return ref start[index];
        }
    }

    /// <summary>A later place in the same range.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Block<T> operator +(Block<T> block, nint offset) => new(block, offset);

    /// <summary>A part that is a range of its own, so that the checked build catches an access that strays into the next part.</summary>
    [MethodImpl(AggressiveInlining)]
    public Block<T> Slice(nint offset, nint count)
    {
        CheckRange(offset, count);
        return new(start + offset, count);
    }

    [MethodImpl(AggressiveInlining)]
    public Span<T> First(int count)
    {
        CheckRange(0, count);
        return new(start, count);
    }

    /// <summary>The values from an index on, as one wider value. They need not be aligned.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref TWide As<TWide>(nint index)
        where TWide : unmanaged
    {
        CheckRange(index, sizeof(TWide) / sizeof(T));
        return ref *(TWide*)(start + index);
    }

    /// <summary>The values from an index on, as a vector.</summary>
    [MethodImpl(AggressiveInlining)]
    public ref Vector<T> VectorAt(nint index)
    {
        CheckRange(index, Vector<T>.Count);
        return ref Unsafe.AsRef<Vector<T>>(start + index);
    }

    /// <summary>The rest of the range as narrower values: a block of vectors as their elements.</summary>
    [MethodImpl(AggressiveInlining)]
    public Block<TNarrow> Cast<TNarrow>()
        where TNarrow : unmanaged =>
#if CHECKED
        new((TNarrow*)start, (nint)((TNarrow*)end - (TNarrow*)start));
#else
        new((TNarrow*)start, 0);
#endif

    /// <summary>Writes one lane. A double-double vector holds the high parts of all its lanes, and then the low parts.</summary>
    [MethodImpl(AggressiveInlining)]
    public void SetLane<TScalar>(nint index, int lane, TScalar value)
        where TScalar : unmanaged
    {
        int lanes = sizeof(T) / sizeof(TScalar);
        CheckRange(index, 1);
        CheckLane(lane, lanes);
        for (int part = 0; part < sizeof(TScalar) / sizeof(double); part++)
        {
            ((double*)(start + index))[part * lanes + lane] = ((double*)&value)[part];
        }
    }

    /// <summary>Reads one lane, to the precision of a double.</summary>
    public double GetLane(nint index, int lane)
    {
        CheckRange(index, 1);
        CheckLane(lane, sizeof(T) / sizeof(double));
        return ((double*)(start + index))[lane];
    }

    [Conditional("CHECKED")]
    private static void CheckLane(int lane, int lanes) => ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)lane, (uint)lanes);

#pragma warning disable CA1822 // It reads fields in the one configuration that calls it.
    [Conditional("CHECKED")]
    [MethodImpl(AggressiveInlining)]
    private void CheckRange(nint offset, nint count)
    {
#if CHECKED
        if (count < 0 || start + offset < first || start + offset + count > end)
        {
            ThrowOutOfRange(start + offset - first, count, end - first);
        }

        static void ThrowOutOfRange(long offset, long count, long length) =>
            throw new ArgumentOutOfRangeException(nameof(offset), Invariant($"{count} values at {offset} leave a block of {length}."));
#endif
    }
#pragma warning restore CA1822
}

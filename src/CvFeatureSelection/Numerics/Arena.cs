using System.Buffers;

namespace CvFeatureSelection;

/// <summary>
/// Zeroed memory on cache-line boundaries, given back all at once. It is pooled because fresh pages would cost a small
/// fit a fifth of its time.
/// </summary>
internal sealed unsafe class Arena : IDisposable
{
    private const int Alignment = 64;

    // Small blocks are cut from a slab of this size, since renting and pinning each would cost more than using it.
    private const int SlabBytes = 1 << 16, LargestCut = SlabBytes / 4;

    private readonly List<Rental> rented = [];
    private byte* slab;
    private int slabBytesLeft;

    public Block<T> Allocate<T>(long count)
        where T : unmanaged => new((T*)Allocate(checked((int)(count * sizeof(T)))), (nint)count);

    public void Dispose()
    {
        foreach (var rental in rented)
        {
            rental.Pin.Dispose();
            ArrayPool<byte>.Shared.Return(rental.Bytes);
        }

        rented.Clear();
        slabBytesLeft = 0;
    }

    private byte* Allocate(int bytes)
    {
        byte* start = bytes > LargestCut ? Rent(bytes) : Cut(bytes);
        new Span<byte>(start, bytes).Clear();
        return start;
    }

    private byte* Cut(int bytes)
    {
        int wholeLines = (bytes + Alignment - 1) & -Alignment;
        if (wholeLines > slabBytesLeft)
        {
            slab = Rent(SlabBytes - Alignment);
            slabBytesLeft = SlabBytes - Alignment;
        }

        byte* start = slab;
        slab += wholeLines;
        slabBytesLeft -= wholeLines;
        return start;
    }

    private byte* Rent(int bytes)
    {
        byte[] array = ArrayPool<byte>.Shared.Rent(checked(bytes + Alignment));
        var pin = array.AsMemory().Pin();
        rented.Add(new(array, pin));
        return (byte*)(((nint)pin.Pointer + Alignment - 1) & -Alignment);
    }

    private sealed record Rental(byte[] Bytes, MemoryHandle Pin);
}

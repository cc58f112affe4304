using System.Buffers;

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
        var pin = bytes.AsMemory().Pin();
        rented.Add((bytes, pin));
        nint aligned = ((nint)pin.Pointer + Alignment - 1) & -Alignment;
        return new((T*)aligned, (nint)count);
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

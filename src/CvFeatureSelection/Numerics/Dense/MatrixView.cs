using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// A matrix of floats or doubles stored by rows, or a rectangle within one. Every row is followed by spare values, so a
/// kernel can end on a whole vector: it may read past the last column, and write back what it found there.
/// </summary>
internal readonly struct MatrixView<T>
    where T : unmanaged
{
    [MethodImpl(AggressiveInlining)]
    public MatrixView(Block<T> start, int rows, int columns, nint stride)
    {
        Start = start;
        Rows = rows;
        Columns = columns;
        Stride = stride;
    }

    public Block<T> Start { get; }
    public int Rows { get; }
    public int Columns { get; }

    /// <summary>The distance between rows.</summary>
    public nint Stride { get; }

    public ref T this[nint row, nint column]
    {
        [MethodImpl(AggressiveInlining)]
        get => ref Start[row * Stride + column];
    }

    [MethodImpl(AggressiveInlining)]
    public Block<T> Row(nint row) => Start + row * Stride;

    [MethodImpl(AggressiveInlining)]
    public MatrixView<T> Part(int row, int column, int rows, int columns)
    {
        Debug.Assert(row + rows <= Rows && column + columns <= Columns);
        return new(Start + (row * Stride + column), rows, columns, Stride);
    }
}

/// <summary>Memory for a matrix whose size varies up to a limit. A small one is laid out tightly, to stay in the cache.</summary>
internal readonly struct MatrixBuffer<T>(Arena arena, int mostRows, int mostColumns)
    where T : unmanaged
{
    private const int CacheLine = 64;

    private readonly Block<T> memory = arena.Allocate<T>(mostRows * Stride(mostColumns));

    /// <summary>The values that follow a row or a vector, for kernels to run into.</summary>
    public static int Spare => 2 * (Simd<double>.IsWide ? Vector512<T>.Count : Vector<T>.Count);

    /// <summary>A view of the memory, with whatever it held. A new buffer holds zeros.</summary>
    public MatrixView<T> Shape(int rows, int columns)
    {
        Debug.Assert(rows <= mostRows && columns <= mostColumns);
        return new(memory, rows, columns, (nint)Stride(columns));
    }

    /// <summary>An odd number of cache lines, so that a column is spread over all the cache's sets.</summary>
    private static long Stride(int columns)
    {
        long perLine = CacheLine / Unsafe.SizeOf<T>();
        long lines = (columns + Spare + perLine - 1) / perLine;
        return (lines | 1) * perLine;
    }
}

/// <summary>Allocates what the dense kernels work on, with its spare values.</summary>
internal static class DenseMemory
{
    public static MatrixView<T> Matrix<T>(this Arena arena, int rows, int columns)
        where T : unmanaged => new MatrixBuffer<T>(arena, rows, columns).Shape(rows, columns);

    public static Block<T> Vector<T>(this Arena arena, long count)
        where T : unmanaged => arena.Allocate<T>(count + MatrixBuffer<T>.Spare);
}

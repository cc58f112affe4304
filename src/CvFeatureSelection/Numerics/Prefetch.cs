using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace CvFeatureSelection;

/// <summary>
/// Asks the processor for numbers that will soon be read. A request is only a hint and touches nothing, so it does no harm if the
/// garbage collector moves the array first. Only x86 takes such hints from .NET.
/// </summary>
internal static unsafe class Prefetch
{
    private const int CacheLine = 64;

    // An array's type and length come before its elements.
    private const int ArrayHeader = 16;

    /// <summary>Takes the array's address from the variable, since even asking the array for its length would wait for memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Array(in double[] numbers, int count) =>
        Lines((byte*)Unsafe.As<double[], nint>(ref Unsafe.AsRef(in numbers)), ArrayHeader + count * sizeof(double));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void From(ref double first, int count) => Lines((byte*)Unsafe.AsPointer(ref first), count * sizeof(double));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Lines(byte* start, int bytes)
    {
        if (!Sse.IsSupported)
        {
            return;
        }

        for (int offset = 0; offset < bytes; offset += CacheLine)
        {
            Sse.Prefetch0(start + offset);
        }

        Sse.Prefetch0(start + bytes - 1);
    }
}

using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>The held-out loss, which is all that tells CV-SVM from CV-LS-SVM.</summary>
internal enum Loss { Hinge, Squared }

/// <summary>A <see cref="Loss"/> as a type argument, so that the JIT specialises the hot loops.</summary>
internal interface ILoss
{
    static abstract bool IsHinge { get; }

    /// <summary>Adds the loss of a row with the given shortfall, 1 − y·f(x), to a sum.</summary>
    static abstract T Add<T>(T sum, T shortfall)
        where T : unmanaged, ILanes<T>;
}

internal readonly struct HingeLoss : ILoss
{
    public static bool IsHinge => true;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Add<T>(T sum, T shortfall)
        where T : unmanaged, ILanes<T> => sum + T.Max(default, shortfall);
}

internal readonly struct SquaredLoss : ILoss
{
    public static bool IsHinge => false;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Add<T>(T sum, T shortfall)
        where T : unmanaged, ILanes<T> => T.AddProduct(sum, shortfall, shortfall);
}

using System.Numerics;

namespace CvFeatureSelection;

/// <summary>Work that is written once for every vector width and both precisions.</summary>
internal interface ILaneWork<out TResult>
{
    /// <typeparam name="T">A vector with a regression in each lane.</typeparam>
    /// <typeparam name="TScalar">The number in each lane.</typeparam>
    TResult Run<T, TScalar>()
        where T : unmanaged, ILanes<T>
        where TScalar : unmanaged, ILanes<TScalar>;
}

/// <summary>The arithmetic of a solver: 16 digits, or 31.</summary>
internal enum Precision { Double, DoubleDouble }

/// <summary>The one place that turns a problem's width and precision into number types.</summary>
internal static class LaneWidth
{
    /// <summary>The narrowest vector that holds all the regressions, or else the widest there is.</summary>
    public static int Lanes(this Problem problem) =>
        Math.Min(problem.Settings.Lanes, (int)BitOperations.RoundUpToPowerOf2((uint)problem.RegressionCount));

    public static TResult InLanes<TResult>(this Problem problem, Precision precision, ILaneWork<TResult> work) =>
        InLanes(problem.Lanes(), precision, work);

    public static TResult InLanes<TResult>(int lanes, Precision precision, ILaneWork<TResult> work) => lanes switch
    {
        8 => Run<Lanes512, TResult>(precision, work),
        4 => Run<Lanes256, TResult>(precision, work),
        2 => Run<Lanes128, TResult>(precision, work),
        _ => Run<Scalar, TResult>(precision, work),
    };

    private static TResult Run<T, TResult>(Precision precision, ILaneWork<TResult> work)
        where T : unmanaged, ILanes<T> =>
        precision == Precision.Double ? work.Run<T, Scalar>() : work.Run<DoubleDouble<T>, DoubleDouble>();
}

using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// What a held-out row costs, as a function of its shortfall: the target less the score, times the row's orientation.
/// Solvers know two shapes, <see cref="SquaredLoss"/> and <see cref="PiecewiseLinearLoss"/>, and refuse any other.
/// </summary>
internal abstract class Loss(bool isOrientedByTarget)
{
    /// <summary>(t − f)².</summary>
    public static SquaredLoss Squared { get; } = new();

    /// <summary>max(0, 1 − t·f), for targets of −1 and +1.</summary>
    public static PiecewiseLinearLoss Hinge { get; } = new("hinge", leastSlope: 0, isOrientedByTarget: true);

    /// <summary>|t − f|.</summary>
    public static PiecewiseLinearLoss Absolute { get; } = new("absolute", leastSlope: -1, isOrientedByTarget: false);

    public abstract string Name { get; }

    /// <summary>
    /// A row's loss. It is called for every row, so overrides are optimised at once: while the runtime counts the calls of a method,
    /// all threads write to one counter.
    /// </summary>
    public abstract double Of(double shortfall);

    /// <summary>+1 or −1: which side of a row's target is short of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Orientation(double target) => isOrientedByTarget ? target : 1;

    /// <summary>The factor on a shortfall that multiplies its loss by a weight.</summary>
    public abstract double Stretch(double weight);

    /// <summary>How far a summed loss can move when the shortfalls move by a given distance, in the weighted Euclidean norm.</summary>
    /// <param name="loss">The summed loss.</param>
    /// <param name="weight">The weight of its rows.</param>
    /// <param name="distance">The distance.</param>
    public abstract double Change(double loss, double weight, double distance);

    /// <summary>For the last arm of a switch over the shapes.</summary>
    public NotSupportedException UnknownShape() => new($"No solver knows the shape of the {Name} loss.");
}

/// <summary>The loss whose sum over rows is a quadratic form, so that no solver needs the rows themselves.</summary>
internal sealed class SquaredLoss() : Loss(isOrientedByTarget: false)
{
    public override string Name => "squared";

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Of(double shortfall) => shortfall * shortfall;

    public override double Stretch(double weight) => Math.Sqrt(weight);

    public override double Change(double loss, double weight, double distance) => distance * (2 * Math.Sqrt(loss) + distance);
}

/// <summary>The greatest of α·shortfall over the slopes α from <see cref="LeastSlope"/> to 1.</summary>
internal sealed class PiecewiseLinearLoss(string name, double leastSlope, bool isOrientedByTarget) : Loss(isOrientedByTarget)
{
    public override string Name => name;

    /// <summary>From −1 to 0.</summary>
    public double LeastSlope => leastSlope;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override double Of(double shortfall) => Math.Max(leastSlope * shortfall, shortfall);

    public override double Stretch(double weight) => weight;

    public override double Change(double loss, double weight, double distance) => Math.Sqrt(weight) * distance;
}

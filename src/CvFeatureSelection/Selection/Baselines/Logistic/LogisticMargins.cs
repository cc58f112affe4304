using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>The margins m = Z·v of a logistic fit, their deviance 2·Σ log(1 + exp(−m_i)), and the line search that lowers it.</summary>
internal sealed class LogisticMargins(int rowCount)
{
    private const int MostHalvings = 50;

    // A margin this large has no loss at all in doubles. The places that fill up the last vector have it.
    private const double LosslessMargin = 100;

    // A margin above this is positive whatever its round-off.
    private const double ClearMargin = 1e-6;

    // The relative fall in deviance for which a start is shrunk further, and the rise that a step may owe to round-off.
    private const double WorthShrinking = 1e-6;
    private const double RoundOff = 1e-12;

    // Each factor of a lane's product is at most 2, so this many cannot overflow.
    private const int FactorsPerLogarithm = 1000;

    private readonly double[] margins = Dense.Padded(rowCount);

    // What a whole step adds to the margins.
    private readonly double[] rises = Dense.Padded(rowCount);

    public double Deviance { get; private set; }

    public ReadOnlySpan<double> Values => margins.AsSpan(0, rowCount);

    /// <summary>The number of rows, rounded up to whole vectors.</summary>
    public int PaddedCount => margins.Length;

    public double Least => TensorPrimitives.Min(Values);

    public bool AreAllPositive => Array.TrueForAll(margins, margin => margin > ClearMargin);

    /// <summary>
    /// Sets the margins of v. A start taken from a richer model is often overconfident, so v is halved while that helps, and
    /// is cleared if it is then no better than no model.
    /// </summary>
    public void Begin(double[][] z, double[] v)
    {
        margins.AsSpan(0, rowCount).Clear();
        margins.AsSpan(rowCount).Fill(LosslessMargin);
        Dense.Combine(z, v, rises.AsSpan(0, rowCount));

        double length = 1;
        Deviance = DevianceAfter(length);
        double halved = DevianceAfter(length / 2);
        while (halved < Deviance * (1 - WorthShrinking))
        {
            length /= 2;
            Deviance = halved;
            halved = DevianceAfter(length / 2);
        }

        double devianceOfZero = 2 * Math.Log(2) * rowCount;
        if (Deviance < devianceOfZero)
        {
            Dense.AddScaled(margins, length, rises);
            TensorPrimitives.Multiply(v, length, v);
        }
        else
        {
            Deviance = devianceOfZero;
            Array.Clear(v);
        }
    }

    /// <summary>Moves along a step of the weights, which is halved until the deviance falls, up to round-off.</summary>
    /// <returns>The share of the step that was taken; 0 if the deviance never fell.</returns>
    public double Descend(double[][] z, double[] move)
    {
        Dense.Combine(z, move, rises.AsSpan(0, rowCount));
        for (int halvings = 0; halvings < MostHalvings; halvings++)
        {
            double length = Math.ScaleB(1, -halvings);
            double next = DevianceAfter(length);
            if (next <= Deviance + RoundOff * (1 + Deviance))
            {
                Deviance = next;
                Dense.AddScaled(margins, length, rises);
                return length;
            }
        }

        return 0;
    }

    /// <summary>
    /// The deviance after a step of this length. A row's loss is max(0, −m) + log(1 + exp(−|m|)), and multiplying the arguments
    /// saves nearly all of the logarithms.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double DevianceAfter(double length)
    {
        var starts = Dense.InVectors(margins, rowCount);
        var steps = Dense.InVectors(rises, rowCount);
        var sum = Vector<double>.Zero;
        var product = Vector<double>.One;
        for (int i = 0; i < starts.Length; i++)
        {
            var margin = starts[i] + length * steps[i];
            sum -= Vector.Min(margin, Vector<double>.Zero);
            product *= Vector<double>.One + Vector.Exp(-Vector.MinNative(Vector.Abs(margin), Vector.Create(LosslessMargin)));
            if (i % FactorsPerLogarithm == FactorsPerLogarithm - 1)
            {
                sum += Vector.Log(product);
                product = Vector<double>.One;
            }
        }

        return 2 * Vector.Sum(sum + Vector.Log(product));
    }
}

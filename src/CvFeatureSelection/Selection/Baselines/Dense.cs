using System.Diagnostics;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CvFeatureSelection;

/// <summary>
/// The products of the Newton steps, for a matrix Z that is held as an array of columns. The innermost ones are those of
/// <see cref="Vectorized"/>, which are optimised from their first call: <see cref="TensorPrimitives"/> is as fast once warm,
/// but makes a process's first fit half as slow again.
/// </summary>
internal static class Dense
{
    /// <summary>The multiply-adds that one fit of an SVM may do past its deadline: about a tenth of a second.</summary>
    public const double AllowedWork = 3e8;

    public static double[][] Matrix(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => new double[columns])];

    /// <summary>An array of at least this length that is a whole number of vectors.</summary>
    public static double[] Padded(int length) => new double[(length / Vector<double>.Count + 1) * Vector<double>.Count];

    /// <summary>The vectors that hold the first values of a <see cref="Padded"/> array.</summary>
    public static Span<Vector<double>> InVectors(double[] padded, int count) =>
        MemoryMarshal.Cast<double, Vector<double>>(padded.AsSpan())[..(count / Vector<double>.Count + 1)];

    /// <summary>The items at these positions.</summary>
    public static T[] Pick<T>(this T[] items, int[] positions) => Array.ConvertAll(positions, position => items[position]);

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Debug.Assert(a.Length == b.Length, "The vectors are equally long.");
        return Vectorized.Dot(AsScalars(a), AsScalars(b)).Sum;
    }

    /// <summary>sum += factor·x.</summary>
    public static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> x)
    {
        Debug.Assert(sum.Length == x.Length, "The vectors are equally long.");
        Vectorized.AddScaled(sum.AsScalars(), factor, AsScalars(x));
    }

    /// <summary>Writes Z·weights.</summary>
    public static void Combine(double[][] columns, double[] weights, Span<double> sum)
    {
        Debug.Assert(weights.Length == columns.Length, "Each column has a weight.");
        sum.Clear();
        for (int j = 0; j < columns.Length; j++)
        {
            if (weights[j] != 0)
            {
                AddScaled(sum, weights[j], columns[j]);
            }
        }
    }

    /// <summary>Writes the lower triangle of Zᵀ·diag(rowWeights)·Z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gram(double[][] columns, double[] rowWeights, double[][] gram, Allowance allowance)
    {
        double[] weighted = new double[rowWeights.Length];
        for (int j = 0; j < columns.Length; j++)
        {
            allowance.Spend((j + 1.0) * rowWeights.Length);
            TensorPrimitives.Multiply(rowWeights, columns[j], weighted);
            for (int k = 0; k <= j; k++)
            {
                gram[j][k] = Dot(weighted, columns[k]);
            }
        }
    }

    private static ReadOnlySpan<Scalar> AsScalars(ReadOnlySpan<double> values) => MemoryMarshal.Cast<double, Scalar>(values);
}

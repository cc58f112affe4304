using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CvFeatureSelection;

/// <summary>The linear algebra of the Newton steps: in place, and tolerant of singular systems, which MathNet's is not.</summary>
internal static class Dense
{
    public static double[][] Matrix(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => new double[columns])];

    /// <summary>The dot product over the length of <paramref name="a"/>.</summary>
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        Vectorized.Dot(MemoryMarshal.Cast<double, Scalar>(a), MemoryMarshal.Cast<double, Scalar>(b)).Sum;

    /// <summary>Adds a multiple of <paramref name="x"/> to <paramref name="sum"/>, over the length of the latter.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> sum, double factor, ReadOnlySpan<double> x)
    {
        var sums = MemoryMarshal.Cast<double, Vector<double>>(sum);
        var xs = MemoryMarshal.Cast<double, Vector<double>>(x)[..sums.Length];
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] = Vector.MultiplyAddEstimate(xs[i], new(factor), sums[i]);
        }

        for (int i = sums.Length * Vector<double>.Count; i < sum.Length; i++)
        {
            sum[i] += factor * x[i];
        }
    }

    /// <summary>Writes Σ weights[j] · columns[j].</summary>
    public static void Combine(double[][] columns, double[] weights, Span<double> sum)
    {
        sum.Clear();
        for (int j = 0; j < columns.Length; j++)
        {
            if (weights[j] != 0)
            {
                AddScaled(sum, weights[j], columns[j]);
            }
        }
    }

    /// <summary>Writes the lower triangle of Zᵀ·diag(rowWeights)·Z, for the Z with these columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gram(double[][] columns, double[] rowWeights, double[][] gram)
    {
        double[] weighted = new double[rowWeights.Length];
        for (int j = 0; j < columns.Length; j++)
        {
            double[] column = columns[j];
            for (int i = 0; i < weighted.Length; i++)
            {
                weighted[i] = rowWeights[i] * column[i];
            }

            for (int k = 0; k <= j; k++)
            {
                gram[j][k] = Dot(weighted, columns[k]);
            }
        }
    }

    /// <summary>
    /// Replaces a lower triangle by its Cholesky factor. A pivot that is lost in round-off becomes infinite, so that
    /// <see cref="Solve"/> leaves its variable at 0.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Factor(double[][] a)
    {
        for (int j = 0; j < a.Length; j++)
        {
            double[] row = a[j];
            for (int k = 0; k < j; k++)
            {
                row[k] = (row[k] - Dot(row.AsSpan(0, k), a[k])) / a[k][k];
            }

            double pivot = row[j] - Dot(row.AsSpan(0, j), row);
            row[j] = pivot > 1e-15 * row[j] ? Math.Sqrt(pivot) : double.PositiveInfinity;
        }
    }

    /// <summary>Replaces b by the x with L·Lᵀ·x = b.</summary>
    public static void Solve(double[][] factor, double[] b)
    {
        for (int j = 0; j < b.Length; j++)
        {
            b[j] = (b[j] - Dot(b.AsSpan(0, j), factor[j])) / factor[j][j];
        }

        for (int j = b.Length - 1; j >= 0; j--)
        {
            b[j] /= factor[j][j];
            AddScaled(b.AsSpan(0, j), -b[j], factor[j]);
        }
    }
}

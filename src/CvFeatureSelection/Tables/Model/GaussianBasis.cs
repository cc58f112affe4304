using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>The functions exp(−s‖x − l‖²) of a row's point x, one for each landmark l.</summary>
/// <param name="Space">Where the rows lie.</param>
/// <param name="Landmarks">Points of that space.</param>
/// <param name="Sharpness">s.</param>
internal sealed record GaussianBasis(KernelSpace Space, double[][] Landmarks, double Sharpness)
{
    public int Count => Landmarks.Length;
}

/// <summary>
/// One thread's means to evaluate a <see cref="GaussianBasis"/> on a tile of rows. All the exponents are one matrix product,
/// since −s‖x − l‖² = [x, ‖x‖², 1] · [2s·l, −s, −s‖l‖²].
/// </summary>
internal sealed class GaussianTile
{
    /// <summary>The most rows of a tile. With 500 landmarks it fits the second-level cache.</summary>
    public const int MostRows = 128;

    // A lesser value changes no sum, and its products would become subnormal, which is slow.
    private const double LeastExponent = -60;

    private readonly GaussianBasis basis;
    private readonly int dimension;
    private readonly MatrixView<double> points, landmarks;

    public GaussianTile(GaussianBasis basis, Arena arena)
    {
        this.basis = basis;
        dimension = basis.Space.Dimension;
        points = arena.Matrix<double>(MostRows, dimension + 2);
        landmarks = arena.Matrix<double>(dimension + 2, basis.Count);
        for (int k = 0; k < basis.Count; k++)
        {
            double[] landmark = basis.Landmarks[k];
            double squaredLength = 0;
            for (int j = 0; j < dimension; j++)
            {
                landmarks[j, k] = 2 * basis.Sharpness * landmark[j];
                squaredLength += landmark[j] * landmark[j];
            }

            landmarks[dimension, k] = -basis.Sharpness;
            landmarks[dimension + 1, k] = -basis.Sharpness * squaredLength;
        }
    }

    /// <summary>The point of one of the rows that were last evaluated.</summary>
    public Span<double> Point(int index) => points.Row(index).First(dimension);

    /// <summary>Writes each function's value at each of the rows.</summary>
    public void Evaluate(ReadOnlySpan<int> rows, MatrixView<double> values)
    {
        WriteExponents(rows, values);
        Exponentiate(values);
    }

    /// <summary>Writes the logarithms of those values. A row's greatest is that of its nearest landmark.</summary>
    public void WriteExponents(ReadOnlySpan<int> rows, MatrixView<double> exponents)
    {
        Debug.Assert(rows.Length == exponents.Rows, "Each row has a row of exponents.");
        for (int i = 0; i < rows.Length; i++)
        {
            basis.Space.Place(rows[i], Point(i));
        }

        MultiplyPoints(exponents);
    }

    /// <summary>Writes the kernel between the landmarks themselves.</summary>
    public void EvaluateAtLandmarks(MatrixView<double> values)
    {
        for (int first = 0; first < basis.Count; first += MostRows)
        {
            int count = Math.Min(MostRows, basis.Count - first);
            for (int i = 0; i < count; i++)
            {
                basis.Landmarks[first + i].CopyTo(Point(i));
            }

            MultiplyPoints(values.Part(first, 0, count, basis.Count));
        }

        Exponentiate(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Exponentiate(MatrixView<double> matrix)
    {
        Vector<double> least = new(LeastExponent);
        for (int i = 0; i < matrix.Rows; i++)
        {
            var row = matrix.Row(i);
            for (int j = 0; j < matrix.Columns; j += Vector<double>.Count)
            {
                var exponent = Vector.MinNative(Vector.MaxNative(row.VectorAt(j), least), Vector<double>.Zero);
                Simd<double>.Store(ref row.VectorAt(j), Vector.Exp(exponent), Simd<double>.FirstLanes(matrix.Columns - j));
            }
        }
    }

    private void MultiplyPoints(MatrixView<double> exponents)
    {
        for (int i = 0; i < exponents.Rows; i++)
        {
            points[i, dimension] = DenseRows<double>.Dot(points.Row(i), points.Row(i), dimension);
            points[i, dimension + 1] = 1;
        }

        DenseProduct<double>.Multiply(exponents, ProductMode.Assign, points.Part(0, 0, exponents.Rows, points.Columns), landmarks);
    }
}

using MathNet.Numerics.LinearAlgebra;

namespace CvFeatureSelection;

/// <summary>
/// Chooses γ by the leave-one-out squared error of the LS-SVM on all candidate features. With Z the centred rows and
/// ZᵀWZ = Q·diag(d)·Qᵀ, the rows P = Z·Q give every γ's fit and leverage in one pass:
/// fit = Σ P_j·b_j / (d_j + 1/γ) with b = PᵀWy, and leverage = 1/Σw + Σ P_j² / (d_j + 1/γ).
/// A row of weight w stands for w copies, of which one is left out.
/// </summary>
internal static class AutoGamma
{
    private const int TileRows = 512, LargestRank = 2000;

    private static readonly double[] Grid = [.. Enumerable.Range(-12, 25).Select(quarter => Math.Pow(10, quarter / 4.0))];

    /// <summary>Returns the problem's own γ if the deadline falls first.</summary>
    public static double Choose(Problem problem, Deadline deadline)
    {
        try
        {
            // MathNet's decompositions cannot be interrupted, and large ones take seconds.
            double[] errors = problem.Candidates.Length <= 64 ? Errors(problem, deadline) : deadline.Await(() => Errors(problem, deadline));
            return Grid[Array.IndexOf(errors, errors.Min())];
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            return problem.Gamma;
        }
    }

    private static double[] Errors(Problem problem, Deadline deadline)
    {
        var data = problem.Data;
        int[] rows = [.. Enumerable.Range(0, data.RowCount).Where(i => data.Weight(i) > 0)];
        int p = problem.Candidates.Length;
        if (Math.Min(rows.Length, p) > LargestRank)
        {
            throw new ArgumentException(Invariant($"Automatic gamma takes at most {LargestRank} rows or {LargestRank} features, ")
                + Invariant($"but X has {rows.Length} and {p}. Set gamma yourself."));
        }

        var columns = new Columns(data, problem.Folds, problem.Candidates);
        var moments = Moments<Scalar>.Of(columns, rows, diagonalOnly: true, deadline);
        double total = moments.Weight.Sum, labelMean = moments.Means[p].Sum;
        double[] factors = [.. Enumerable.Range(0, p).Select(Factor)], errors = new double[Grid.Length];
        if (p == 0)
        {
            return errors;
        }

        // The eigenvectors come from the smaller of ZᵀZ and ZZᵀ; rows of Z carry the root of their weight.
        int[][] tiles = [.. rows.Chunk(p <= rows.Length ? TileRows : rows.Length)];
        var gram = tiles.Select(Z).Select(z => p <= rows.Length ? z.TransposeThisAndMultiply(z) : z.TransposeAndMultiply(z))
            .Aggregate((a, b) => a + b);
        var (q, d) = FromGram(gram) ?? FromRows(tiles.Select(Z).Select(z => p <= rows.Length ? z : z.Transpose()));
        Matrix<double> P(int[] tile) =>
            p <= rows.Length ? Z(tile) * q : q * Matrix<double>.Build.DiagonalOfDiagonalVector(d.PointwiseSqrt());

        var b = tiles.Select(tile => Y(tile) * P(tile)).Aggregate((u, v) => u + v);
        var shrink = Matrix<double>.Build.Dense(d.Count, Grid.Length, (j, g) => 1 / (d[j] + 1 / Grid[g]));
        var weights = shrink.MapIndexed((j, _, value) => value * b[j]);
        foreach (int[] tile in tiles)
        {
            var (projected, y) = (P(tile), Y(tile));
            Matrix<double> fits = projected * weights, leverages = projected.PointwiseMultiply(projected) * shrink;
            for (int i = 0; i < tile.Length; i++)
            {
                double weight = data.Weight(tile[i]);
                for (int g = 0; g < Grid.Length; g++)
                {
                    double error = (y[i] - fits[i, g]) / Math.Max(1e-15, 1 - (leverages[i, g] + weight / total) / Math.Max(1, weight));
                    errors[g] += error * error;
                }
            }
        }

        return errors;

        double Factor(int j)
        {
            double spread = Math.Sqrt(moments[j, j].Sum / total), scale = columns.Scales[j];
            return Dataset.IsRoundOff(spread / scale, columns.Origins[j]) ? 0 : 1 / (problem.Settings.Standardize ? spread : scale);
        }

        Vector<double> Y(int[] tile) =>
            Vector<double>.Build.Dense(tile.Length, i => Math.Sqrt(data.Weight(tile[i])) * (data.Signs[tile[i]] - labelMean));

        Matrix<double> Z(int[] tile)
        {
            deadline.ThrowIfDue();
            var (z, values) = (Matrix<double>.Build.Dense(tile.Length, p), new Scalar[p + 1]);
            for (int i = 0; i < tile.Length; i++)
            {
                columns.Read<Scalar>(tile[i], values);
                double root = Math.Sqrt(data.Weight(tile[i]));
                for (int j = 0; j < p; j++)
                {
                    z.At(i, j, root * factors[j] * (values[j] - moments.Means[j]).Sum);
                }
            }

            return z;
        }
    }

    /// <summary>Null if the round-off of the greatest eigenvalue would leave the least, with its penalty, under five digits.</summary>
    private static (Matrix<double> Q, Vector<double> D)? FromGram(Matrix<double> gram)
    {
        var eigen = gram.Evd(Symmetricity.Symmetric);
        var d = eigen.EigenValues.Real().PointwiseMaximum(0);
        return d.Maximum() <= 1e11 * (d.Minimum() + 1 / Grid[^1]) ? (eigen.EigenVectors, d) : null;
    }

    /// <summary>The same from the triangular factor of the rows: slower, but nothing is squared, so twice the digits survive.</summary>
    private static (Matrix<double> Q, Vector<double> D) FromRows(IEnumerable<Matrix<double>> tiles)
    {
        Matrix<double>? r = null;
        foreach (var tile in tiles)
        {
            r = (r ?? Matrix<double>.Build.Dense(tile.ColumnCount, tile.ColumnCount)).Stack(tile).QR().R;
        }

        var svd = r!.Svd();
        return (svd.VT.Transpose(), svd.S.PointwisePower(2));
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CvFeatureSelection;

/// <summary>The leave-one-out residuals of some rows in the caller's units, for one γ and one target column.</summary>
internal readonly ref struct ResidualTile(int gammaIndex, int targetColumn, ReadOnlySpan<int> rows, ReadOnlySpan<double> residuals)
{
    public int GammaIndex { get; } = gammaIndex;
    public int TargetColumn { get; } = targetColumn;
    public ReadOnlySpan<int> Rows { get; } = rows;
    public ReadOnlySpan<double> Residuals { get; } = residuals;
}

/// <summary>A <see cref="RidgePath{T}"/> of either precision.</summary>
internal interface IRidgePath
{
    /// <summary>Hands over the residuals of a range of the rows. Threads may do so at once.</summary>
    void Visit(int first, int end, Action<ResidualTile> visit);
}

/// <summary>
/// The leave-one-out residuals of a ridge regression at many penalties λ = 1/γ. A row with the residual e and the leverage h
/// has the leave-one-out residual e / (1 − h). Both come from two sums, once the Gram matrix is reduced to Q·T·Qᵀ:
/// <code>
///     a = Pᵀ(T + λ)⁻¹b,    l = Pᵀ(T + λ)⁻¹P
///
///            Gram matrix    P             b           e          1 − h
///     tall   ZᵀWZ           Qᵀz           QᵀZᵀWy      y − a      1 − w·l − w/Σw
///     wide   √W·ZZᵀ·√W      Q's own row   Qᵀ√W·y      λ·a/√w     λ·l − w/Σw
/// </code>
/// </summary>
internal sealed class RidgePath<T> : IRidgePath
    where T : unmanaged, ILanes<T>
{
    private const int TileRows = 64;

    // The condition number times the round-off must leave five digits.
    private const double Accuracy = 1e-5;

    private readonly Dataset data;
    private readonly int[] rows;
    private readonly double[] penalties;
    private readonly Deadline deadline;
    private readonly CentredRows<T> centred;
    private readonly bool isWide;
    private readonly Tridiagonal<T> reduced;
    private readonly (T[] Multipliers, T[] InversePivots)[] factors;

    // D⁻¹L⁻¹b for each penalty and target column.
    private readonly T[][][] solutions;

    // Centring leaves the wide Gram matrix an eigenvalue of 0, along √w. It is lifted to this, so that 1 − h does not cancel.
    private readonly double lift;

    public RidgePath(Problem problem, int[] rows, double[] gammas, Deadline deadline)
    {
        data = problem.Data;
        this.rows = rows;
        this.deadline = deadline;
        penalties = Array.ConvertAll(gammas, gamma => 1 / gamma);
        isWide = problem.Candidates.Length >= rows.Length - 1;
        centred = new(problem, rows, penalties.Min(), withProducts: !isWide, deadline);
        lift = Enumerable.Range(centred.TargetCount, centred.FeatureCount).Sum(a => centred.Product(a, a).Sum) / rows.Length;

        var (gram, rightSides) = isWide ? WideSystem() : TallSystem();
        reduced = Tridiagonal<T>.Reduce(gram, deadline.ThrowIfDue);
        T[][] b = Array.ConvertAll(rightSides, side => Array.ConvertAll(reduced.Basis, column => Vectorized.Dot<T>(column, side)));
        factors = Array.ConvertAll(penalties, reduced.Factor);
        solutions = Array.ConvertAll(factors, factor => Array.ConvertAll(b, side => SolveLower(factor, side)));
    }

    /// <summary>Whether this precision suffices, by a true bound of the condition number at the least penalty.</summary>
    public bool IsAccurate => reduced.HasConditionBelow(Accuracy / T.Epsilon, penalties.Min());

    public void Visit(int first, int end, Action<ResidualTile> visit)
    {
        using var arena = new Arena();
        var tile = new Tile(TileRows, centred.TargetCount, isWide ? 0 : centred.FeatureCount, reduced.Size, arena);
        MatrixView<double>? basis = typeof(T) == typeof(Scalar) && !isWide ? CopyBasis(arena) : null;
        for (; first < end; first += tile.Stride)
        {
            var some = rows.AsSpan(first, Math.Min(tile.Stride, end - first));
            Project(first, some.Length, tile, basis);
            for (int g = 0; g < penalties.Length; g++)
            {
                if (typeof(T) == typeof(Scalar))
                {
                    SumInDoubles(g, tile);
                }
                else
                {
                    Sum(g, tile);
                }

                for (int column = 0; column < centred.TargetCount; column++)
                {
                    WriteResiduals(some, penalties[g], column, tile);
                    visit(new(g, column, some, tile.Residuals));
                }
            }
        }
    }

    private static T[] SolveLower((T[] Multipliers, T[] InversePivots) factor, T[] side)
    {
        var solution = new T[side.Length];
        T previous = 0;
        for (int j = 0; j < side.Length; j++)
        {
            previous = T.SubtractProduct(side[j], factor.Multipliers[j], previous);
            solution[j] = previous * factor.InversePivots[j];
        }

        return solution;
    }

    private (T[][] Gram, T[][] RightSides) TallSystem()
    {
        int[] features = [.. Enumerable.Range(centred.TargetCount, centred.FeatureCount)];
        T[] Products(int a) => Array.ConvertAll(features, b => centred.Product(a, b));
        return (Array.ConvertAll(features, Products), [.. Enumerable.Range(0, centred.TargetCount).Select(Products)]);
    }

    private (T[][] Gram, T[][] RightSides) WideSystem()
    {
        int targets = centred.TargetCount;
        T[] roots = Array.ConvertAll(rows, row => T.Sqrt(data.Weight(row)));
        var values = new T[rows.Length][];
        T[][] gram = Array.ConvertAll(rows, _ => new T[rows.Length]);
        for (int i = 0; i < rows.Length; i++)
        {
            deadline.ThrowIfDue();
            values[i] = new T[targets + centred.FeatureCount];
            centred.Read(rows[i], values[i]);
            for (int k = 0; k <= i; k++)
            {
                T product = Vectorized.Dot<T>(values[i].AsSpan(targets), values[k].AsSpan(targets));
                gram[i][k] = (product + lift / centred.Weight) * roots[i] * roots[k];
                gram[k][i] = gram[i][k];
            }
        }

        T[] Targets(int column) => [.. values.Zip(roots, (row, root) => row[column] * root)];
        return (gram, [.. Enumerable.Range(0, targets).Select(Targets)]);
    }

    /// <summary>Qᵀ in doubles, for the dense kernels.</summary>
    private MatrixView<double> CopyBasis(Arena arena)
    {
        var basis = arena.Matrix<double>(reduced.Size, reduced.Size);
        for (int j = 0; j < reduced.Size; j++)
        {
            reduced.Basis[j].CopyTo(basis.Row(j).Cast<T>().First(reduced.Size));
        }

        return basis;
    }

    /// <summary>Writes P for so many rows from the first on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Project(int first, int count, Tile tile, MatrixView<double>? basis)
    {
        for (int i = 0; i < count && !isWide; i++)
        {
            centred.Read(rows[first + i], tile.Values.First(tile.ValueCount)[i..], tile.Stride);
        }

        if (basis is { } transposed)
        {
            deadline.ThrowIfDue();
            MatrixView<double> AsMatrix(Block<T> columns) => new(columns.Cast<double>(), reduced.Size, tile.Stride, tile.Stride);
            var features = AsMatrix(tile.Values + centred.TargetCount * tile.Stride);
            DenseProduct<double>.Multiply(AsMatrix(tile.Projections), ProductMode.Assign, transposed, features);
            return;
        }

        for (int j = 0; j < reduced.Size; j++)
        {
            if (j % TileRows == 0)
            {
                deadline.ThrowIfDue();
            }

            var projection = tile.Column(tile.Projections, j);
            T[] direction = reduced.Basis[j];
            if (isWide)
            {
                direction.AsSpan(first, count).CopyTo(projection);
                continue;
            }

            projection.Clear();
            for (int k = 0; k < direction.Length; k++)
            {
                Vectorized.AddScaled(projection, direction[k], tile.Column(tile.Values, centred.TargetCount + k));
            }
        }
    }

    /// <summary>Writes a and l for one penalty, as it solves L·u = P.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(int g, Tile tile)
    {
        var (multipliers, inversePivots) = factors[g];
        Array.Clear(tile.A);
        Array.Clear(tile.L);
        Array.Clear(tile.U);
        for (int j = 0; j < reduced.Size; j++)
        {
            var u = tile.Column(tile.U, j % 2);
            tile.Column(tile.Projections, j).CopyTo(u);
            Vectorized.AddScaled(u, 0 - multipliers[j], tile.Column(tile.U, 1 - j % 2));
            Vectorized.AddScaledSquares<T>(tile.L, inversePivots[j], u);
            for (int column = 0; column < centred.TargetCount; column++)
            {
                Vectorized.AddScaled(tile.Column(tile.A, column), solutions[g][column][j], u);
            }
        }
    }

    /// <summary>The same with u and the sums in registers, for two vectors of rows at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumInDoubles(int g, Tile tile)
    {
        var (multipliers, inversePivots) = factors[g];
        int lanes = Vector<double>.Count;
        for (int column = 0; column < centred.TargetCount; column++)
        {
            T[] solution = solutions[g][column];
            for (int i = 0; i < tile.Stride; i += 2 * lanes)
            {
                Vector<double> u0 = default, u1 = default, l0 = default, l1 = default, a0 = default, a1 = default;
                var projections = tile.Projections.Cast<double>() + i;
                for (int j = 0; j < solution.Length; j++, projections += tile.Stride)
                {
                    Vector<double> multiplier = new(-multipliers[j].Sum), inverse = new(inversePivots[j].Sum), share = new(solution[j].Sum);
                    u0 = Simd<double>.AddProduct(projections.VectorAt(0), multiplier, u0);
                    u1 = Simd<double>.AddProduct(projections.VectorAt(lanes), multiplier, u1);
                    l0 = Simd<double>.AddProduct(l0, inverse * u0, u0);
                    l1 = Simd<double>.AddProduct(l1, inverse * u1, u1);
                    a0 = Simd<double>.AddProduct(a0, share, u0);
                    a1 = Simd<double>.AddProduct(a1, share, u1);
                }

                Store(tile.L.AsSpan(i), l0, l1);
                Store(tile.Column(tile.A, column)[i..], a0, a1);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Store(Span<T> target, Vector<double> first, Vector<double> second)
        {
            var vectors = MemoryMarshal.Cast<T, Vector<double>>(target);
            vectors[0] = first;
            vectors[1] = second;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteResiduals(ReadOnlySpan<int> some, double penalty, int column, Tile tile)
    {
        Span<T> a = tile.Column(tile.A, column), y = tile.Column(tile.Values, column);
        T interceptLeverage = (isWide ? penalty / ((T)lift + penalty) : 1) / centred.Weight;
        for (int i = 0; i < some.Length; i++)
        {
            double weight = data.Weight(some[i]);
            double residual = isWide ? penalty * a[i].Sum / Math.Sqrt(weight) : (y[i] - a[i]).Sum;
            double slack = ((isWide ? penalty * tile.L[i] : 1 - weight * tile.L[i]) - weight * interceptLeverage).Sum;

            // What is left out is one copy of the row, and at most a weight of 1.
            double share = 1 / Math.Max(1, Math.Max(weight, data.SampleWeight(some[i])));
            tile.Residuals[i] = data.TargetUnit * residual / Math.Max(T.Epsilon, 1 - share + share * slack);
        }
    }

    /// <summary>One thread's workspace for a few rows. Each array holds columns of <see cref="Stride"/> values.</summary>
    private sealed class Tile(int stride, int targets, int features, int size, Arena arena)
    {
        public int Stride { get; } = stride;
        public int ValueCount { get; } = stride * (targets + features);
        public Block<T> Values { get; } = arena.Allocate<T>(stride * (targets + features) + MatrixBuffer<double>.Spare);
        public Block<T> Projections { get; } = arena.Allocate<T>(stride * size + MatrixBuffer<double>.Spare);
        public T[] U { get; } = new T[stride * 2];
        public T[] A { get; } = new T[stride * targets];
        public T[] L { get; } = new T[stride];
        public double[] Residuals { get; } = new double[stride];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Span<T> Column(T[] columns, int index) => columns.AsSpan(index * Stride, Stride);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Span<T> Column(Block<T> columns, int index) => (columns + index * Stride).First(Stride);
    }
}

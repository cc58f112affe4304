using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// A fold's A_SS factored, with true bounds on how much it can amplify round-off. Every choice of precision and every margin
/// rests on these.
/// <para>
/// Large pivots prove nothing: columns x_j = z_j − 2·z_(j−1) have large ones, and a condition number near 4^p. But the factor is
/// exact for A + E with ‖E‖ ≤ η, so the trace κ̂ of its inverse bounds ‖(A + E)⁻¹‖, and then ‖A⁻¹‖ ≤ κ̂ / (1 − η·κ̂). By
/// interlacing, that bound and <see cref="Leverage"/> hold for every subset of S too. docs/internals/search.md has the details.
/// </para>
/// </summary>
internal sealed class FoldFactor<T>
    where T : unmanaged, ILanes<T>
{
    // A first-order bound is believed while the perturbation times the condition is below this.
    private const double FirstOrder = 0.01;

    // η is this many round-offs for each feature, for each spread of displacement, and for a few steps that do not grow with S.
    private const int RoundOffsPerStep = 4, FixedSteps = 5;

    private readonly FoldEquations<T> fold;
    private readonly int[] slots;
    private readonly Deadline deadline;
    private readonly SemidefiniteCholesky<T> cholesky;

    /// <param name="fold">The fold's equations, for any target column.</param>
    /// <param name="slots">The slots of S.</param>
    /// <param name="deadline">When to give up.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FoldFactor(FoldEquations<T> fold, int[] slots, Deadline deadline)
    {
        this.fold = fold;
        this.slots = slots;
        this.deadline = deadline;
        cholesky = new(slots.Length);
        double displacement = 0;
        for (int i = 0; i < slots.Length; i++)
        {
            var row = cholesky.Row(i);
            for (int j = 0; j <= i; j++)
            {
                row[j] = fold.A(slots[i], slots[j]);
            }

            displacement = Math.Max(displacement, fold.Displacement(slots[i]));
            PenaltyRaise = Math.Max(PenaltyRaise, fold.PenaltyRaise(slots[i]));
            HeldOutSquares += fold.G(slots[i], slots[i]).Sum;
        }

        RoundOff = RoundOffOf(slots.Length, displacement);
        double trace = cholesky.Factor(deadline.ThrowIfDue) ? TraceOfInverseTimes(null) : double.PositiveInfinity;
        Condition = RoundOff * trace <= FirstOrder ? trace / (1 - FirstOrder) : double.PositiveInfinity;
    }

    /// <summary>η, which bounds the round-off in forming A, c and V and in eliminating, as a perturbation of them.</summary>
    public double RoundOff { get; }

    /// <summary>The greatest <see cref="FoldEquations{T}.PenaltyRaise"/>, which is one more perturbation of A.</summary>
    public double PenaltyRaise { get; }

    /// <summary>κ ≥ trace(A⁻¹) ≥ ‖A⁻¹‖; infinite if this precision cannot bound it.</summary>
    public double Condition { get; }

    /// <summary>trace(VᵀV).</summary>
    public double HeldOutSquares { get; }

    /// <summary>Whether a raised penalty could decide weights, so that these equations say little of the caller's.</summary>
    public bool PenaltyIsLost => !(PenaltyRaise * Condition <= FirstOrder);

    /// <summary>The <see cref="RoundOff"/> of so many features, whose greatest displacement is given.</summary>
    public static double RoundOffOf(int features, double displacement) =>
        RoundOffsPerStep * (features + FixedSteps + displacement) * T.Epsilon;

    /// <summary>The weights for one of this fold's target columns.</summary>
    public T[] Solve(FoldEquations<T> target)
    {
        var weights = new T[slots.Length];
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = target.C(slots[i]);
        }

        cholesky.Solve(weights);
        return weights;
    }

    /// <summary>ℓ² ≥ trace(A⁻¹·VᵀV): how far the held-out rows reach in the training rows' metric.</summary>
    public double Leverage() => Math.Abs(TraceOfInverseTimes(HeldOutGram())) + RoundOff * Condition * HeldOutSquares;

    /// <summary>A bound on ‖V·A⁻¹‖, the factor by which an error in the equations reaches the shortfalls.</summary>
    /// <param name="tight">Whether to compute the norm, which costs more than the factorisation did.</param>
    public double Sensitivity(bool tight)
    {
        if (!tight)
        {
            return Math.Sqrt(HeldOutSquares) * Condition;
        }

        double squares = cholesky.IsBlocked ? TraceInBlocks(inverses: 2, HeldOutGram()) : TraceOfTwoInversesTimes(HeldOutGram());
        return Math.Sqrt(Math.Abs(squares) + RoundOff * Condition * Condition * HeldOutSquares);
    }

    /// <summary>trace(A⁻¹·M·A⁻¹).</summary>
    private double TraceOfTwoInversesTimes(T[][] gram)
    {
        var column = new T[slots.Length];
        double squares = 0;
        for (int j = 0; j < column.Length; j++)
        {
            deadline.ThrowIfDue();
            Array.Clear(column);
            column[j] = 1;
            cholesky.Solve(column);
            squares += QuadraticForm(gram, column).Sum;
        }

        return squares;
    }

    /// <summary>The traces with one inverse or two, by matrix products: the sum of x·M·xᵀ over the rows x of Z, or of A⁻¹ = ZᵀZ.</summary>
    private double TraceInBlocks(int inverses, T[][]? lowerTriangle)
    {
        deadline.ThrowIfDue();
        using var arena = new Arena();
        int size = slots.Length;
        var x = cholesky.InverseFactor(arena);
        if (lowerTriangle is null)
        {
            return DenseRows<double>.SumOfSquares(x);
        }

        MatrixView<double> m = arena.Matrix<double>(size, size), product = arena.Matrix<double>(size, size);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                m[i, j] = m[j, i] = lowerTriangle[i][j].Sum;
            }
        }

        if (inverses == 2)
        {
            DenseProduct<double>.MultiplyTransposed(product, ProductMode.Assign, x, x);
            (x, product) = (product, x);
        }

        deadline.ThrowIfDue();
        DenseProduct<double>.Multiply(product, ProductMode.Assign, x, m);
        double trace = 0;
        for (int i = 0; i < size; i++)
        {
            trace += DenseRows<double>.Dot(product.Row(i), x.Row(i), size);
        }

        return trace;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T QuadraticForm(T[][] lowerTriangle, ReadOnlySpan<T> x)
    {
        T sum = 0;
        for (int i = 0; i < x.Length; i++)
        {
            T offDiagonal = Vectorized.Dot<T>(x[..i], lowerTriangle[i]);
            sum = T.AddProduct(sum, x[i], T.AddProduct(2 * offDiagonal, lowerTriangle[i][i], x[i]));
        }

        return sum;
    }

    /// <summary>trace(A⁻¹·M) for a symmetric M, or for the identity if it is null.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double TraceOfInverseTimes(T[][]? lowerTriangle)
    {
        if (cholesky.IsBlocked)
        {
            return TraceInBlocks(inverses: 1, lowerTriangle);
        }

        const int RowsBetweenLooks = 32;
        var buffer = new T[slots.Length];
        double trace = 0;
        for (int i = 0; i < buffer.Length; i++)
        {
            if (i >= RowsBetweenLooks)
            {
                deadline.ThrowIfDue();
            }

            var row = buffer.AsSpan(0, i + 1);
            cholesky.ReadInverseRow(i, row);
            T form = lowerTriangle is null ? Vectorized.Dot<T>(row, row) : QuadraticForm(lowerTriangle, row);
            trace += (form * cholesky.InversePivot(i)).Sum;
        }

        return trace;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T[][] HeldOutGram()
    {
        var gram = new T[slots.Length][];
        for (int i = 0; i < gram.Length; i++)
        {
            gram[i] = new T[i + 1];
            for (int j = 0; j <= i; j++)
            {
                gram[i][j] = fold.G(slots[i], slots[j]);
            }
        }

        return gram;
    }
}

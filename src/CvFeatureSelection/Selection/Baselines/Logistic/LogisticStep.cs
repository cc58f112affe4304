using System.Numerics;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// A Newton step of logistic regression, and the lower bound that comes with it.
/// <para>
/// The bound is the dual: for any α in [0, 1]ⁿ with Zᵀα = 0, the deviance is at least twice the sum of the binary entropies
/// of the α_i. With p_i = 1 / (1 + exp(m_i)), the step is the least-squares fit of √(p / (1 − p)) by the rows of Z, each times
/// √(p·(1 − p)). Its residual, times that root again, is such an α once it stays within [0, 1]. Rows far on the right side
/// are left out of the step and get α_i = 0, which is exact, and quick on data that are nearly separated.
/// </para>
/// </summary>
internal sealed class LogisticStep(Design design, Deadline deadline)
{
    /// <summary>A row with a margin above this has a loss below 1e-13.</summary>
    public const double FarMargin = 30;

    // An α that the step has cancelled to less than this share may be positive by round-off alone.
    private const double LeastShareLeft = 1e-9;

    // It stands for 0 in a logarithm, so that 0·log 0 is 0.
    private const double Tiny = 1e-300;

    // In the count of work, the overhead of a pass over a vector and the cost of a row's exponentials and logarithms.
    private const long WorkPerVector = 50;
    private const long WorkPerRow = 200;

    // The rows within reach, and for each √(p·(1 − p)), √(p / (1 − p)) and α. Only the first nearCount places are in use.
    private readonly int[] nearRows = new int[design.RowCount];
    private readonly double[] rootWeights = new double[design.RowCount];
    private readonly double[] rootOdds = Dense.Padded(design.RowCount);
    private readonly double[] alpha = Dense.Padded(design.RowCount);
    private int nearCount;

    /// <summary>The orthogonalised columns of the latest <see cref="Factor"/>. Their keys are their positions.</summary>
    public GramSchmidt Basis { get; } = new();

    /// <summary>A count of arithmetic operations so far, to limit a search without a clock.</summary>
    public long Work { get; private set; }

    /// <summary>Orthogonalises the columns over the rows whose margin is below the reach, each times the root of its weight.</summary>
    /// <exception cref="OperationCanceledException">The deadline is due.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(int[] columns, LogisticMargins margins, double reach, bool weighted = true)
    {
        WeighNearRows(margins.Values, reach);
        if (!weighted)
        {
            rootWeights.AsSpan(0, nearCount).Fill(1);
        }

        Basis.Reset(nearCount);
        for (int k = 0; k < columns.Length; k++)
        {
            // The fit of the intercept alone is the least answer, and is never stopped.
            if (k > 0)
            {
                deadline.ThrowIfDue(k, (nearCount + 1L) * k);
            }

            var next = Basis.Next();
            double[] column = design.Columns[columns[k]];
            for (int i = 0; i < next.Length; i++)
            {
                next[i] = rootWeights[i] * column[nearRows[i]];
            }

            Basis.Add(k, design.Noise(columns[k]));
        }

        long workPerColumn = (nearCount + WorkPerVector) * Basis.Rank + margins.PaddedCount;
        Work += columns.Length * workPerColumn + WorkPerRow * nearCount;
    }

    /// <summary>Writes the Newton step for the columns of the latest <see cref="Factor"/>.</summary>
    /// <returns>The fall in deviance that the step promises, and the dual bound if the step gives one.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double Decrement, double? DualBound) Solve(double[][] z, double[] move)
    {
        var residual = Basis.Next();
        rootOdds.AsSpan(0, nearCount).CopyTo(residual);
        double[] multiples = Basis.Project();
        double decrement = 0;
        for (int k = 0; k < multiples.Length; k++)
        {
            decrement += multiples[k] * multiples[k] * Basis.Squares(k);
        }

        Basis.BackSubstitute(multiples);
        Array.Clear(move);
        for (int k = 0; k < multiples.Length; k++)
        {
            move[Basis.Key(k)] = multiples[k];
        }

        return (decrement, DualBound(z, residual));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighNearRows(ReadOnlySpan<double> margins, double reach)
    {
        nearCount = 0;
        for (int i = 0; i < margins.Length; i++)
        {
            // A far row is written too, and then overwritten, which saves a branch that could not be predicted.
            // Any weights give a valid dual; capping the odds of a gross outlier keeps its residual in scale.
            nearRows[nearCount] = i;
            rootOdds[nearCount] = Math.Clamp(margins[i], -FarMargin, FarMargin);
            nearCount += margins[i] < reach ? 1 : 0;
        }

        foreach (ref var lanes in Dense.InVectors(rootOdds, nearCount))
        {
            lanes = Vector.Exp(-0.5 * lanes);
        }

        for (int i = 0; i < nearCount; i++)
        {
            rootWeights[i] = rootOdds[i] / (1 + rootOdds[i] * rootOdds[i]);
        }
    }

    /// <summary>Turns the residual into α, and returns its bound if it is feasible.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double? DualBound(double[][] z, ReadOnlySpan<double> residual)
    {
        for (int i = 0; i < residual.Length; i++)
        {
            bool clearlyPositive = residual[i] >= LeastShareLeft * rootOdds[i];
            alpha[i] = residual[i] * rootWeights[i];
            if (!clearlyPositive || alpha[i] > 1)
            {
                return null;
            }
        }

        bool isFeasible = Basis.Rank == z.Length || Balances(z);
        return isFeasible ? 2 * Entropy() : null;
    }

    /// <summary>Checks Zᵀα = 0 where columns were dependent under the rows' weights, as they need not be without them.</summary>
    private bool Balances(double[][] z)
    {
        foreach (double[] column in z)
        {
            double sum = 0;
            double size = 0;
            for (int i = 0; i < nearCount; i++)
            {
                double term = alpha[i] * column[nearRows[i]];
                sum += term;
                size += Math.Abs(term);
            }

            if (Math.Abs(sum) > 2 * GramSchmidt.MostNoise * size)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The sum of the binary entropies of the α_i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Entropy()
    {
        static Vector<double> XLogX(Vector<double> x) => x * Vector.Log(Vector.MaxNative(x, Vector.Create(Tiny)));

        alpha.AsSpan(nearCount).Clear();
        var sum = Vector<double>.Zero;
        foreach (var lanes in Dense.InVectors(alpha, nearCount))
        {
            sum -= XLogX(lanes) + XLogX(Vector<double>.One - lanes);
        }

        return Vector.Sum(sum);
    }
}

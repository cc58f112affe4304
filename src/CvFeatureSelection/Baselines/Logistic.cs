using System.Runtime.CompilerServices;
using CvFeatureSelection.Data;

namespace CvFeatureSelection.Baselines;

/// <summary>
/// Minimises the deviance 2·Σ log(1 + exp(−m_i)) of the margins m = Z·v on some columns, by Newton's method. One instance
/// serves one thread.
/// <para>
/// An iterate only bounds the least deviance from above. The bound from below is the dual: for any α in [0, 1]ⁿ with
/// Zᵀα = 0, the deviance is at least twice the sum of the binary entropies of the α_i. A Newton step is a weighted
/// least-squares fit, whose residual is such an α once it stays within [0, 1]. Rows far on the right side are left out
/// of the step and get α_i = 0, which is exact, and quick on data that are nearly separated.
/// </para>
/// </summary>
internal sealed class Logistic(Design design, Deadline deadline)
{
    private const int MostSteps = 200, MostHalvings = 50;

    // A row with a margin above FarMargin has a loss below 1e-13.
    private const double FarMargin = 30, Precise = 1e-11, Rough = 0.1;

    private readonly GramSchmidt basis = new();
    private readonly int[] near = new int[design.RowCount];
    private readonly double[] margins = new double[design.RowCount], rise = new double[design.RowCount];
    private readonly double[] roots = new double[design.RowCount], odds = new double[design.RowCount];
    private int nearCount;

    /// <summary>A count of arithmetic operations so far, to limit a search without a clock.</summary>
    public long Work { get; private set; }

    /// <param name="columns">The columns, from the intercept.</param>
    /// <param name="start">Weights to start from.</param>
    /// <param name="needed">If the least deviance is above this, a rough value will do.</param>
    /// <param name="useless">If the least deviance is above this, a proof of that will do.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LogisticFit Fit(int[] columns, double[] start, double needed, double useless)
    {
        double[][] z = Array.ConvertAll(columns, j => design.Columns[j]);
        double[] v = [.. start], move = new double[v.Length];
        double deviance = Begin(z, v), bound = 0;
        for (int step = 0; step < MostSteps; step++)
        {
            // Weights that separate the classes can be scaled up until nothing is left of the deviance.
            if (margins.Min() > 1e-6)
            {
                return new(columns, v, 0, 0, true);
            }

            Factor(columns, FarMargin);
            var (decrement, dual) = Direction(move);
            bound = Math.Max(bound, dual);
            bool converged = dual >= 0 && decrement <= Precise;
            if (converged || bound > useless || (bound > needed && deviance - bound < Rough && deviance < useless))
            {
                return new(columns, v, deviance, Math.Min(bound, deviance), converged);
            }

            Dense.Combine(z, move, rise);
            double length = StepLength(ref deviance);
            Dense.AddScaled(v, length, move);
            Dense.AddScaled(margins, length, rise);
            if (length == 0 || deadline.IsDue)
            {
                break;
            }
        }

        return new(columns, v, deviance, Math.Min(bound, deviance), false);
    }

    /// <summary>
    /// For each column of the latest fit, by its quadratic model: how much the deviance rises without that column (the
    /// Wald statistic), and the weights then.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (double[] Rises, Func<int, double[]> Without) Removals(LogisticFit fit)
    {
        // The inverse Hessian is Σ u_k·u_kᵀ / ‖q_k‖², where u_k is column k of R⁻¹.
        int rank = basis.Rank;
        double[][] inverse = Dense.Matrix(rank, rank);
        double[] u = new double[rank], rises = new double[fit.V.Length];
        int[] keys = [.. Enumerable.Range(0, rank).Select(basis.Key)];
        for (int k = 0; k < rank; k++)
        {
            Array.Clear(u);
            u[k] = 1;
            basis.BackSubstitute(u.AsSpan(0, k + 1));
            for (int l = 0; l <= k; l++)
            {
                Dense.AddScaled(inverse[l].AsSpan(0, k + 1), u[l] / basis.Squares(k), u);
            }
        }

        for (int k = 0; k < rank; k++)
        {
            rises[keys[k]] = fit.V[keys[k]] * fit.V[keys[k]] / inverse[k][k];
        }

        return (rises, Without);

        double[] Without(int position)
        {
            double[] v = [.. fit.V];
            int k = Array.IndexOf(keys, position);
            for (int l = 0; k >= 0 && l < rank; l++)
            {
                v[keys[l]] -= fit.V[position] * inverse[k][l] / inverse[k][k];
            }

            return v;
        }
    }

    /// <summary>Whether some of the latest fit's weights are held only by rows that they have pushed out of reach.</summary>
    public bool IsUnbounded(LogisticFit fit)
    {
        Factor(fit.Columns, double.PositiveInfinity, weighted: false);
        int rank = basis.Rank;
        Factor(fit.Columns, FarMargin - 10, weighted: false);
        return fit.Deviance == 0 || basis.Rank < rank;
    }

    /// <summary>Scales separating weights so that the closest row is far away.</summary>
    public double[] Saturate(LogisticFit fit)
    {
        double factor = FarMargin / margins.Min();
        return fit.Deviance == 0 ? Array.ConvertAll(fit.V, weight => factor * weight) : fit.V;
    }

    /// <summary>Sets the margins. A start taken from a richer model is often overconfident, so it is shrunk while that helps.</summary>
    private double Begin(double[][] z, double[] v)
    {
        Array.Clear(margins);
        Dense.Combine(z, v, rise);
        double length = 1, deviance = Deviance(1);
        for (double next; (next = Deviance(length / 2)) < deviance * (1 - 1e-6); length /= 2)
        {
            deviance = next;
        }

        if (!(deviance < 2 * Math.Log(2) * margins.Length))
        {
            Array.Clear(v);
            return 2 * Math.Log(2) * margins.Length;
        }

        Dense.AddScaled(margins, length, rise);
        Dense.AddScaled(v, length - 1, v);
        return deviance;
    }

    /// <summary>Orthogonalises the columns over the rows within reach, each row times the root of its weight α·(1 − α).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Factor(int[] columns, double reach, bool weighted = true)
    {
        nearCount = 0;
        for (int i = 0; i < margins.Length; i++)
        {
            if (margins[i] < reach)
            {
                // Any weights give a valid dual; capping the odds of a gross outlier keeps its residual in scale.
                double root = odds[nearCount] = Math.Exp(-Math.Max(margins[i], -FarMargin) / 2);
                roots[nearCount] = weighted ? root / (1 + root * root) : 1;
                near[nearCount++] = i;
            }
        }

        basis.Reset(nearCount);
        for (int k = 0; k < columns.Length; k++)
        {
            var next = basis.Next();
            double[] column = design.Columns[columns[k]];
            for (int i = 0; i < next.Length; i++)
            {
                next[i] = roots[i] * column[near[i]];
            }

            basis.Add(k, design.Noise(columns[k]));
        }

        Work += (long)columns.Length * ((nearCount + 50L) * basis.Rank + margins.Length) + 200L * nearCount;
    }

    /// <summary>Writes the Newton step. Returns the fall in deviance that it promises, and the dual bound, or −1 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Decrement, double Dual) Direction(double[] move)
    {
        var residual = basis.Next();
        odds.AsSpan(0, nearCount).CopyTo(residual);
        double[] multiples = basis.Project();
        double decrement = 0, entropy = 0;
        for (int k = 0; k < multiples.Length; k++)
        {
            decrement += multiples[k] * multiples[k] * basis.Squares(k);
        }

        basis.BackSubstitute(multiples);
        Array.Clear(move);
        for (int k = 0; k < multiples.Length; k++)
        {
            move[basis.Key(k)] = multiples[k];
        }

        for (int i = 0; i < residual.Length; i++)
        {
            if ((residual[i] *= roots[i]) is not (>= 0 and <= 1))
            {
                return (decrement, -1);
            }
        }

        foreach (double alpha in residual)
        {
            entropy -= alpha is 0 or 1 ? 0 : alpha * Math.Log(alpha) + (1 - alpha) * Math.Log(1 - alpha);
        }

        return (decrement, 2 * entropy);
    }

    /// <summary>Halves the step until the deviance falls, up to round-off. Returns 0 if it never does.</summary>
    private double StepLength(ref double deviance)
    {
        for (int halvings = 0; halvings < MostHalvings; halvings++)
        {
            double length = Math.ScaleB(1, -halvings), next = Deviance(length);
            if (next <= deviance + 1e-12 * (1 + deviance))
            {
                deviance = next;
                return length;
            }
        }

        return 0;
    }

    /// <summary>The deviance after a step of this length. Multiplying the likelihoods saves most of the logarithms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Deviance(double length)
    {
        double sum = 0, product = 1;
        for (int i = 0; i < margins.Length; i++)
        {
            double margin = margins[i] + length * rise[i];
            if (!(margin > 37))
            {
                sum += margin < 0 ? -margin : 0;
                product *= 1 + Math.Exp(-Math.Abs(margin));
                (sum, product) = product > 1e300 ? (sum + Math.Log(product), 1) : (sum, product);
            }
        }

        return 2 * (sum + Math.Log(product));
    }
}

/// <summary>A logistic fit. The least deviance on its columns lies from <see cref="Bound"/> to <see cref="Deviance"/>.</summary>
/// <param name="Columns">The columns, from the intercept.</param>
/// <param name="V">Their weights.</param>
/// <param name="Deviance">The deviance of these weights; 0 if they separate the classes.</param>
/// <param name="Bound">A proven lower bound.</param>
/// <param name="Converged">Whether the two agree up to round-off.</param>
internal sealed record LogisticFit(int[] Columns, double[] V, double Deviance, double Bound, bool Converged);

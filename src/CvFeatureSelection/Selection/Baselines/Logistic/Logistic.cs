using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CvFeatureSelection;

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

    // A row with a margin above FarMargin has a loss below 1e-13. The places that fill up the last vector have none at all.
    private const double FarMargin = 30, Padding = 100;

    // The fall in deviance that may be left when a fit has converged, and when it is good enough to branch on.
    private const double Precise = 1e-11, Rough = 1;

    private readonly GramSchmidt basis = new();
    private readonly int[] near = new int[design.RowCount];
    private readonly double[] margins = Padded(design.RowCount), rise = Padded(design.RowCount);

    // For each row within reach: the roots of its weight α·(1 − α) and of its odds α / (1 − α).
    private readonly double[] roots = new double[design.RowCount], odds = Padded(design.RowCount);
    private int nearCount;

    /// <summary>A count of arithmetic operations so far, to limit a search without a clock.</summary>
    public long Work { get; private set; }

    /// <summary>The reach of the first steps, which most often settle the matter: the rows beyond it lose less than 1 in all.</summary>
    private double NearMargin => 1 + Math.Log(design.RowCount);

    /// <param name="columns">The columns, from the intercept.</param>
    /// <param name="start">Weights to start from.</param>
    /// <param name="needed">If the least deviance is above this, a rough value will do.</param>
    /// <param name="useless">If the least deviance is above this, a proof of that will do.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LogisticFit Fit(int[] columns, double[] start, double needed, double useless)
    {
        double[][] z = Array.ConvertAll(columns, j => design.Columns[j]);
        double[] v = [.. start], move = new double[v.Length];
        double deviance = Begin(z, v), bound = 0, reach = NearMargin;
        for (int step = 0; step < MostSteps; step++)
        {
            // Weights that separate the classes can be scaled up until nothing is left of the deviance.
            if (Array.TrueForAll(margins, margin => margin > 1e-6))
            {
                return new(columns, v, 0, 0, true);
            }

            Factor(columns, reach);
            var (decrement, dual) = Direction(z, move);
            bound = Math.Max(bound, dual);
            bool converged = reach == FarMargin && dual >= 0 && decrement <= Precise;
            if (converged || bound > useless || (bound > needed && deviance - bound < Rough && deviance < useless))
            {
                return new(columns, v, deviance, Math.Min(bound, deviance), converged);
            }

            Dense.Combine(z, move, rise.AsSpan(0, design.RowCount));
            double length = StepLength(ref deviance);
            Dense.AddScaled(v, length, move);
            Dense.AddScaled(margins, length, rise);
            if ((length == 0 && reach == FarMargin) || deadline.IsDue)
            {
                break;
            }

            reach = decrement < 1e-3 || length < 0.01 ? FarMargin : reach;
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
        // Weights that only just separate the classes still show which columns matter.
        if (fit.Deviance == 0)
        {
            Factor(fit.Columns, NearMargin);
        }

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
        double factor = FarMargin / margins.Take(design.RowCount).Min();
        return fit.Deviance == 0 ? Array.ConvertAll(fit.V, weight => factor * weight) : fit.V;
    }

    /// <summary>Sets the margins. A start taken from a richer model is often overconfident, so it is shrunk while that helps.</summary>
    private double Begin(double[][] z, double[] v)
    {
        int n = design.RowCount;
        margins.AsSpan(0, n).Clear();
        margins.AsSpan(n).Fill(Padding);
        Dense.Combine(z, v, rise.AsSpan(0, n));
        double length = 1, deviance = Deviance(1);
        for (double next; (next = Deviance(length / 2)) < deviance * (1 - 1e-6); length /= 2)
        {
            deviance = next;
        }

        if (!(deviance < 2 * Math.Log(2) * n))
        {
            Array.Clear(v);
            return 2 * Math.Log(2) * n;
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
        for (int i = 0; i < near.Length; i++)
        {
            // Any weights give a valid dual; capping the odds of a gross outlier keeps its residual in scale.
            (near[nearCount], odds[nearCount]) = (i, Math.Clamp(margins[i], -FarMargin, FarMargin));
            nearCount += margins[i] < reach ? 1 : 0;
        }

        foreach (ref var lanes in MemoryMarshal.Cast<double, Vector<double>>(odds.AsSpan())[..(nearCount / Vector<double>.Count + 1)])
        {
            lanes = Vector.Exp(-0.5 * lanes);
        }

        for (int i = 0; i < nearCount; i++)
        {
            roots[i] = weighted ? odds[i] / (1 + odds[i] * odds[i]) : 1;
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

    /// <summary>Writes the Newton step. Returns the fall in deviance that it promises, and the dual bound or else −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Decrement, double Dual) Direction(double[][] z, double[] move)
    {
        var residual = basis.Next();
        odds.AsSpan(0, nearCount).CopyTo(residual);
        double[] multiples = basis.Project();
        double decrement = 0;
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
            // An α that the step has all but cancelled may be positive by round-off alone.
            if (!(residual[i] >= 1e-9 * odds[i] && (residual[i] *= roots[i]) <= 1))
            {
                return (decrement, -1);
            }
        }

        return (decrement, basis.Rank == z.Length || Balances(z, residual) ? 2 * Entropy(residual) : -1);
    }

    /// <summary>Checks Zᵀα = 0 where columns were dependent under the rows' weights, as they need not be without them.</summary>
    private bool Balances(double[][] z, ReadOnlySpan<double> alpha)
    {
        foreach (double[] column in z)
        {
            double sum = 0, size = 0;
            for (int i = 0; i < alpha.Length; i++)
            {
                (sum, size) = (sum + alpha[i] * column[near[i]], size + Math.Abs(alpha[i] * column[near[i]]));
            }

            if (Math.Abs(sum) > 2 * GramSchmidt.MostNoise * size)
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Entropy(ReadOnlySpan<double> alpha)
    {
        static Vector<double> Term(Vector<double> a) => a * Vector.Log(Vector.MaxNative(a, new(1e-300)));
        Span<double> lanes = stackalloc double[Vector<double>.Count];
        Vector<double> sum = default;
        for (int i = 0; i < alpha.Length; i += lanes.Length)
        {
            lanes.Clear();
            alpha[i..Math.Min(alpha.Length, i + lanes.Length)].CopyTo(lanes);
            sum -= Term(new(lanes)) + Term(Vector<double>.One - new Vector<double>(lanes));
        }

        return Vector.Sum(sum);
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
        var from = MemoryMarshal.Cast<double, Vector<double>>(margins);
        var by = MemoryMarshal.Cast<double, Vector<double>>(rise);
        Vector<double> sum = default, product = Vector<double>.One;
        for (int i = 0; i < from.Length; i++)
        {
            var margin = from[i] + length * by[i];
            sum -= Vector.Min(margin, default);
            product *= Vector<double>.One + Vector.Exp(-Vector.MinNative(Vector.Abs(margin), new(Padding)));
            if (i % 1000 == 999)
            {
                (sum, product) = (sum + Vector.Log(product), Vector<double>.One);
            }
        }

        return 2 * Vector.Sum(sum + Vector.Log(product));
    }

    private static double[] Padded(int length) => new double[(length / Vector<double>.Count + 1) * Vector<double>.Count];
}

/// <summary>A logistic fit. The least deviance on its columns lies from <see cref="Bound"/> to <see cref="Deviance"/>.</summary>
/// <param name="Columns">The columns, from the intercept.</param>
/// <param name="V">Their weights.</param>
/// <param name="Deviance">The deviance of these weights; 0 if they separate the classes.</param>
/// <param name="Bound">A proven lower bound.</param>
/// <param name="Converged">Whether the two agree up to round-off.</param>
internal sealed record LogisticFit(int[] Columns, double[] V, double Deviance, double Bound, bool Converged);

using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>What a node's relaxation says of one open feature, summed over the folds.</summary>
internal struct Probe
{
    /// <summary>How much the bound rises if the feature is taken in.</summary>
    public double In;

    /// <summary>How much it rises if the feature is left out.</summary>
    public double Out;

    /// <summary>The training fit that the feature would add on its own.</summary>
    public double Stake;
}

/// <summary>
/// Bounds the loss of a batch of folds from below, over every completion of a node.
/// <para>
/// With g = A·w − c, a completion has w_j = 0 or g_j = 0 in every slot, so adding 2·Σ λ_j·w_j·g_j does not change its
/// loss, whatever λ is. Minimised over all w, the sum is a lower bound: e − qᵀH⁻¹q, provided that H is positive definite.
/// Equal multipliers give the ball bound; one for each feature gives a far tighter one at the same cost.
/// </para>
/// <code>
/// squared:  H = VᵀV + ΛA + AΛ    q = Vᵀr + Λc      e = rᵀr
/// hinge:    H = ΛA + AΛ          q = Vᵀα/2 + Λc    e = αᵀr    for any α in [0, 1]ⁿ
/// </code>
/// Since any multipliers are valid, a node inherits its parent's and improves them by one step.
/// </summary>
internal sealed class Relaxation<T>(Arena arena, int slots, int rows)
    where T : unmanaged, ILanes<T>
{
    /// <summary>With equal multipliers H is always positive definite, and these suit the whole tree.</summary>
    public const double FirstMultiplier = 0.5;

    // A step in λ is this share of Newton's, and may use up this share of H in any direction.
    private const double Damping = 0.5, Reach = 0.35, JointReach = 0.2, LargestMultiplier = 1e3;

    private readonly Ldl<T> ldl = new(arena, slots);
    private readonly Block<T> w = arena.Allocate<T>(slots), u = arena.Allocate<T>(slots + 1), s = arena.Allocate<T>(rows);
    private readonly Block<T> units = arena.Allocate<T>(4 * (slots + 1)), columns = arena.Allocate<T>(4 * (slots + 1));
    private T valid;

    /// <summary>Each fold's bound for a node with m open features, or −∞ where the factorisation is in doubt.</summary>
    [MethodImpl(AggressiveOptimization)]
    public T Bound(in FoldBatch<T> fold, int m, T roundOff)
    {
        ldl.Size = m;
        for (int attempt = 0; !Factor(fold) && attempt < 2; attempt++)
        {
            T share = attempt == 0 ? 0.25 : 0;
            for (nint j = 1; j <= m; j++)
            {
                T nearer = T.AddProduct(fold.SafeLambda[j], share, fold.Lambda[j] - fold.SafeLambda[j]);
                fold.Lambda[j] = T.IfGreater(valid, default, fold.Lambda[j], nearer);
            }
        }

        T size = default;
        for (nint j = 1; j <= m; j++)
        {
            T lambda = fold.SafeLambda[j] = T.IfGreater(valid, default, fold.Lambda[j], FirstMultiplier);
            size = T.Max(size, T.Max(lambda, default(T) - lambda));
        }

        if (rows > 0)
        {
            ImproveAlpha(fold);
        }

        T e = rows > 0 ? fold.V[rows] : fold.G[0];
        return T.IfGreater(valid, default, e - ldl.SquaredNorm(ldl[m]) - roundOff * size, double.NegativeInfinity);
    }

    /// <summary>
    /// Follows <see cref="Bound"/>. Forcing w_j = 0 raises the minimum by w_j² / (H⁻¹)_jj, and forcing g_j = 0 by
    /// g_j² / (A·H⁻¹·A)_jj. The same sums give the derivatives of bound + μ·log det H, so this also proposes the
    /// children's λ: a Newton step for each multiplier alone, and one for all together, which correlated features need.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Probe(in FoldBatch<T> fold, T mu, Span<Probe> probes)
    {
        nint m = ldl.Size, stride = ldl.Stride;
        Block<T> q = ldl[m], inverses = ldl.Inverses, joint = u;
        T jointSlope = default, jointNorm = default, valid = this.valid;
        Kernels<T>.Clear(joint, m);
        for (nint j = 0; j < m; j++)
        {
            if (j % 4 == 0)
            {
                SolveFour(fold, j);
            }

            // With z = L⁻¹e_j and y = L⁻¹A_j: zz = (H⁻¹)_jj, zy = (H⁻¹A)_jj and yy = (A·H⁻¹·A)_jj.
            Block<T> z = units + (j & 3) * stride, y = columns + (j & 3) * stride, a = fold.A + Kernels<T>.Row(j + 1);
            T zz = default, zy = default, yy = default, wj = default, gj = default(T) - a[0];
            for (nint t = 0; t < m; t++)
            {
                T zt = z[t] * inverses[t], yt = y[t] * inverses[t];
                zz = T.AddProduct(zz, zt, z[t]);
                zy = T.AddProduct(zy, zt, y[t]);
                yy = T.AddProduct(yy, yt, y[t]);
                wj = T.AddProduct(wj, zt, q[t]);
                gj = T.AddProduct(gj, yt, q[t]);
            }

            for (nint t = 0; t < m; t++)
            {
                joint[t] = T.AddProduct(T.AddProduct(joint[t], gj, z[t]), wj, y[t]);
            }

            ref var probe = ref probes[(int)j];
            probe.Out += (wj * wj / zz).Sum;
            probe.In += (gj * gj / yy).Sum;
            probe.Stake += (a[0] * a[0] / a[j + 1]).Sum;

            T slope = wj * gj + mu * zy, root = T.Sqrt(zz * yy);
            T curvature = gj * gj * zz + wj * (2 * gj * zy + wj * yy) + mu * (zy * zy + zz * yy);
            T step = T.Max(Damping * slope / curvature, -Reach / (root + zy));
            w[j] = T.Min(step, Reach / T.Max(root - zy, 0.1 * root));
            jointSlope += slope;
            jointNorm += zy * zy;
        }

        T jointStep = T.Max(Damping * jointSlope / (ldl.SquaredNorm(joint) + 2 * mu * jointNorm), -JointReach / T.Sqrt(jointNorm));
        for (nint j = 1; j <= m; j++)
        {
            T next = fold.SafeLambda[j] + w[j - 1] + jointStep;
            fold.Lambda[j] = T.IfGreater(valid * (LargestMultiplier * LargestMultiplier), next * next, next, fold.SafeLambda[j]);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private bool Factor(in FoldBatch<T> fold)
    {
        nint m = ldl.Size, stride = ldl.Stride;
        Block<T> lambda = fold.Lambda + 1, q = ldl[m], h = ldl[0];
        for (nint i = 0; i < m; i++, h += stride)
        {
            var a = fold.A + Kernels<T>.Row(i + 1) + 1;
            T own = lambda[i];
            if (rows > 0)
            {
                q[i] = T.AddProduct(0.5 * fold.V[(i + 1) * fold.Stride + rows], own, a[-1]);
                for (nint j = 0; j <= i; j++)
                {
                    h[j] = (own + lambda[j]) * a[j];
                }
            }
            else
            {
                var g = fold.G + Kernels<T>.Row(i + 1) + 1;
                q[i] = T.AddProduct(g[-1], own, a[-1]);
                for (nint j = 0; j <= i; j++)
                {
                    h[j] = T.AddProduct(g[j], own + lambda[j], a[j]);
                }
            }
        }

        valid = ldl.Factor();
        return valid.Sum == T.Count;
    }

    /// <summary>Writes L⁻¹e_j and L⁻¹A_j for four features from the given one on.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SolveFour(in FoldBatch<T> fold, nint first)
    {
        nint m = ldl.Size, stride = ldl.Stride;
        for (nint r = 0; r < 4; r++)
        {
            // Past the last feature, repeating it is cheaper than a narrower kernel.
            nint j = Math.Min(first + r, m - 1);
            Block<T> z = units + r * stride, y = columns + r * stride, a = fold.A + Kernels<T>.Row(j + 1) + 1;
            for (nint t = 0; t <= j; t++)
            {
                z[t] = default;
                y[t] = a[t];
            }

            z[j] = 1;
            for (nint t = j + 1; t < m; t++)
            {
                a += t + 1;
                z[t] = default;
                y[t] = a[j];
            }
        }

        ldl.Forward(units, 4, first);
        ldl.Forward(columns, 4);
    }

    /// <summary>
    /// One projected gradient step on α, with an exact line search. The bound is a concave quadratic in α whose gradient
    /// is the shortfalls at the minimiser w. The curvature met on the way sets the next step's length.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void ImproveAlpha(in FoldBatch<T> fold)
    {
        nint m = ldl.Size, n = rows, stride = fold.Stride;
        Block<T> d = s, alpha = fold.Alpha, u = this.u, change = w;
        ldl.Solve(w);
        Kernels<T>.Subtract(s, fold.V, w[0], fold.V + stride, n);
        Kernels<T>.SubtractColumns(s, w + 1, fold.V + 2 * stride, stride, m - 1, n);
        T length = fold.Lambda[0], slope = default, norm = default, one = 1;
        for (nint i = 0; i < n; i++)
        {
            T shortfall = d[i], move = d[i] = T.Min(one, T.Max(default, T.AddProduct(alpha[i], length, shortfall))) - alpha[i];
            slope = T.AddProduct(slope, move, shortfall);
            norm = T.AddProduct(norm, move, move);
        }

        // u = −Vᵀd, so L⁻¹q changes by −L⁻¹u/2.
        Kernels<T>.Clear(u, m + 1);
        Kernels<T>.SubtractDots(u, 1, d, fold.V, stride, m + 1, n);
        for (nint j = 0; j < m; j++)
        {
            change[j] = 0.5 * u[j + 1];
        }

        ldl.Forward(change, 1);
        T curvature = 2 * ldl.SquaredNorm(change);
        T theta = T.IfGreater(slope, default, T.IfGreater(curvature, slope, slope / curvature, one), default);
        fold.Lambda[0] = T.IfGreater(curvature, 1e-3 * norm, norm / curvature, length);
        Kernels<T>.Subtract(alpha, alpha, default(T) - theta, d, n);
        Kernels<T>.Subtract(ldl[m], ldl[m], theta, change, m);
        for (nint j = 0; j <= m; j++)
        {
            fold.V[j * stride + n] = T.SubtractProduct(fold.V[j * stride + n], theta, u[j]);
        }
    }
}

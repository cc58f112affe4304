using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>What a node's relaxation says of one open feature, summed over the regressions.</summary>
internal struct Probe
{
    /// <summary>How much the bound rises if the feature is taken in.</summary>
    public double In;

    /// <summary>How much it rises if the feature is left out.</summary>
    public double Out;

    /// <summary>The training fit that the feature would add on its own.</summary>
    public double Fit;
}

/// <summary>
/// Bounds the loss of a batch of regressions from below, each on its own, over every completion of a node.
/// <para>
/// With g = A·w − c, a completion has w_j = 0 or g_j = 0 in every slot, so adding 2·Σ λ_j·w_j·g_j does not change its
/// loss, whatever λ is. Minimised over all w, the sum is a lower bound: e − qᵀH⁻¹q, provided that H is positive definite.
/// Equal multipliers give the ball bound; one for each feature gives a far tighter one at the same cost.
/// </para>
/// <code>
/// squared:           H = VᵀV + ΛA + AΛ    q = Vᵀr + Λc      e = rᵀr
/// piecewise linear:  H = ΛA + AΛ          q = Vᵀα/2 + Λc    e = αᵀr    for any slopes α that the loss has
/// </code>
/// Since any multipliers are valid, a node inherits its parent's and improves them by one step. H has no row for the target,
/// so its index j is slot j + 1.
/// </summary>
/// <param name="arena">The memory.</param>
/// <param name="shape">The shape of the root's batches.</param>
/// <param name="largestMultiplier">The greatest |λ_j|, and the longest step of α, that are worth trying.</param>
internal sealed class Relaxation<T>(Arena arena, BatchShape shape, double largestMultiplier)
    where T : unmanaged, ILanes<T>
{
    /// <summary>With equal multipliers H is always positive definite, and these suit the whole tree.</summary>
    public const double FirstMultiplier = 0.5;

    // A step in λ is this share of Newton's, and may use up this share of H in any direction.
    private const double Damping = 0.5, Reach = 0.35, JointReach = 0.2;

    // Raising a multiplier is taken to use up H at least this share as fast as it could at worst.
    private const double LeastWear = 0.1;

    // Multipliers that fail are first pulled back to this share of their step, and then all the way.
    private const double RetryShare = 0.25;

    // The probes solve for this many features at a time.
    private const int Together = CholeskyInLanes<T>.Together;

    private readonly CholeskyInLanes<T> ldl = new(arena, shape.Slots);
    private readonly Block<T> w = arena.Allocate<T>(shape.Slots), steps = arena.Allocate<T>(shape.Slots);
    private readonly Block<T> joint = arena.Allocate<T>(shape.Slots), pull = arena.Allocate<T>(shape.Slots);
    private readonly Block<T> direction = arena.Allocate<T>(shape.Rows);
    private readonly Block<T> units = arena.Allocate<T>(Together * (shape.Slots + 1));
    private readonly Block<T> columns = arena.Allocate<T>(Together * (shape.Slots + 1));

    // 1 in the lanes whose H is positive definite, and 0 in the others.
    private T valid;

    /// <summary>Each lane's bound for a node with m open features, or −∞ where the factorisation is in doubt.</summary>
    [MethodImpl(AggressiveOptimization)]
    public T Bound(in FoldBatch<T> fold, int m, T marginPerMultiplier)
    {
        ldl.Size = m;
        if (!Factor(fold))
        {
            PullBack(fold, RetryShare);
            if (!Factor(fold))
            {
                PullBack(fold, 0);
                Factor(fold);
            }
        }

        T largest = default;
        for (nint slot = 1; slot <= m; slot++)
        {
            T lambda = T.IfGreater(valid, default, fold.Lambda[slot], FirstMultiplier);
            fold.SafeLambda[slot] = lambda;
            largest = T.Max(largest, T.Max(lambda, default(T) - lambda));
        }

        if (!fold.IsQuadratic)
        {
            ImproveAlpha(fold);
        }

        T e = fold.IsQuadratic ? fold.G[0] : fold.AlphaV(0);
        return T.IfGreater(valid, default, e - ldl.SquaredNorm(ldl[m]) - marginPerMultiplier * largest, double.NegativeInfinity);
    }

    /// <summary>
    /// Follows <see cref="Bound"/>. Forcing w_j = 0 raises the minimum by w_j² / (H⁻¹)_jj, and forcing g_j = 0 by
    /// g_j² / (A·H⁻¹·A)_jj. The same sums give the derivatives of bound + μ·log det H, so this also proposes the
    /// children's λ: a Newton step for each multiplier alone, and one for all together, which correlated features need.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Probe(in FoldBatch<T> fold, T mu, Span<Probe> probes)
    {
        nint m = ldl.Size;
        Block<T> q = ldl[m], inverses = ldl.Inverses, joint = this.joint;
        T jointSlope = default, jointNorm = default;
        Kernels<T>.Clear(joint, m);
        for (nint j = 0; j < m; j++)
        {
            nint place = j & (Together - 1);
            if (place == 0)
            {
                SolveTogether(fold, j);
            }

            // With z = L⁻¹e_j and y = L⁻¹A_j: zz = (H⁻¹)_jj, zy = (H⁻¹A)_jj and yy = (A·H⁻¹·A)_jj.
            Block<T> z = units + place, y = columns + place, rowOfA = fold.A + Kernels<T>.Row(j + 1);
            T c = rowOfA[0];
            T zz = default, zy = default, yy = default, wj = default, gj = default(T) - c;
            for (nint t = 0, at = 0; t < m; t++, at += Together)
            {
                T zt = z[at], yt = y[at], inverse = inverses[t], qt = q[t];
                T scaledZ = zt * inverse, scaledY = yt * inverse;
                zz = T.AddProduct(zz, scaledZ, zt);
                zy = T.AddProduct(zy, scaledZ, yt);
                yy = T.AddProduct(yy, scaledY, yt);
                wj = T.AddProduct(wj, scaledZ, qt);
                gj = T.AddProduct(gj, scaledY, qt);
            }

            for (nint t = 0, at = 0; t < m; t++, at += Together)
            {
                joint[t] = T.AddProduct(T.AddProduct(joint[t], gj, z[at]), wj, y[at]);
            }

            ref var probe = ref probes[(int)j];
            probe.Out += (wj * wj / zz).Sum;
            probe.In += (gj * gj / yy).Sum;
            probe.Fit += (c * c / rowOfA[j + 1]).Sum;

            // A change of λ_j moves two eigenvalues of H, relative to H itself, at the rates zy ± root.
            T slope = wj * gj + mu * zy, root = T.Sqrt(zz * yy);
            T curvature = gj * gj * zz + wj * (2 * gj * zy + wj * yy) + mu * (zy * zy + zz * yy);
            T step = T.Max(Damping * slope / curvature, -Reach / (root + zy));
            steps[j] = T.Min(step, Reach / T.Max(root - zy, LeastWear * root));
            jointSlope += slope;
            jointNorm += zy * zy;
        }

        T jointStep = T.Max(Damping * jointSlope / (ldl.SquaredNorm(joint) + 2 * mu * jointNorm), -JointReach / T.Sqrt(jointNorm));
        T largestSquare = valid * (largestMultiplier * largestMultiplier);
        for (nint slot = 1; slot <= m; slot++)
        {
            T next = fold.SafeLambda[slot] + steps[slot - 1] + jointStep;
            fold.Lambda[slot] = T.IfGreater(largestSquare, next * next, next, fold.SafeLambda[slot]);
        }
    }

    /// <summary>Forms H and q for the trial multipliers, and factors H.</summary>
    /// <returns>Whether it is positive definite in every lane.</returns>
    [MethodImpl(AggressiveOptimization)]
    private bool Factor(in FoldBatch<T> fold)
    {
        nint m = ldl.Size, stride = ldl.Stride;
        Block<T> lambda = fold.Lambda + 1, q = ldl[m], h = ldl[0];
        for (nint i = 0; i < m; i++, h += stride)
        {
            nint row = Kernels<T>.Row(i + 1);
            var a = fold.A + row + 1;
            T own = lambda[i], c = fold.A[row];
            if (fold.IsQuadratic)
            {
                var g = fold.G + row + 1;
                q[i] = T.AddProduct(fold.G[row], own, c);
                for (nint j = 0; j <= i; j++)
                {
                    h[j] = T.AddProduct(g[j], own + lambda[j], a[j]);
                }
            }
            else
            {
                q[i] = T.AddProduct(0.5 * fold.AlphaV(i + 1), own, c);
                for (nint j = 0; j <= i; j++)
                {
                    h[j] = (own + lambda[j]) * a[j];
                }
            }
        }

        valid = ldl.Factor();
        return valid.Sum == T.Count;
    }

    /// <summary>In the lanes that failed, keeps only a share of the step from the safe multipliers.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void PullBack(in FoldBatch<T> fold, T share)
    {
        for (nint slot = 1; slot <= ldl.Size; slot++)
        {
            T nearer = T.AddProduct(fold.SafeLambda[slot], share, fold.Lambda[slot] - fold.SafeLambda[slot]);
            fold.Lambda[slot] = T.IfGreater(valid, default, fold.Lambda[slot], nearer);
        }
    }

    /// <summary>Writes L⁻¹e_j and L⁻¹A_j for a few features from the given one on.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SolveTogether(in FoldBatch<T> fold, nint first)
    {
        nint m = ldl.Size;
        for (nint place = 0; place < Together; place++)
        {
            // Past the last feature, repeating it is cheaper than a narrower kernel.
            nint j = Math.Min(first + place, m - 1);
            Block<T> z = units + place, y = columns + place, a = fold.A + Kernels<T>.Row(j + 1) + 1;
            for (nint t = 0; t <= j; t++)
            {
                z[t * Together] = default;
                y[t * Together] = a[t];
            }

            z[j * Together] = 1;
            for (nint t = j + 1; t < m; t++)
            {
                a += t + 1;
                z[t * Together] = default;
                y[t * Together] = a[j];
            }
        }

        ldl.ForwardTogether(units, first);
        ldl.ForwardTogether(columns, first: 0);
    }

    /// <summary>
    /// One projected gradient step on α, with an exact line search. The bound is a concave quadratic in α whose gradient
    /// is the shortfalls at the minimiser w. The curvature met on the way sets the next step's length.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void ImproveAlpha(in FoldBatch<T> fold)
    {
        nint m = ldl.Size, n = fold.Rows, stride = fold.Stride;
        Block<T> d = direction, alpha = fold.Alpha, pull = this.pull, change = steps;

        // d holds the shortfalls r − V·w first, and then the projected step.
        ldl.Solve(w);
        Kernels<T>.Subtract(d, fold.V, w[0], fold.V + stride, n);
        Kernels<T>.SubtractColumns(d, w + 1, fold.V + 2 * stride, stride, m - 1, n);
        T length = fold.AlphaStep, slope = default, norm = default, one = 1, leastSlope = fold.Loss.LeastSlope;
        for (nint i = 0; i < n; i++)
        {
            T shortfall = d[i];
            T move = T.Min(one, T.Max(leastSlope, T.AddProduct(alpha[i], length, shortfall))) - alpha[i];
            d[i] = move;
            slope = T.AddProduct(slope, move, shortfall);
            norm = T.AddProduct(norm, move, move);
        }

        // pull = −Vᵀd by slot, so L⁻¹q changes by −L⁻¹pull/2.
        Kernels<T>.Clear(pull, m + 1);
        Kernels<T>.SubtractDots(pull, 1, d, fold.V, stride, m + 1, n);
        for (nint j = 0; j < m; j++)
        {
            change[j] = 0.5 * pull[j + 1];
        }

        ldl.Forward(change);
        T curvature = 2 * ldl.SquaredNorm(change);
        T share = T.IfGreater(slope, default, T.IfGreater(curvature, slope, slope / curvature, one), default);
        fold.AlphaStep = T.IfGreater(largestMultiplier * curvature, norm, norm / curvature, length);
        Kernels<T>.Subtract(alpha, alpha, default(T) - share, d, n);
        Kernels<T>.Subtract(ldl[m], ldl[m], share, change, m);
        for (nint slot = 0; slot <= m; slot++)
        {
            fold.AlphaV(slot) = T.SubtractProduct(fold.AlphaV(slot), share, pull[slot]);
        }
    }
}

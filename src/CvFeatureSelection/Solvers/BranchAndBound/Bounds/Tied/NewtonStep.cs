using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>What a Newton step aims at.</summary>
/// <param name="Barrier">μ.</param>
/// <param name="Tolerance">Conjugate gradients stop when an iteration gains less than this share of their mean gain.</param>
internal readonly record struct StepGoal(double Barrier, double Tolerance);

/// <summary>
/// Finds how one front's multipliers should change, by a Newton step on bound + μ·log det H.
/// <para>
/// Half the gradient is w_k·g_l + μ·WG_kl for a product, and half the shortfall for a row. Half the Hessian, negated, is
/// <see cref="HessianProduct{T}"/>. It uses the front's own <see cref="Covariance{T}"/>, which makes it an upper bound on the true
/// one. So the fronts need not wait for each other, and each works within the cache. Conjugate gradients solve for the step,
/// with each block's own square of the Hessian as the preconditioner.
/// </para>
/// </summary>
internal sealed class NewtonStep<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int MostIterations = 50;

    // The longest step, in the norm that the barrier's Hessian gives.
    private const double Reach = 3;

    private readonly BlockMoments<T> moments;
    private readonly HessianProduct<T> hessian;
    private readonly ActiveRows<T> rows;
    private readonly Block<T> w, g, rowForce, rowDamping, slope, step, remainder, preconditioned, conjugate, curved;
    private Front front = null!;
    private Covariance<T> covariance = null!;

    public NewtonStep(TiedModel model, Arena arena)
    {
        int most = model.LargestFront, mostRows = model.MostFrontRows, unknowns = FrontShape.MostProducts(most) + mostRows;
        moments = new(arena, model.LargestTiles(Vector<T>.Count));
        hessian = new(model, arena);
        rows = new(arena, mostRows, most);
        w = arena.Vector<T>(most);
        g = arena.Vector<T>(most);
        rowForce = arena.Vector<T>(most);
        rowDamping = arena.Vector<T>(mostRows);
        slope = arena.Vector<T>(unknowns);
        step = arena.Vector<T>(unknowns);
        remainder = arena.Vector<T>(unknowns);
        preconditioned = arena.Vector<T>(unknowns);
        conjugate = arena.Vector<T>(unknowns);
        curved = arena.Vector<T>(unknowns);
    }

    /// <summary>Starts on a front: improves its α in place, and adds its estimates of what each block's children gain.</summary>
    /// <returns>How much the new α raises the bound, at least.</returns>
    public double Estimate(
        Front front, Covariance<T> covariance, Block<double> multipliers, Span<double> outGains, Span<double> inGains, TiedWork work)
    {
        this.front = front;
        this.covariance = covariance;
        for (int i = 0; i < front.Size; i++)
        {
            w[i] = Simd<T>.From(front.Solution[i]);
            g[i] = Simd<T>.From(front.Residual[i]);
        }

        double gain = rows.Ascend(front, covariance, multipliers + front.FirstMultiplier, w, g, work);
        work.Spend<T>((long)front.Products * front.Size / 2, 20L * front.Products);
        moments.Gather(front.Shape!, covariance, w, g);
        moments.Probe(front, outGains, inGains);
        return gain;
    }

    /// <summary>Follows <see cref="Estimate"/>, and writes the front's part of the direction.</summary>
    /// <returns>The derivative of bound + μ·log det H along it.</returns>
    [MethodImpl(AggressiveOptimization)]
    public double FindDirection(Block<double> multipliers, StepGoal goal, Block<double> direction, TiedWork work)
    {
        multipliers += front.FirstMultiplier;
        direction += front.FirstMultiplier;
        T mu = Simd<T>.From(goal.Barrier * front.Part.Share);
        rows.KeepFree(multipliers);
        WriteSlope(multipliers, mu);
        moments.FactorHessians(mu, work);
        hessian.Prepare(front.Shape!, covariance, w, g);
        double gain = Solve(mu, goal.Tolerance, work);

        // Far from the optimum the quadratic model holds only for a shorter step.
        double length = Math.Min(1, Reach / Math.Sqrt(2 * gain / Simd<T>.ToDouble(mu)));
        direction.First(front.Multipliers).Clear();
        if (!(gain > 0 && length > 0))
        {
            return 0;
        }

        for (int p = 0; p < front.Products; p++)
        {
            direction[p] = length * Simd<T>.ToDouble(step[p]);
        }

        for (int i = 0; i < rows.Count; i++)
        {
            direction[rows[i].Multiplier] = length * Simd<T>.ToDouble(step[front.Products + i]);
        }

        return 2 * length * gain;
    }

    [MethodImpl(AggressiveOptimization)]
    private void WriteSlope(Block<double> multipliers, T mu)
    {
        var shape = front.Shape!;
        var entry = slope;
        for (int j = 0; j < shape.Blocks; j++)
        {
            int size = shape.Size(j);
            var variables = shape.Variables(j);
            for (int k = 0; k < size; k++, entry += size)
            {
                for (int l = 0; l < size; l++)
                {
                    entry[l] = w[variables[k]] * g[variables[l]] + mu * covariance.WG[variables[k], variables[l]];
                }
            }
        }

        // The damping makes an α stop near the end of its range.
        for (int i = 0; i < rows.Count; i++)
        {
            entry[i] = Simd<T>.From(0.5 * rows[i].Shortfall);
            rowDamping[i] = Simd<T>.From(0.5 * Math.Abs(rows[i].Shortfall) / Math.Max(1e-9, rows[i].Room(multipliers)));
        }
    }

    /// <summary>Conjugate gradients. Returns slope · step.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double Solve(T mu, double tolerance, TiedWork work)
    {
        int unknowns = front.Products + rows.Count;
        step.First(unknowns).Clear();
        DenseRows<T>.Copy(remainder, slope, unknowns);
        Precondition(conjugate);
        T norm = DenseRows<T>.Dot(remainder, conjugate, unknowns);
        double gain = 0;
        for (int iteration = 1; iteration <= MostIterations; iteration++)
        {
            work.Spend<T>(6L * (front.Products + front.Size + rows.Count) * front.Size, 15L * unknowns);
            Curve(mu);
            T length = norm / DenseRows<T>.Dot(conjugate, curved, unknowns);
            if (!(length > T.Zero && T.IsFinite(length)))
            {
                break;
            }

            DenseRows<T>.AddScaled(step, length, conjugate, unknowns);
            DenseRows<T>.AddScaled(remainder, -length, curved, unknowns);
            double added = Simd<T>.ToDouble(length * norm);
            gain += added;
            if (iteration * added < tolerance * gain)
            {
                break;
            }

            Precondition(preconditioned);
            T previous = norm;
            norm = DenseRows<T>.Dot(remainder, preconditioned, unknowns);
            DenseRows<T>.Mix(conjugate, norm / previous, T.One, preconditioned, unknowns);
        }

        return gain;
    }

    /// <summary>Multiplies the conjugate direction by the Hessian.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Curve(T mu)
    {
        int products = front.Products;
        var v = rows.V;
        rowForce.First(front.Size).Clear();
        if (v.Rows > 0)
        {
            DenseRows<T>.Combine(rowForce, v, conjugate + products);
        }

        hessian.Multiply(curved, conjugate, mu, rowForce);
        for (int i = 0; i < v.Rows; i++)
        {
            T moved = DenseRows<T>.Dot(v.Row(i), hessian.Move, v.Columns);
            curved[products + i] = rowDamping[i] * conjugate[products + i] - Simd<T>.From(0.5) * moved;
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Precondition(Block<T> target)
    {
        moments.Precondition(target, remainder);
        for (int i = 0; i < rows.Count; i++)
        {
            T curvature = Simd<T>.From(0.5 * rows[i].Curvature) + rowDamping[i];
            target[front.Products + i] = curvature > T.Zero ? remainder[front.Products + i] / curvature : T.Zero;
        }
    }
}

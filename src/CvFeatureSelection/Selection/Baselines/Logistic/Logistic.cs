using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// Minimises the deviance 2·Σ log(1 + exp(−m_i)) of the margins m = Z·v on some columns, by Newton's method. An iterate
/// bounds the least deviance from above, and each <see cref="LogisticStep"/> may bound it from below. One instance serves
/// one thread, and remembers its latest fit.
/// </summary>
internal sealed class Logistic(Design design, Deadline deadline)
{
    private const int MostSteps = 200;

    // The fall in deviance that may be left when a fit has converged, and when it is good enough to branch on.
    private const double Precise = 1e-11;
    private const double Rough = 1;

    // The steps on the near rows have done what they can once they promise a lesser fall, or must be cut shorter, than these.
    private const double LeastNearDecrement = 1e-3;
    private const double LeastNearLength = 0.01;

    // Where a likelihood has no maximum, convergence leaves the rows that the weights separate beyond this margin.
    private const double SeparatedMargin = 20;

    private readonly LogisticMargins margins = new(design.RowCount);
    private readonly LogisticStep newton = new(design, deadline);

    /// <inheritdoc cref="LogisticStep.Work"/>
    public long Work => newton.Work;

    /// <summary>The reach of the first steps, which most often settle the matter: the rows beyond it lose less than 1 in all.</summary>
    private double NearMargin => 1 + Math.Log(design.RowCount);

    /// <summary>Fits to convergence.</summary>
    public LogisticFit Fit(int[] columns, double[] start) => Fit(columns, start, double.PositiveInfinity, double.PositiveInfinity);

    /// <param name="columns">The columns, from the intercept.</param>
    /// <param name="start">Weights to start from.</param>
    /// <param name="needed">If the least deviance is above this, a rough value will do.</param>
    /// <param name="useless">If the least deviance is above this, a proof of that will do.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LogisticFit Fit(int[] columns, double[] start, double needed, double useless)
    {
        Debug.Assert(columns[0] == Design.Intercept && start.Length == columns.Length, "Each column has a start, the intercept first.");
        double[][] z = design.Columns.Pick(columns);
        double[] v = [.. start];
        double[] move = new double[v.Length];
        double bound = 0;
        double reach = NearMargin;
        margins.Begin(z, v);
        for (int step = 0; step < MostSteps; step++)
        {
            // Weights that separate the classes can be scaled up until nothing is left of the deviance.
            if (margins.AreAllPositive)
            {
                return new(columns, v, Deviance: 0, Bound: 0, Converged: true);
            }

            newton.Factor(columns, margins, reach);
            var (decrement, dualBound) = newton.Solve(z, move);
            bound = Math.Max(bound, dualBound ?? 0);

            bool reachesAllRows = reach == LogisticStep.FarMargin;
            bool converged = reachesAllRows && dualBound is not null && decrement <= Precise;
            bool roughWillDo = bound > needed && margins.Deviance - bound < Rough && margins.Deviance < useless;
            if (converged || bound > useless || roughWillDo)
            {
                return Result(columns, v, bound, converged);
            }

            double length = margins.Descend(z, move);
            Dense.AddScaled(v, length, move);
            if ((length == 0 && reachesAllRows) || deadline.IsDue)
            {
                break;
            }

            if (decrement < LeastNearDecrement || length < LeastNearLength)
            {
                reach = LogisticStep.FarMargin;
            }
        }

        return Result(columns, v, bound, converged: false);
    }

    /// <summary>What dropping each column of the latest fit would do.</summary>
    public WaldTests Removals(LogisticFit fit)
    {
        // Weights that only just separate the classes still show which columns matter.
        if (fit.SeparatesClasses)
        {
            newton.Factor(fit.Columns, margins, NearMargin);
        }

        return new WaldTests(fit.V, newton.Basis, deadline);
    }

    /// <summary>Whether some of the latest fit's weights are held only by rows that they have pushed out of reach.</summary>
    public bool IsUnbounded(LogisticFit fit)
    {
        int RankWithin(double reach)
        {
            newton.Factor(fit.Columns, margins, reach, weighted: false);
            return newton.Basis.Rank;
        }

        return fit.SeparatesClasses || RankWithin(SeparatedMargin) < RankWithin(double.PositiveInfinity);
    }

    /// <summary>The latest fit's weights, which are scaled so that the closest row is far away if they separate the classes.</summary>
    public double[] Saturate(LogisticFit fit)
    {
        if (!fit.SeparatesClasses)
        {
            return fit.V;
        }

        double factor = LogisticStep.FarMargin / margins.Least;
        return Array.ConvertAll(fit.V, weight => factor * weight);
    }

    private LogisticFit Result(int[] columns, double[] v, double bound, bool converged) =>
        new(columns, v, margins.Deviance, Math.Min(bound, margins.Deviance), converged);
}

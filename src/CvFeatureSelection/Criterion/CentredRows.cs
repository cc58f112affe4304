using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// The candidates and the targets, centred on all the rows, in units that give every feature the penalty 1/γ. That makes
/// the ridge regression's matrix ZᵀWZ + I/γ, which is what lets one reduction serve every γ.
/// </summary>
internal sealed class CentredRows<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Columns columns;
    private readonly Moments<T> moments;

    // By position in the columns; 1 for the targets, and 0 for a constant feature.
    private readonly double[] factors;

    /// <param name="problem">The problem.</param>
    /// <param name="rows">The rows that have weight.</param>
    /// <param name="leastPenalty">The least 1/γ that will be used.</param>
    /// <param name="withProducts">Whether <see cref="Product"/> is wanted off the diagonal.</param>
    /// <param name="deadline">When to give up.</param>
    public CentredRows(Problem problem, int[] rows, double leastPenalty, bool withProducts, Deadline deadline)
    {
        columns = new Columns(problem.Data, problem.Folds, problem.Candidates);
        moments = Moments<T>.Of(columns, rows, diagonalOnly: !withProducts, deadline);
        factors = new double[columns.Count];
        factors.AsSpan(0, TargetCount).Fill(1);
        for (int j = 0; j < FeatureCount; j++)
        {
            factors[TargetCount + j] = Factor(j, problem.Settings.Standardize, leastPenalty);
        }
    }

    public int TargetCount => columns.TargetCount;
    public int FeatureCount => columns.Features.Length;
    public T Weight => moments.Weight;

    /// <summary>The weighted sum of products of two columns, where the targets come first.</summary>
    public T Product(int a, int b) => moments[a, b] * factors[a] * factors[b];

    /// <summary>Writes a row's targets and features to every <paramref name="stride"/>-th place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int row, Span<T> values, int stride = 1)
    {
        columns.Read(row, values, stride);
        for (int a = 0; a < factors.Length; a++)
        {
            values[a * stride] = (values[a * stride] - moments.Means[a]) * factors[a];
        }
    }

    private double Factor(int feature, bool standardize, double leastPenalty)
    {
        double squares = moments[TargetCount + feature, TargetCount + feature].Sum;
        double mean = moments.Means[TargetCount + feature].Sum;
        var spread = new Spread(mean, squares / Weight.Sum, columns.Origins[feature], columns.Scales[feature]);
        if (spread.IsConstant)
        {
            return 0;
        }

        // The folds' floor on the penalty holds here too, and keeps the condition within the reach of double-double.
        double largest = Math.Sqrt(leastPenalty / FoldEquations<T>.LeastPenalty / squares);
        return Math.Min(1 / spread.PenaltyUnit(standardize), largest);
    }
}

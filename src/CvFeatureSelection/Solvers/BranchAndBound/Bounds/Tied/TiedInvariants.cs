using System.Diagnostics;

namespace CvFeatureSelection;

/// <summary>
/// The tied bound's argument, replayed in the checked build on one completion of each node: the one that takes every other input.
/// Its weights come from a solve of their own, and its loss from the node's equations without any multiplier of a product.
/// </summary>
internal static class TiedInvariants
{
    /// <summary>At a completion all products vanish, so the bound plus ‖R·x‖² is the loss, to within the margin.</summary>
    [Conditional("CHECKED")]
    public static void AssertFactorGivesLoss(
        TiedModel model, Front[] fronts, int[] blocks, Block<double> multipliers, double value, TiedRoundOff roundOff)
    {
        double[][] weights = Complete(model, fronts, blocks);
        double lagrangian = value + fronts.Sum(front => Rise(front, weights));
        double loss = fronts.Sum(front => Loss(front, weights, multipliers));

        // The check has round-off of its own, of the kind that the margin measures.
        Debug.Assert(!(Math.Abs(lagrangian - loss) > 2 * roundOff.Margin), "The factor is that of the Lagrangian.");
    }

    /// <summary>The completion lies in one child of each input, and that child's bound holds for it.</summary>
    [Conditional("CHECKED")]
    public static void AssertChildrenBoundLoss(
        TiedModel model, Front[] fronts, int[] blocks, Block<double> multipliers, ReadOnlySpan<Child> children, ReadOnlySpan<double> bounds)
    {
        double[][] weights = Complete(model, fronts, blocks);
        double loss = fronts.Sum(front => Loss(front, weights, multipliers));
        for (int c = 0; c < children.Length; c++)
        {
            Debug.Assert(children[c].IsTaken != IsTaken(children[c].Input) || bounds[c] <= loss, "A child's bound holds below it.");
        }
    }

    private static bool IsTaken(int input) => input % 2 == 0;

    /// <returns>Each part's weights.</returns>
    private static double[][] Complete(TiedModel model, Front[] fronts, int[] blocks) => Array.ConvertAll(fronts, front =>
    {
        int[] taken =
        [
            .. Enumerable.Range(0, blocks.Length)
                .Where(j => IsTaken(model.Blocks[blocks[j]].Input))
                .SelectMany(j => front.Strips.Variables(j).First(front.Strips.Size(j)).ToArray()),
        ];
        double[] weights = Solve(front.Equations.A, taken);
        Debug.Assert(Math.Sqrt(weights.Sum(w => w * w)) <= model.Radii[front.Index], "A part's radius bounds its weights.");
        return weights;
    });

    private static double[] Solve(MatrixView<double> a, int[] taken)
    {
        int size = a.Rows - 1;
        var cholesky = new SemidefiniteCholesky<Scalar>(taken.Length);
        for (int i = 0; i < taken.Length; i++)
        {
            Debug.Assert(a[taken[i], taken[i]] <= 1 + Ties.Tolerance, "No entry of A exceeds 1.");
            for (int j = 0; j <= i; j++)
            {
                cholesky.Row(i)[j] = a[taken[i], taken[j]];
            }
        }

        bool isDefinite = cholesky.Factor();
        Debug.Assert(isDefinite, "Elimination keeps A positive definite.");
        var solution = Array.ConvertAll(taken, variable => (Scalar)a[size, variable]);
        cholesky.Solve(solution);
        double[] weights = new double[size];
        for (int i = 0; i < taken.Length; i++)
        {
            weights[taken[i]] = solution[i].Sum;
        }

        return weights;
    }

    /// <summary>‖[R Y r]·x‖².</summary>
    private static double Rise(Front front, double[][] weights)
    {
        double[] x = [.. weights[front.Index], .. front.Hub is null ? [] : weights[front.Hub.Index], -1];
        double rise = 0;
        for (int i = 0; i < front.OwnSize; i++)
        {
            double sum = Enumerable.Range(i, x.Length - i).Sum(j => front.Factor[i, j] * x[j]);
            rise += sum * sum;
        }

        return rise;
    }

    /// <summary>xᵀG·x, and αᵀs for the rows whose α the front holds.</summary>
    private static double Loss(Front front, double[][] weights, Block<double> multipliers)
    {
        double[] x = [.. weights[front.Index], -1];
        var g = front.Equations.G;
        double loss = Enumerable.Range(0, g.Rows).Sum(i => x[i] * Enumerable.Range(0, x.Length).Sum(j => g[i, j] * x[j]));
        var alpha = multipliers + (front.FirstMultiplier + front.Products);
        for (int row = 0; row < front.OwnRows; row++)
        {
            loss += WeightedShortfall(front, row, alpha[row], weights);
        }

        for (int row = 0; row < front.HubRows; row++)
        {
            loss += WeightedShortfall(front.Hub!, row, alpha[front.OwnRows + row], weights);
        }

        return loss;
    }

    private static double WeightedShortfall(Front owner, int row, double alpha, double[][] weights)
    {
        Debug.Assert(alpha >= owner.Part.LeastSlope && alpha <= owner.Part.GreatestSlope, "Only an α within its range gives a bound.");
        var columns = owner.Equations.Columns;
        return alpha * (columns[owner.OwnSize, row] - weights[owner.Index].Select((w, i) => w * columns[i, row]).Sum());
    }
}

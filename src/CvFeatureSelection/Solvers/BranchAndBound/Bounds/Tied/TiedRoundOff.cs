using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;
using Rows = CvFeatureSelection.DenseRows<double>;

namespace CvFeatureSelection;

/// <summary>
/// What round-off can do to the tied bound; docs/internals/search.md has the argument. The computed factor is exact for a Lagrangian
/// whose every entry is off by at most γ times the magnitudes that were summed into it. So at a completion x = (w, −1) the
/// Lagrangian is off by at most γ times those magnitudes' form in |x|, and each part's radius bounds ‖w‖. The condition of H,
/// which is poor at good multipliers, does not enter.
/// </summary>
/// <param name="Relative">γ.</param>
/// <param name="Magnitude">A bound on the magnitudes' form, over all completions.</param>
internal readonly record struct TiedRoundOff(double Relative, double Magnitude)
{
    /// <summary>The most that the Lagrangian's value at a completion can be off.</summary>
    public double Margin => Relative * Magnitude;

    /// <summary>Measures fronts that have been factorised.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static TiedRoundOff Of(TiedModel model, Front[] fronts, Block<double> multipliers)
    {
        double magnitude = 0;
        int longestSum = 0;
        foreach (var front in fronts)
        {
            double own = model.Radii[front.Index], hub = front.Hub is null ? 0 : model.Radii[front.Hub.Index];
            magnitude += FactorMagnitude(front, own + hub) + FormMagnitude(front.Equations.G, own);
            if (front.Hub is not null)
            {
                magnitude += MultiplierMagnitude(front, front.Hub, multipliers + front.FirstMultiplier, own, hub);
            }

            longestSum = Math.Max(longestSum, front.Size + front.OwnRows);
        }

        // A sum has the terms of one front and a few from each part below it, and each operation rounds at most twice.
        const int TermsPerPart = 6, OtherTerms = 16;
        return new(2 * Scalar.RoundOff * (longestSum + TermsPerPart * fronts.Length + OtherTerms), magnitude);
    }

    /// <summary>Bounds |x|ᵀ|G||x| for a symmetric G, which may be empty.</summary>
    public static double FormMagnitude(MatrixView<double> g, double radius)
    {
        int m = g.Rows - 1;
        return m < 0 ? 0 : radius * (radius * Norm(g.Part(0, 0, m, m)) + 2 * Norm(g.Part(m, 0, 1, m))) + Math.Abs(g[m, m]);
    }

    /// <summary>Bounds ‖|M|ᵀ|x|‖ for a matrix M with a row for each entry of x, which may be empty.</summary>
    public static double ImageMagnitude(MatrixView<double> matrix, double radius)
    {
        int m = matrix.Rows - 1;
        return m < 0 ? 0 : radius * Norm(matrix.Part(0, 0, m, matrix.Columns)) + Norm(matrix.Part(m, 0, 1, matrix.Columns));
    }

    private static double Norm(MatrixView<double> matrix) => Math.Sqrt(Rows.SumOfSquares(matrix));

    /// <summary>Bounds ‖|[R Y r]||x|‖².</summary>
    [MethodImpl(AggressiveOptimization)]
    private static double FactorMagnitude(Front front, double radius)
    {
        double ofVariables = 0, ofLast = 0;
        for (int i = 0; i < front.OwnSize; i++)
        {
            var row = front.Factor.Row(i);
            ofVariables += Rows.Dot(row + i, row + i, front.Size - i);
            ofLast += row[front.Size] * row[front.Size];
        }

        double length = radius * Math.Sqrt(ofVariables) + Math.Sqrt(ofLast);
        return length * length;
    }

    /// <summary>Bounds 2·|w|ᵀ|Λ||A||x| + |α|ᵀ|V||x|. Λ is block diagonal, so its norm is at most that of its greatest block.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static double MultiplierMagnitude(Front front, Front hub, Block<double> multipliers, double ownRadius, double hubRadius)
    {
        var shape = front.Shape!;
        double greatestBlock = 0;
        for (int j = 0; j < shape.Blocks; j++)
        {
            var lambda = multipliers + shape.FirstProduct(j);
            greatestBlock = Math.Max(greatestBlock, Rows.Dot(lambda, lambda, shape.Size(j) * shape.Size(j)));
        }

        double residuals = ImageMagnitude(front.Equations.A.Part(0, 0, front.OwnSize + 1, front.OwnSize), ownRadius)
            + ImageMagnitude(hub.Equations.A.Part(0, 0, hub.OwnSize + 1, hub.OwnSize), hubRadius);
        Block<double> ownAlpha = multipliers + front.Products, hubAlpha = ownAlpha + front.OwnRows;
        return 2 * (ownRadius + hubRadius) * Math.Sqrt(greatestBlock) * residuals
            + Math.Sqrt(Rows.Dot(ownAlpha, ownAlpha, front.OwnRows)) * ImageMagnitude(front.Equations.Columns, ownRadius)
            + Math.Sqrt(Rows.Dot(hubAlpha, hubAlpha, front.HubRows)) * ImageMagnitude(hub.Equations.Columns, hubRadius);
    }
}

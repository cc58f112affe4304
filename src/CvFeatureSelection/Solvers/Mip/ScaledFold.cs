using MathNet.Numerics.LinearAlgebra;

namespace CvFeatureSelection;

/// <summary>
/// One fold in the units that suit a solver's absolute tolerances: A has a unit diagonal, and c, v and a held-out row of V are of
/// order 1 whatever the columns' units and the number of rows. For a training weight t, that is <see cref="FoldEquations{T}"/>
/// with c and v divided by √t.
/// </summary>
internal sealed class ScaledFold
{
    /// <summary>
    /// A solver meets an equation to 1e-6. Once that error can grow by this factor on its way to a weight or a squared score,
    /// the model no longer says what the loss of a subset is.
    /// </summary>
    private const double MostGrowth = 1e6;

    /// <summary>Solvers read numbers from 1e20 on as infinite.</summary>
    private const double MostSquares = 1e18;

    private readonly FoldEquations<Scalar> equations;
    private readonly double root;
    private readonly int p;
    private readonly (double Centre, double Reach)[]? ranges;

    public ScaledFold(FoldEquations<Scalar> equations, int number)
    {
        (this.equations, root, p) = (equations, Math.Sqrt(equations.TrainingWeight), equations.Count);
        if (p == 0)
        {
            return;
        }

        // A matrix that is singular to round-off gets a huge inverse from this shift, where it would get none.
        var a = Matrix<double>.Build.Dense(p, p, (i, j) => equations.A(i, j).Sum + (i == j ? 1e-14 * p : 0));
        var inverse = a.Inverse();
        double Squares(int j) => G(j, j) / equations.HeldOutWeight;
        if (Name(j => !(Squares(j) <= MostSquares)) is var (_, extreme))
        {
            throw new ArgumentException(
                Invariant($"Fold {number} holds out values of {extreme} that lie too far from its training rows to be written in a model. ")
                + "Clip or transform them, or use the built-in search.");
        }

        if (Name(j => !(Math.Abs(inverse[j, j]) <= MostGrowth)) is var (dependent, names))
        {
            Doubt = Warn(Invariant($"In fold {number}, other columns all but determine {names}"), "Drop one, lower gamma", dependent);
            return;
        }

        if (Name(j => Squares(j) > MostGrowth) is var (outlying, where))
        {
            Doubt = Warn(Invariant($"Fold {number} holds out values of {where} far from its training rows"), "Clip them", outlying);
        }

        var c = Vector<double>.Build.Dense(p, C);
        var full = inverse * c;
        double fit = Math.Max(0, c * full);
        ranges = [.. full.Select((f, j) => (f / 2, Math.Sqrt(fit * inverse[j, j]) / 2 * 1.0001 + 1e-6))];
    }

    /// <summary>Why a proof that rests on this fold cannot be trusted, if it cannot.</summary>
    public SelectionWarning? Doubt { get; }

    /// <summary>Row j of A.</summary>
    public double[] A(int j) => [.. Enumerable.Range(0, p).Select(i => i == j ? 1 : equations.A(Math.Min(i, j), Math.Max(i, j)).Sum)];

    public double C(int j) => equations.C(j).Sum / root;

    /// <summary>(VᵀV)_ij, summed with the rows' weights. The index after the last feature stands for the column r.</summary>
    public double G(int i, int j) => equations.G(i, j).Sum * (i < p ? root : 1) * (j < p ? root : 1);

    /// <summary>A held-out row, whose shortfall is R − V·v.</summary>
    public (double[] V, double R) HeldOut(int row)
    {
        var values = new Scalar[p + 1];
        equations.ReadRow(row, 1, values);
        return ([.. values.Take(p).Select(value => value.Sum * root)], values[p].Sum);
    }

    /// <summary>
    /// Every subset's v has vᵀA·v = cᵀv, an ellipsoid about f/2 with f = A⁻¹c, so |v_j − f_j/2| ≤ ½√(cᵀf·(A⁻¹)_jj).
    /// That is widened against round-off, and dropped where A is too ill-conditioned to invert.
    /// </summary>
    public (double Lower, double Upper) Bounds(int j) => ranges?[j] is var (centre, reach)
        ? (centre - reach, centre + reach)
        : (double.NegativeInfinity, double.PositiveInfinity);

    private static SelectionWarning Warn(string cause, string remedy, int[] features) => new(
        WarningKind.NumericalTrouble,
        $"{cause}, so a MIP solver's tolerances leave its proof in doubt. {remedy}, or use the built-in search.",
        features);

    /// <summary>The features at fault and the names of the first few, or null if there are none.</summary>
    private (int[] Features, string Names)? Name(Func<int, bool> isAtFault)
    {
        int[] features = [.. equations.Columns.Features.Where((_, j) => isAtFault(j))];
        return features is [] ? null : (features, equations.Columns.Data.X.Describe(features.Take(8)));
    }
}

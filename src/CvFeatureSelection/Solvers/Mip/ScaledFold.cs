namespace CvFeatureSelection;

/// <summary>
/// One regression in the units that suit a solver's absolute tolerances: A has a unit diagonal, and c, v and a held-out row of V
/// are of order 1 whatever the columns' units and the number of rows. For a training weight t and a target counted in σ, that
/// is <see cref="FoldEquations{T}"/> with c and w divided by σ·√t. Indices are slots, as there.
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

    // The bounds are widened by this factor and this amount, against round-off.
    private const double Widening = 1.0001, Padding = 1e-6;

    // A matrix that is singular to round-off gets a huge inverse from this shift for each feature, where it would get none.
    private const double Shift = 1e-14;

    private const int TargetSlot = FoldEquations<Scalar>.TargetSlot, MostNamed = 8;

    private readonly FoldEquations<Scalar> equations;
    private readonly double root, sigma;
    private readonly (double Lower, double Upper)[]? bounds;

    /// <param name="equations">The regression.</param>
    /// <param name="sigma">The unit of the target, in that of the equations.</param>
    public ScaledFold(FoldEquations<Scalar> equations, double sigma = 1)
    {
        this.equations = equations;
        this.sigma = sigma;
        root = Math.Sqrt(equations.TrainingWeight);
        if (FindFault(slot => !(MeanSquare(slot) <= MostSquares)) is { } extreme)
        {
            throw new ArgumentException(
                Invariant($"Fold {equations.Fold} holds out values of {Names(extreme)} that lie too far from its training rows ")
                + "to be written in a model. Clip or transform them, or use the built-in search.");
        }

        var cholesky = Factor();
        double[] inverseDiagonal = [.. Slots.Select(slot => InverseDiagonal(cholesky, slot - 1))];
        if (FindFault(slot => !(inverseDiagonal[slot - 1] <= MostGrowth)) is { } dependent)
        {
            string cause = Invariant($"In fold {equations.Fold}, other columns all but determine {Names(dependent)}");
            Doubt = Warn(cause, "Drop one, lower gamma", dependent);
            return;
        }

        if (FindFault(slot => MeanSquare(slot) > MostGrowth) is { } outlying)
        {
            string cause = Invariant($"Fold {equations.Fold} holds out values of {Names(outlying)} far from its training rows");
            Doubt = Warn(cause, "Clip them", outlying);
        }

        bounds = BoundWeights(cholesky, inverseDiagonal);
    }

    /// <summary>Why a proof that rests on this fold cannot be trusted, if it cannot.</summary>
    public SelectionWarning? Doubt { get; }

    /// <summary>The features' slots.</summary>
    public IEnumerable<int> Slots => Enumerable.Range(1, equations.Count);

    /// <summary>A slot's row of A, over the features.</summary>
    public double[] A(int slot) =>
        [.. Slots.Select(other => other == slot ? 1 : equations.A(Math.Min(slot, other), Math.Max(slot, other)).Sum)];

    public double C(int slot) => equations.C(slot).Sum / root / sigma;

    /// <summary>(VᵀV)_ij, summed with the rows' weights.</summary>
    public double G(int i, int j) => equations.G(i, j).Sum * Scale(i) * Scale(j);

    /// <summary>A held-out row, whose shortfall under a loss is R − V·v.</summary>
    public (double[] V, double R) HeldOut(int row, Loss loss)
    {
        var values = new Scalar[equations.Count + 1];
        equations.ReadRow(row, loss.Orientation(equations.Target(row)), values);
        return ([.. Slots.Select(slot => values[slot].Sum * root)], values[TargetSlot].Sum / sigma);
    }

    /// <summary>The range of a slot's v over all subsets; the whole line where A is too ill-conditioned to invert.</summary>
    public (double Lower, double Upper) Bounds(int slot) => bounds?[slot - 1] ?? (double.NegativeInfinity, double.PositiveInfinity);

    private static SelectionWarning Warn(string cause, string remedy, int[] features) => new(
        WarningKind.NumericalTrouble,
        $"{cause}, so a MIP solver's tolerances leave its proof in doubt. {remedy}, or use the built-in search.",
        features);

    /// <summary>(A⁻¹)_jj. Together these bound ‖A_SS⁻¹‖ for every subset, which the pivots alone would not.</summary>
    private static double InverseDiagonal(SemidefiniteCholesky<Scalar> cholesky, int j)
    {
        var column = new Scalar[cholesky.Size];
        column[j] = 1;
        cholesky.Solve(column);
        return cholesky.InversePivot(j).Sum > 0 ? column[j].Sum : double.PositiveInfinity;
    }

    private double Scale(int slot) => slot == TargetSlot ? 1 / sigma : root;

    private double MeanSquare(int slot) => G(slot, slot) / equations.HeldOutWeight;

    private SemidefiniteCholesky<Scalar> Factor()
    {
        var cholesky = new SemidefiniteCholesky<Scalar>(equations.Count);
        for (int i = 0; i < cholesky.Size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                cholesky.Row(i)[j] = equations.A(i + 1, j + 1) + (i == j ? Shift * cholesky.Size : 0);
            }
        }

        cholesky.Factor();
        return cholesky;
    }

    /// <summary>Every subset's v has vᵀA·v = cᵀv, an ellipsoid about f/2 with f = A⁻¹c, so |v_j − f_j/2| ≤ ½√(cᵀf·(A⁻¹)_jj).</summary>
    private (double Lower, double Upper)[] BoundWeights(SemidefiniteCholesky<Scalar> cholesky, double[] inverseDiagonal)
    {
        Scalar[] c = [.. Slots.Select(slot => (Scalar)C(slot))];
        Scalar[] full = [.. c];
        cholesky.Solve(full);
        double fit = Math.Max(0, Vectorized.Dot<Scalar>(c, full).Sum);
        var ranges = new (double Lower, double Upper)[full.Length];
        for (int j = 0; j < ranges.Length; j++)
        {
            double reach = Math.Sqrt(fit * inverseDiagonal[j]) / 2 * Widening + Padding;
            ranges[j] = (full[j].Sum / 2 - reach, full[j].Sum / 2 + reach);
        }

        return ranges;
    }

    /// <summary>The features whose slots are at fault, or null if there are none.</summary>
    private int[]? FindFault(Func<int, bool> isAtFault)
    {
        int[] features = [.. Slots.Where(isAtFault).Select(slot => equations.Columns.Features[slot - 1])];
        return features is [] ? null : features;
    }

    private string Names(int[] features) => equations.Columns.Data.X.Describe(features.Take(MostNamed));
}

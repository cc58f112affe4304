using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CvFeatureSelection;

/// <summary>
/// One fold's ridge regression for one target column, centred on the training rows and scaled so that A has a unit
/// diagonal. A subset S has the weights w that solve A_SS·w_S = c_S, and a held-out row then has the shortfall r − V·w.
/// <para>
/// Everything is indexed by <i>slot</i>, here and in the solvers: slot 0 is the target, and slots 1 to <see cref="Count"/> are
/// the features of <see cref="Columns"/>. So A's column 0 is c, and V's is r. A feature that is constant in the training rows
/// is zero in A (off the diagonal), c and V. The target is counted in <see cref="Dataset.TargetUnit"/>.
/// </para>
/// </summary>
internal sealed class FoldEquations<T>
    where T : unmanaged, ILanes<T>
{
    public const int TargetSlot = 0;

    /// <summary>
    /// The least penalty, relative to the column's sum of squares. It shows only between columns that agree to 11
    /// digits, and keeps their equations solvable in <see cref="DoubleDouble{T}"/>.
    /// </summary>
    public const double LeastPenalty = 1e-22;

    // A greater penalty could overflow, and this one already leaves no weight.
    private const double GreatestPenalty = 1e250;

    private readonly Moments<T> training, heldOut;
    private readonly double[] units, penalties, raises;
    private readonly T[] diagonal;

    /// <summary>The equations of the first target column.</summary>
    public FoldEquations(Columns columns, int fold, Moments<T> training, Moments<T> heldOut, double gamma, bool standardize)
    {
        Columns = columns;
        Fold = fold;
        this.training = training;
        this.heldOut = heldOut;
        units = new double[Count + 1];
        penalties = new double[Count + 1];
        raises = new double[Count + 1];
        diagonal = new T[Count + 1];
        units[TargetSlot] = 1;
        for (int slot = 1; slot <= Count; slot++)
        {
            Penalize(slot, gamma, standardize);
        }
    }

    public Columns Columns { get; }
    public int Fold { get; }
    public int TargetColumn { get; private set; }

    /// <summary>The number of features, which is also the last slot.</summary>
    public int Count => Columns.Features.Length;

    public double TrainingWeight => training.Weight.Sum;
    public double HeldOutWeight => heldOut.Weight.Sum;

    /// <summary>The training target's sum of squares about its origin. Its root bounds c, and sets the round-off in c.</summary>
    public double TargetSquares => Squares(TargetSlot).Sum + TrainingWeight * Math.Pow(Mean(TargetSlot).Sum, 2);

    /// <summary>The same fold's equations for another target column. Only c and r differ.</summary>
    public FoldEquations<T> For(int targetColumn)
    {
        var other = (FoldEquations<T>)MemberwiseClone();
        other.TargetColumn = targetColumn;
        return other;
    }

    /// <summary>A slot's training mean, as <see cref="Columns"/> reads it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Mean(int slot) => training.Means[Position(slot)];

    /// <summary>The factor that gives a feature, as <see cref="Columns"/> reads it, its unit diagonal; 0 for a constant one.</summary>
    public double Unit(int slot) => units[slot];

    /// <summary>How much of A_jj is the penalty. No eigenvalue of A is below the least of these.</summary>
    public double PenaltyShare(int slot) => penalties[slot];

    /// <summary>How much of A_jj is there only because the penalty was raised to <see cref="LeastPenalty"/>.</summary>
    public double PenaltyRaise(int slot) => raises[slot];

    /// <summary>How many spreads a feature's origin lies from its training mean. Round-off in reading it grows with that.</summary>
    public double Displacement(int slot) => Math.Abs(Mean(slot).Sum) * units[slot] * Math.Sqrt(TrainingWeight);

    /// <summary>A_ij; with j = 0, c_i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T A(int i, int j) => i == j ? diagonal[i] : training[Position(i), Position(j)] * units[i] * units[j];

    public T C(int slot) => A(slot, TargetSlot);

    /// <summary>(VᵀV)_ij, summed with the rows' weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T G(int i, int j)
    {
        int a = Position(i), b = Position(j);
        T drift = (heldOut.Means[a] - training.Means[a]) * (heldOut.Means[b] - training.Means[b]);
        return T.AddProduct(heldOut[a, b], heldOut.Weight, drift) * units[i] * units[j];
    }

    /// <summary>Writes a row's r and V, times a factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadRow(int row, double factor, Span<T> values)
    {
        var features = values.Slice(1, Count);
        Columns.ReadFeatures(row, features);
        var means = training.Means.AsSpan(Columns.TargetCount, features.Length);
        var units = this.units.AsSpan(1, features.Length);
        for (int j = 0; j < features.Length; j++)
        {
            features[j] = (features[j] - means[j]) * factor * units[j];
        }

        values[TargetSlot] = (Columns.Rescale<T>(Target(row)) - Mean(TargetSlot)) * factor;
    }

    /// <summary>Adds a row's r and V, times a factor, to a sum of rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddRow(int row, double factor, Span<T> sum)
    {
        var x = Columns.Data.X.Row(row);
        int[] features = Columns.Features;
        double[] origins = Columns.Origins, scales = Columns.Scales, units = this.units;
        var means = training.Means.AsSpan(Columns.TargetCount, features.Length);
        int done = typeof(T) == typeof(Scalar) && Columns.AreAdjacent
            ? AddInVectors(x.Slice(features[0], features.Length), factor, means, sum[1..])
            : 0;
        for (int j = done; j < features.Length; j++)
        {
            T value = ((T)x[features[j]] - origins[j]) * scales[j];
            sum[j + 1] += (value - means[j]) * factor * units[j + 1];
        }

        sum[TargetSlot] += (Columns.Rescale<T>(Target(row)) - Mean(TargetSlot)) * factor;
    }

    /// <summary>Writes a row's r and V, oriented and stretched so that the loss of r − V·w is the row's part of the criterion.</summary>
    public void ReadRow(int row, Loss loss, Span<T> values) =>
        ReadRow(row, loss.Orientation(Target(row)) * loss.Stretch(Columns.Data.Weight(row)), values);

    /// <summary>A row's target, in the caller's units.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Target(int row) => Columns.Data.Target[row, TargetColumn];

    /// <summary>Writes A's row for a slot, which for the target's is c. Without stored cross-products it reads the rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadEquation(int slot, IEnumerable<int> trainingRows, Span<T> values)
    {
        if (!training.DiagonalOnly)
        {
            for (int j = 0; j <= Count; j++)
            {
                values[j] = A(slot, j);
            }

            return;
        }

        values.Clear();
        var x = new T[Count + 1];
        foreach (int row in trainingRows)
        {
            ReadRow(row, 1, x);
            Vectorized.AddScaled<T>(values, x[slot] * Columns.Data.Weight(row), x);
        }

        values[slot] = diagonal[slot];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Position(int slot) => slot == TargetSlot ? TargetColumn : Columns.TargetCount + slot - 1;

    /// <summary>The very arithmetic of <see cref="AddRow"/>, for as many features as fill whole vectors.</summary>
    /// <returns>Their number.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int AddInVectors(ReadOnlySpan<double> x, double factor, ReadOnlySpan<T> means, Span<T> sum)
    {
        var values = MemoryMarshal.Cast<double, Vector<double>>(x);
        var origins = MemoryMarshal.Cast<double, Vector<double>>(Columns.Origins.AsSpan());
        var scales = MemoryMarshal.Cast<double, Vector<double>>(Columns.Scales.AsSpan());
        var centres = MemoryMarshal.Cast<T, Vector<double>>(means);
        var units = MemoryMarshal.Cast<double, Vector<double>>(this.units.AsSpan(1));
        var sums = MemoryMarshal.Cast<T, Vector<double>>(sum);
        for (int j = 0; j < values.Length; j++)
        {
            var value = (values[j] - origins[j]) * scales[j];
            sums[j] += (value - centres[j]) * factor * units[j];
        }

        return values.Length * Vector<double>.Count;
    }

    private T Squares(int slot) => training[Position(slot), Position(slot)];

    private void Penalize(int slot, double gamma, bool standardize)
    {
        double squares = Squares(slot).Sum;
        var spread = new Spread(Mean(slot).Sum, squares / TrainingWeight, Columns.Origins[slot - 1], Columns.Scales[slot - 1]);
        if (spread.IsConstant)
        {
            diagonal[slot] = 1;
            penalties[slot] = 1;
            return;
        }

        double wanted = spread.SquaredPenaltyUnit(standardize) / gamma;
        double penalty = Math.Clamp(wanted, LeastPenalty * squares, GreatestPenalty);
        units[slot] = 1 / Math.Sqrt(squares + penalty);
        T precisePenalty = penalty == wanted ? PrecisePenalty(slot, gamma, standardize) : penalty;
        diagonal[slot] = (Squares(slot) + precisePenalty) * units[slot] * units[slot];
        penalties[slot] = penalty / (squares + penalty);
        raises[slot] = Math.Max(0, penalty - wanted) / (squares + penalty);
    }

    /// <summary>
    /// The wanted penalty to the last digit of this precision. The penalties alone divide the weight between two columns that are all
    /// but equal in training, and a held-out row in which they part can magnify an error in that division many times.
    /// </summary>
    private T PrecisePenalty(int slot, double gamma, bool standardize)
    {
        T scale = Columns.Scales[slot - 1];
        T squaredUnit = standardize ? Squares(slot) / training.Weight : scale * scale;
        return squaredUnit / gamma;
    }
}

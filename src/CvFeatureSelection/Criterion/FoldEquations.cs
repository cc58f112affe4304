using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// One fold's LS-SVM, centred on its training rows and scaled so that A has a unit diagonal. A subset S has the weights v
/// that solve A_SS·v_S = c_S, and a held-out row then has the shortfall r − V·v. A column that is constant in the
/// training rows is zero in A (off the diagonal), c and V. Indices are positions in <see cref="Columns"/>.
/// </summary>
internal sealed class FoldEquations<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// The least penalty, relative to the column's sum of squares. It shows only between columns that agree to 11
    /// digits, and keeps their equations solvable in <see cref="DoubleDouble{T}"/>.
    /// </summary>
    private const double LeastPenalty = 1e-22;

    private readonly Moments<T> training, heldOut;
    private readonly double[] units;
    private readonly T[] diagonal;

    public FoldEquations(Columns columns, Moments<T> training, Moments<T> heldOut, double gamma, bool standardize)
    {
        (Columns, this.training, this.heldOut) = (columns, training, heldOut);
        (units, diagonal) = (new double[Count], new T[Count]);
        for (int j = 0; j < Count; j++)
        {
            double squares = training[j, j].Sum, variance = squares / TrainingWeight, scale = columns.Scales[j];
            double wanted = (standardize ? variance : scale * scale) / gamma;
            double penalty = Math.Clamp(wanted, LeastPenalty * squares, 1e250);
            bool constant = Dataset.IsRoundOff(Math.Sqrt(variance) / scale, Mean(j));
            units[j] = constant ? 0 : 1 / Math.Sqrt(squares + penalty);
            diagonal[j] = constant ? 1 : (training[j, j] + penalty) * units[j] * units[j];
            PenaltyWasRaised |= !constant && penalty > wanted;
        }
    }

    public Columns Columns { get; }
    public int Count => Columns.Count;
    public double TrainingWeight => training.Weight.Sum;
    public double HeldOutWeight => heldOut.Weight.Sum;
    public double LabelMean => training.Means[Count].Sum;
    public bool PenaltyWasRaised { get; }

    /// <summary>The training mean of a feature, in the caller's units.</summary>
    public double Mean(int j) => Columns.Origins[j] + Offset(j);

    /// <summary>The training mean less the column's origin, in the caller's units.</summary>
    public double Offset(int j) => training.Means[j].Sum / Columns.Scales[j];

    /// <summary>The factor that turns v_j into a weight in the caller's units.</summary>
    public double Unit(int j) => units[j] * Columns.Scales[j];

    /// <summary>A_ij; with j = <see cref="Count"/>, c_i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T A(int i, int j) => i == j ? diagonal[i] : training[i, j] * units[i] * UnitOrOne(j);

    public T C(int j) => A(j, Count);

    /// <summary>(VᵀV)_ij, summed with the rows' weights. The index <see cref="Count"/> stands for the column r.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T G(int i, int j)
    {
        T drift = (heldOut.Means[i] - training.Means[i]) * (heldOut.Means[j] - training.Means[j]);
        return T.AddProduct(heldOut[i, j], heldOut.Weight, drift) * UnitOrOne(i) * UnitOrOne(j);
    }

    /// <summary>Writes a row of V and then its r, <see cref="Count"/> + 1 values in all, times a factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadRow(int row, double factor, Span<T> values)
    {
        Columns.Read(row, values);
        T signed = Columns.Data.Signs[row] * factor;
        T[] means = training.Means;
        for (int j = 0; j < means.Length; j++)
        {
            values[j] = (values[j] - means[j]) * signed * UnitOrOne(j);
        }
    }

    /// <summary>Writes A's row i and then c_i; with i = <see cref="Count"/>, c. Without stored cross-products it reads the rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadEquation(int i, IEnumerable<int> trainingRows, Span<T> values)
    {
        values.Clear();
        if (training.DiagonalOnly)
        {
            var x = new T[Count + 1];
            foreach (int row in trainingRows)
            {
                ReadRow(row, 1, x);
                T factor = x[i] * Columns.Data.Weight(row);
                for (int j = 0; j < x.Length; j++)
                {
                    values[j] = T.AddProduct(values[j], factor, x[j]);
                }
            }
        }
        else
        {
            for (int j = 0; j <= Count; j++)
            {
                values[j] = training[i, j] * UnitOrOne(i) * UnitOrOne(j);
            }
        }

        values[i] = i < Count ? diagonal[i] : values[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double UnitOrOne(int j) => (uint)j < (uint)units.Length ? units[j] : 1;
}

using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// A subset without its last input, in one fold: A = L·D·Lᵀ on its features, with a unit lower L. It grows and shrinks at its end, so
/// stems that differ in one input share the rest. A feature is named by its row in the job's tiles, whose first rows are the targets.
/// </summary>
internal sealed class Stem(int mostFeatures, Arena arena)
{
    private readonly Block<double> conditions = arena.Allocate<double>(mostFeatures + 1);
    private readonly Block<double> reaches = arena.Allocate<double>(mostFeatures + 1);
    private readonly Block<double> scaledRow = arena.Allocate<double>(mostFeatures);

    /// <summary>The products of the job's rows with one another.</summary>
    public FoldTile Products { get; private set; } = null!;

    public int Count { get; private set; }
    public Block<int> Rows { get; } = arena.Allocate<int>(mostFeatures);

    /// <summary>L's lower triangle, by rows.</summary>
    public Block<double> Lower { get; } = arena.Allocate<double>(mostFeatures * (mostFeatures + 1L) / 2);

    /// <summary>D⁻¹.</summary>
    public Block<double> InversePivots { get; } = arena.Allocate<double>(mostFeatures);

    /// <summary>L⁻¹c, for the target of the last <see cref="Aim"/>.</summary>
    public Block<double> ReducedTarget { get; } = arena.Allocate<double>(mostFeatures);

    /// <summary>The κ of <see cref="ScanMargin"/>, by the pivots.</summary>
    public double Condition { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => conditions[Count]; }

    /// <summary>Its part of ‖V‖².</summary>
    public double Reach { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => reaches[Count]; }

    /// <summary>Makes it empty, in the fold of some products.</summary>
    public void Start(FoldTile products) => (Products, Count) = (products, 0);

    public void CutTo(int count) => Count = count;

    /// <param name="row">The feature.</param>
    /// <param name="diagonal">Its entry of A, with the penalty.</param>
    /// <param name="reach">Its part of ‖V‖².</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int row, double diagonal, double reach)
    {
        var products = Products.Training.Row(row);
        Block<double> lower = Lower + Kernels<Scalar>.At(Count, 0), earlier = Lower;
        double pivot = diagonal;
        for (int i = 0; i < Count; earlier += ++i)
        {
            double entry = products[Rows[i]];
            for (int k = 0; k < i; k++)
            {
                entry -= earlier[k] * scaledRow[k];
            }

            scaledRow[i] = entry;
            lower[i] = entry * InversePivots[i];
            pivot -= entry * lower[i];
        }

        Rows[Count] = row;
        InversePivots[Count] = 1 / double.MaxNative(pivot, ScanMargin.LeastPivot);
        conditions[Count + 1] = ScanMargin.Grow<Scalar>(Condition, InversePivots[Count]).Sum;
        reaches[Count + 1] = Reach + reach;
        Count++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Aim(int target)
    {
        var c = Products.Training.Row(target);
        var lower = Lower;
        for (int i = 0; i < Count; lower += ++i)
        {
            double entry = c[Rows[i]];
            for (int k = 0; k < i; k++)
            {
                entry -= lower[k] * ReducedTarget[k];
            }

            ReducedTarget[i] = entry;
        }
    }
}

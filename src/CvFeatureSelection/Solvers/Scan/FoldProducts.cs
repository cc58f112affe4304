using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// Any rectangle of a fold's A and VᵀV, or any columns of its V, on demand. Columns go by their position in <see cref="Columns"/>: the
/// targets come first, so their rows of A and VᵀV are c and Vᵀr. On wide data the products are summed from the rows, and nothing of
/// size p² is kept. Each thread needs its own.
/// </summary>
internal sealed class FoldProducts(ScanEquations equations, int mostLeft, int mostRight, Arena arena, Deadline deadline)
{
    /// <summary>The position of a column of zeros, which pads a vector.</summary>
    public const int Padding = -1;

    private const int RowsPerTile = 64;

    private readonly MatrixBuffer<double> leftTile = new(arena, RowsPerTile, mostLeft), rightTile = new(arena, RowsPerTile, mostRight);
    private readonly Reader leftReader = new(equations, mostLeft), rightReader = new(equations, mostRight);

    /// <summary>Writes A. Where a feature meets itself, the penalty may be missing.</summary>
    public void WriteTraining(int fold, ReadOnlySpan<int> left, ReadOnlySpan<int> right, MatrixView<double> products) =>
        Write(fold, isHeldOut: false, left, right, products);

    /// <summary>Writes VᵀV.</summary>
    public void WriteHeldOut(int fold, ReadOnlySpan<int> left, ReadOnlySpan<int> right, MatrixView<double> products) =>
        Write(fold, isHeldOut: true, left, right, products);

    /// <summary>Writes V, without the rows' weights.</summary>
    public void WriteHeldOutRows(int fold, ReadOnlySpan<int> positions, MatrixView<double> rows)
    {
        rightReader.Aim(fold, positions);
        foreach (var (index, row) in equations.Problem.Folds.HeldOut(fold).Index())
        {
            deadline.ThrowIfDue(index, positions.Length + 1);
            rightReader.Read(row, rows.Row(index).First(positions.Length));
        }
    }

    private void Write(int fold, bool isHeldOut, ReadOnlySpan<int> left, ReadOnlySpan<int> right, MatrixView<double> products)
    {
        if (equations.HasProducts)
        {
            Copy(fold, isHeldOut, left, right, products);
        }
        else
        {
            leftReader.Aim(fold, left);
            rightReader.Aim(fold, right);
            Sum(isHeldOut ? equations.Problem.Folds.HeldOut(fold) : equations.TrainingRows(fold), products);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Copy(int fold, bool isHeldOut, ReadOnlySpan<int> left, ReadOnlySpan<int> right, MatrixView<double> products)
    {
        int targetCount = equations.TargetCount;
        for (int a = 0; a < left.Length; a++)
        {
            bool isTarget = left[a] < targetCount;
            var regression = equations.Regression(fold, isTarget ? left[a] : 0);
            int leftSlot = isTarget ? FoldEquations<Scalar>.TargetSlot : equations.SlotOf(left[a]);
            var row = products.Row(a);
            for (int b = 0; b < right.Length; b++)
            {
                int slot = equations.SlotOf(right[b]);
                row[b] = slot < 1 ? 0 : (isHeldOut ? regression.G(leftSlot, slot) : regression.A(leftSlot, slot)).Sum;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(int[] rows, MatrixView<double> products)
    {
        for (int start = 0; start < rows.Length; start += RowsPerTile)
        {
            deadline.ThrowIfDue();
            int count = Math.Min(RowsPerTile, rows.Length - start);
            var left = leftTile.Shape(count, products.Rows);
            var right = rightTile.Shape(count, products.Columns);
            for (int i = 0; i < count; i++)
            {
                int row = rows[start + i];
                leftReader.Read(row, left.Row(i).First(left.Columns), equations.Problem.Data.Weight(row));
                rightReader.Read(row, right.Row(i).First(right.Columns));
            }

            DenseProduct<double>.MultiplyTransposed(products, start == 0 ? ProductMode.Assign : ProductMode.Add, left, right);
        }
    }

    /// <summary>Reads some columns of a row as <see cref="FoldEquations{T}.ReadRow(int, double, Span{T})"/> does.</summary>
    private sealed class Reader(ScanEquations equations, int mostColumns)
    {
        private readonly int[] sources = new int[mostColumns];
        private readonly double[] origins = new double[mostColumns], scales = new double[mostColumns];
        private readonly double[] means = new double[mostColumns], units = new double[mostColumns];
        private int fold, targetCount;

        /// <summary>If there are any targets among the positions, they are all there, and come first.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Aim(int fold, ReadOnlySpan<int> positions)
        {
            this.fold = fold;
            targetCount = positions is [0, ..] ? equations.TargetCount : 0;
            var regression = equations.Regression(fold, target: 0);
            var columns = regression.Columns;
            for (int j = targetCount; j < positions.Length; j++)
            {
                // Padding reads the first feature, in a unit of 0.
                int slot = Math.Max(1, equations.SlotOf(positions[j]));
                sources[j] = columns.Features[slot - 1];
                origins[j] = columns.Origins[slot - 1];
                scales[j] = columns.Scales[slot - 1];
                means[j] = regression.Mean(slot).Sum;
                units[j] = positions[j] == Padding ? 0 : regression.Unit(slot);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Read(int row, Span<double> values, double factor = 1)
        {
            for (int target = 0; target < targetCount; target++)
            {
                var regression = equations.Regression(fold, target);
                var mean = regression.Mean(FoldEquations<Scalar>.TargetSlot);
                values[target] = (regression.Columns.Rescale<Scalar>(regression.Target(row)) - mean).Sum * factor;
            }

            var x = equations.Problem.Data.X.Row(row);
            int[] sources = this.sources;
            double[] origins = this.origins, scales = this.scales, means = this.means, units = this.units;
            for (int j = targetCount; j < values.Length; j++)
            {
                values[j] = ((x[sources[j]] - origins[j]) * scales[j] - means[j]) * factor * units[j];
            }
        }
    }
}

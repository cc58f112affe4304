using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>Writes a problem as a <see cref="TiedModel"/>. Losses are in the units of the equations.</summary>
/// <param name="problem">The problem.</param>
/// <param name="lanes">Its equations.</param>
/// <param name="rows">Each lane's rows of r and V for a piecewise linear loss; null for the squared loss.</param>
internal sealed class TiedModelBuilder(Problem problem, FoldEquations<Scalar>[] lanes, List<Scalar[]>[]? rows)
{
    // Beyond this condition number the computed inverse is too inexact to bound the weights by.
    private const double WorstCondition = 1e11;

    // Covers the round-off in summing costs, here and wherever a subset is checked against the budget.
    private const double BudgetSlack = 1e-11;

    // The share of a pooled part's own products with the indicator, for each fold below it.
    private const double PooledShare = 0.5;

    // The weight of a square that vanishes for every subset, for each held-out row. It need only dwarf what an input can gain.
    private const double Stiffness = 1;

    private readonly Constraints constraints = problem.Constraints;
    private readonly Input[] inputs = [.. problem.Constraints.Free, .. problem.Constraints.Required];

    private bool HasMax => constraints.Max < inputs.Sum(input => input.Size);
    private bool HasMin => constraints.Min > constraints.RequiredSize;
    private bool HasBudget => constraints.Budget < inputs.Sum(input => input.Cost);

    /// <returns>Null if the equations are too ill-conditioned.</returns>
    public TiedModel? Build(TiedHub hub, Arena arena, TiedWork work)
    {
        var model = new TiedModel(Parts(hub), Blocks(), constraints.Free.Length, arena, work);
        model.RowLoss = lanes[0].HeldOutWeight / problem.Folds.HeldOut(0).Length;
        int[] slots = Slots(model);
        using var temporary = new Arena();
        MatrixBuffer<double> factor = new(temporary, slots.Length, slots.Length), inverse = new(temporary, slots.Length, slots.Length);
        for (int p = 0; p < model.Parts.Length; p++)
        {
            var equations = model.Equations[p];
            switch (model.Parts[p].Kind)
            {
                case PartKind.Lane:
                    WriteLane(equations, p, slots, work);
                    break;
                case PartKind.Pooled:
                    WritePooled(equations.A, p - lanes.Length, slots, work);
                    break;
                default:
                    WriteIndicator(model, equations);
                    model.Radii[p] = Math.Sqrt(model.Blocks.Length);
                    continue;
            }

            if (!Measure(model, p, factor, inverse, work))
            {
                return null;
            }
        }

        return model;
    }

    /// <summary>The slot of each variable, and then the target's.</summary>
    private static int[] Slots(TiedModel model)
    {
        var strips = model.Equations.Strips(PartKind.Lane);
        int[] slots = new int[strips.Length + 1];
        for (int j = 0; j < model.Blocks.Length; j++)
        {
            for (int k = 0; k < strips.Size(j); k++)
            {
                slots[strips.Variables(j)[k]] = model.Blocks[j].Slots[k];
            }
        }

        slots[^1] = FoldEquations<Scalar>.TargetSlot;
        return slots;
    }

    /// <summary>Every subset has ‖w‖² ≤ ‖A⁻¹‖·wᵀA·w ≤ ‖A⁻¹‖·cᵀA⁻¹c. The radius doubles that, for round-off.</summary>
    private static bool Measure(TiedModel model, int part, MatrixBuffer<double> factors, MatrixBuffer<double> inverses, TiedWork work)
    {
        var a = model.Equations[part].A;
        int m = a.Rows - 1;
        work.Spend((long)m * m * m / 2, 4L * m * m);
        var factor = factors.Shape(m, m + 1);
        var inverse = inverses.Shape(m, m);
        DenseRows<double>.Copy(factor, a.Part(0, 0, m, m + 1));
        if (!BlockedCholesky<double>.Factor(factor, work))
        {
            return false;
        }

        BlockedCholesky<double>.Invert(factor.Part(0, 0, m, m), 1, inverse, work);
        double inverseNorm = GreatestRowSum(inverse), fit = DenseRows<double>.SumOfSquares(factor.Part(0, m, m, 1));
        model.Radii[part] = Math.Sqrt(2 * inverseNorm * fit);
        model.Condition = Math.Max(model.Condition, inverseNorm * GreatestRowSum(a.Part(0, 0, m, m)));
        return model.Condition <= WorstCondition;
    }

    /// <summary>For a symmetric matrix, this bounds the spectral norm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double GreatestRowSum(MatrixView<double> matrix)
    {
        double greatest = 0;
        for (int i = 0; i < matrix.Rows; i++)
        {
            double sum = 0;
            for (int j = 0; j < matrix.Columns; j++)
            {
                sum += Math.Abs(matrix[i, j]);
            }

            greatest = Math.Max(greatest, sum);
        }

        return greatest;
    }

    /// <summary>Adds weight · (vᵀx)².</summary>
    private static void AddSquare(MatrixView<double> g, double weight, ReadOnlySpan<(int Index, double Value)> v)
    {
        foreach (var (i, left) in v)
        {
            foreach (var (j, right) in v)
            {
                g[i, j] += weight * (left * right);
            }
        }
    }

    private TiedBlock[] Blocks()
    {
        var blocks = new List<TiedBlock>();
        for (int i = 0; i < inputs.Length; i++)
        {
            int[] slots = Array.ConvertAll(inputs[i].Columns, column => Array.BinarySearch(problem.Candidates, column) + 1);
            int count = (slots.Length + TiedModel.LargestBlock - 1) / TiedModel.LargestBlock;
            for (int piece = 0; piece < count; piece++)
            {
                blocks.Add(new(i, slots[(piece * slots.Length / count)..((piece + 1) * slots.Length / count)]));
            }
        }

        return [.. blocks.OrderByDescending(block => block.Slots.Length)];
    }

    private TiedPart[] Parts(TiedHub hub)
    {
        int targets = problem.Data.Target.ColumnCount, folds = problem.Folds.Count;
        int indicator = lanes.Length + (hub == TiedHub.Indicator ? 0 : targets);
        var parts = new List<TiedPart>();
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            parts.Add(new(PartKind.Lane, hub == TiedHub.Indicator ? indicator : lanes.Length + lanes[lane].TargetColumn, Share: 1)
            {
                HasSquares = rows is null,
                Rows = rows?[lane].Count ?? 0,
                LeastSlope = (problem.Loss as PiecewiseLinearLoss)?.LeastSlope ?? 0,
                GreatestSlope = 1,
            });
        }

        double share = hub == TiedHub.Pooled ? 0 : PooledShare * folds;
        while (parts.Count < indicator)
        {
            parts.Add(new(PartKind.Pooled, hub == TiedHub.Pooled ? TiedPart.NoHub : indicator, share) { Weight = share + folds });
        }

        if (hub != TiedHub.Pooled)
        {
            parts.Add(new(PartKind.Indicator, TiedPart.NoHub, Share: 0)
            {
                Weight = parts.Where(part => part.Hub == indicator).Sum(part => part.Weight),
                HasSquares = true,
                Rows = (HasMax ? 1 : 0) + (HasMin ? 1 : 0) + (HasBudget ? 1 : 0),
                GreatestSlope = double.PositiveInfinity,
            });
        }

        return [.. parts];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteLane(PartEquations equations, int lane, int[] slots, TiedWork work)
    {
        var (a, g, columns) = equations;
        for (int i = 0; i < slots.Length; i++)
        {
            work.Spend(0, 10 * i + 2 * columns.Columns);
            for (int j = 0; j <= i; j++)
            {
                a[i, j] = a[j, i] = lanes[lane].A(slots[i], slots[j]).Sum;
                if (g.Rows > 0)
                {
                    g[i, j] = g[j, i] = lanes[lane].G(slots[i], slots[j]).Sum;
                }
            }

            for (int row = 0; row < columns.Columns; row++)
            {
                columns[i, row] = rows![lane][row][slots[i]].Sum;
            }
        }
    }

    /// <summary>
    /// A fold's training and held-out rows together are all rows, so the mean of A + G over the folds is about their
    /// equations. Any positive definite A and any c would be valid here; these are the ones that tie the folds best.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WritePooled(MatrixView<double> a, int targetColumn, int[] slots, TiedWork work)
    {
        int m = slots.Length - 1;
        FoldEquations<Scalar>[] folds = [.. lanes.Where(lane => lane.TargetColumn == targetColumn)];
        foreach (var fold in folds)
        {
            double[] scales = Array.ConvertAll(slots, slot => fold.Unit(slot) > 0 ? 1 / fold.Unit(slot) : 0);
            for (int i = 0; i <= m; i++)
            {
                work.Spend(0, 10 * i);
                for (int j = 0; j <= i; j++)
                {
                    a[i, j] += (fold.A(slots[i], slots[j]).Sum + fold.G(slots[i], slots[j]).Sum) * scales[i] * scales[j];
                }
            }
        }

        // c is scaled so that the weights are about as large as a fold's.
        double[] units = [.. Enumerable.Range(0, m + 1).Select(i => a[i, i] > 0 ? 1 / Math.Sqrt(a[i, i]) : 0)];
        units[m] = 1 / Math.Sqrt(folds.Sum(fold => 1 + fold.HeldOutWeight / fold.TrainingWeight));
        for (int i = 0; i <= m; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                a[i, j] = a[j, i] = i == j ? 1 : a[i, j] * units[i] * units[j];
            }
        }
    }

    /// <summary>The indicator's loss is the price, and squares that vanish for every subset. Its rows are the limits.</summary>
    private void WriteIndicator(TiedModel model, PartEquations equations)
    {
        var (a, g, _) = equations;
        int last = model.Blocks.Length;
        double price = constraints.Price / problem.LossUnit;
        double stiffness = Stiffness * lanes.Sum(lane => lane.HeldOutWeight);

        // An input's first block stands for it.
        int[] leaders = [.. Enumerable.Range(0, inputs.Length).Select(i => Array.FindIndex(model.Blocks, block => block.Input == i))];
        for (int j = 0; j < last; j++)
        {
            a[j, j] = a[j, last] = a[last, j] = 1;
            int input = model.Blocks[j].Input;
            if (leaders[input] == j)
            {
                g[j, last] = g[last, j] = -0.5 * price * inputs[input].Size;
            }
            else
            {
                AddSquare(g, stiffness, [(leaders[input], 1), (j, -1)]);
            }
        }

        if (constraints.Min == constraints.Max)
        {
            AddSquare(g, stiffness, [.. leaders.Select((j, i) => (j, (double)inputs[i].Size)), (last, constraints.Max)]);
        }

        WriteLimits(equations.Columns, leaders);
        model.IndicatorMargin = 4 * (last + 4) * Scalar.RoundOff * TiedRoundOff.FormMagnitude(g, Math.Sqrt(last));
    }

    /// <summary>Each limit is a row whose shortfall r − V·z is at most 0 for an allowed subset, so any α ≥ 0 is valid.</summary>
    private void WriteLimits(MatrixView<double> columns, int[] leaders)
    {
        var limits = new List<(Func<Input, double> Use, double Most)>();
        if (HasMax)
        {
            limits.Add((input => input.Size, constraints.Max));
        }

        if (HasMin)
        {
            limits.Add((input => -input.Size, -constraints.Min));
        }

        if (HasBudget)
        {
            limits.Add((input => input.Cost, constraints.Budget + BudgetSlack * inputs.Sum(input => input.Cost)));
        }

        for (int row = 0; row < limits.Count; row++)
        {
            // A power of two brings the row near 1 without round-off, whatever unit the costs have.
            double scale = Math.ScaleB(1, -Math.ILogB(inputs.Max(input => Math.Abs(limits[row].Use(input)))));
            columns[columns.Rows - 1, row] = -limits[row].Most * scale;
            for (int i = 0; i < inputs.Length; i++)
            {
                columns[leaders[i], row] = -limits[row].Use(inputs[i]) * scale;
            }
        }
    }
}

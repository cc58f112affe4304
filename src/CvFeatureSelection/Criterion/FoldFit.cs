using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>One fold's models of a subset, a model for each target column, trained and scored in one precision.</summary>
internal sealed class FoldFit<T>
    where T : unmanaged, ILanes<T>
{
    private readonly FoldEquations<T>[] targets;
    private readonly int[] subset, slots;
    private readonly double[] origins;
    private readonly FoldFactor<T> factor;

    // For each target column: ‖w‖, and the model as level + Σ slope·(x − origin), in the target's unit.
    private readonly double[] weightNorms, losses;
    private readonly T[] levels;
    private readonly T[][] slopes;

    /// <param name="targets">The fold's equations for each target column.</param>
    /// <param name="subset">The subset.</param>
    /// <param name="slots">Its slots in the equations.</param>
    /// <param name="deadline">When to give up.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public FoldFit(FoldEquations<T>[] targets, int[] subset, int[] slots, Deadline deadline)
    {
        this.targets = targets;
        this.subset = subset;
        this.slots = slots;
        origins = new double[slots.Length];
        for (int j = 0; j < slots.Length; j++)
        {
            origins[j] = targets[0].Columns.Origins[slots[j] - 1];
        }

        factor = new(targets[0], slots, deadline);
        weightNorms = new double[targets.Length];
        losses = new double[targets.Length];
        levels = new T[targets.Length];
        slopes = new T[targets.Length][];
        for (int column = 0; column < targets.Length; column++)
        {
            Train(column);
        }
    }

    /// <summary>A bound on the error of the weights, relative to their norm.</summary>
    public double WeightError => factor.PenaltyIsLost ? double.PositiveInfinity : Perturbation * factor.Condition;

    /// <summary>The held-out loss of all target columns, in the target's unit, once scored; infinite if a score overflows.</summary>
    public double Loss => losses.Any(double.IsNaN) ? double.PositiveInfinity : losses.Sum();

    public double HeldOutWeight => targets[0].HeldOutWeight;

    private double Perturbation => factor.RoundOff + factor.PenaltyRaise;

    /// <summary>The models in the caller's units.</summary>
    public SubsetModel[] Models()
    {
        var columns = targets[0].Columns;
        double unit = columns.Data.TargetUnit;
        var models = new SubsetModel[targets.Length];
        for (int column = 0; column < models.Length; column++)
        {
            double[] weights = new double[slots.Length];
            for (int j = 0; j < weights.Length; j++)
            {
                weights[j] = slopes[column][j].Sum * unit;
            }

            models[column] = new(subset, weights, origins, (levels[column] * unit + columns.TargetOrigin).Sum);
        }

        return models;
    }

    /// <summary>Sums the loss over the held-out rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Score(Loss loss, int[] rows, Deadline deadline)
    {
        var columns = targets[0].Columns;
        var data = columns.Data;
        long valuesPerRow = (subset.Length + 1L) * losses.Length;
        for (int at = 0; at < rows.Length; at++)
        {
            deadline.ThrowIfDue(at, valuesPerRow);
            int row = rows[at];

            // A fit that is stopped at once shows the empty subset, and should not read the rows for it.
            ReadOnlySpan<double> x = default;
            if (subset.Length > 0)
            {
                data.X.ReadAhead(rows, at);
                x = data.X.Row(row);
            }

            for (int column = 0; column < losses.Length; column++)
            {
                double target = data.Target[row, column];
                T residual = columns.Rescale<T>(target) - Predict(column, x);
                losses[column] += data.Weight(row) * loss.Of(loss.Orientation(target) * residual.Sum);
            }
        }
    }

    /// <summary>
    /// A bound on the error of <see cref="Loss"/>. Errors E in A and δc in c move the shortfalls by V·A⁻¹·(E·w − δc), and
    /// scoring adds its own round-off.
    /// </summary>
    /// <param name="loss">The loss that was summed.</param>
    /// <param name="tight">Whether a closer bound is worth its cost.</param>
    public double LossError(Loss loss, bool tight)
    {
        if (!double.IsFinite(WeightError))
        {
            return double.PositiveInfinity;
        }

        double sensitivity = factor.Sensitivity(tight);
        double rowRatio = Math.Sqrt(HeldOutWeight / targets[0].TrainingWeight);
        double featureNorm = Math.Sqrt(factor.HeldOutSquares) + rowRatio * Math.Sqrt(slots.Length);
        double error = 0;
        for (int column = 0; column < targets.Length; column++)
        {
            double targetNorm = Math.Sqrt(targets[column].TargetSquares);
            double heldOutNorm = Math.Sqrt(targets[column].G(0, 0).Sum) + rowRatio * targetNorm;
            double bySolving = Perturbation * sensitivity * (weightNorms[column] + targetNorm);
            double byScoring = factor.RoundOff * (featureNorm * weightNorms[column] + heldOutNorm);
            error += loss.Change(losses[column], HeldOutWeight, bySolving + byScoring);
        }

        return error;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Train(int column)
    {
        var equations = targets[column];
        T[] weights = factor.Solve(equations);
        weightNorms[column] = Math.Sqrt(Vectorized.Dot<T>(weights, weights).Sum);
        levels[column] = equations.Mean(FoldEquations<T>.TargetSlot);
        slopes[column] = new T[weights.Length];
        for (int j = 0; j < weights.Length; j++)
        {
            T perValueRead = weights[j] * equations.Unit(slots[j]);
            levels[column] -= perValueRead * equations.Mean(slots[j]);
            slopes[column][j] = perValueRead * equations.Columns.Scales[slots[j] - 1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Predict(int column, ReadOnlySpan<double> x)
    {
        int[] subset = this.subset;
        double[] origins = this.origins;
        T[] slopes = this.slopes[column];

        // Two sums take turns, so that one addition need not wait for the last.
        T older = levels[column], newer = 0;
        for (int j = 0; j < subset.Length; j++)
        {
            (older, newer) = (newer, T.AddProduct(older, slopes[j], (T)x[subset[j]] - origins[j]));
        }

        return older + newer;
    }
}

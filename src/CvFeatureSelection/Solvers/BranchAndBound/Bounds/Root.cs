using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>The folds' equations laid out in lanes, as every node starts from them, and how far they can be trusted.</summary>
internal sealed class Root<T>
    where T : unmanaged, ILanes<T>
{
    private double relativeError;

    private Root(Arena arena, int slots, int rows, int folds)
    {
        int batches = (folds + T.Count - 1) / T.Count;
        (Slots, Rows, Folds, Batches, RoundOff) = (slots, rows, folds, new FoldBatch<T>[batches], arena.Allocate<T>(batches));
    }

    /// <summary>One more than the number of columns: column j is in slot j + 1.</summary>
    public int Slots { get; }

    public int Rows { get; }
    public int Folds { get; }
    public FoldBatch<T>[] Batches { get; }

    /// <summary>For each fold, the most that round-off can add to a bound, for each unit of the largest |λ_j|.</summary>
    public Block<T> RoundOff { get; }

    /// <summary>The most that round-off can add to a bound or a loss that is near the optimum.</summary>
    public double Margin { get; private set; }

    /// <summary>The greatest trace of A⁻¹ over the folds, which bounds ‖A_SS⁻¹‖ for every subset.</summary>
    public double Condition { get; private set; }

    /// <param name="arena">The memory.</param>
    /// <param name="folds">The equations.</param>
    /// <param name="rows">For the hinge loss, each fold's rows of V and r; null for the squared loss.</param>
    /// <param name="deadline">When to give up.</param>
    public static Root<T> Load<TScalar>(Arena arena, FoldEquations<TScalar>[] folds, List<TScalar[]>[]? rows, Deadline deadline)
        where TScalar : unmanaged, ILanes<TScalar>
    {
        var root = new Root<T>(arena, folds[0].Count + 1, rows?.Max(fold => fold.Count) ?? 0, folds.Length);
        using var temporary = new Arena();
        FoldBatch<T> squares = new(temporary, root.Slots, 0), scratch = new(temporary, root.Slots, 0);
        for (int b = 0; b < root.Batches.Length; b++)
        {
            var batch = root.Batches[b] = new(arena, root.Slots, root.Rows);
            var lanes = folds.AsSpan(b * T.Count, Math.Min(T.Count, folds.Length - b * T.Count));
            var full = rows is null ? batch : squares;
            Fill(full, lanes, root.Slots);
            if (rows is not null)
            {
                Kernels<T>.Copy(batch.A, full.A, Kernels<T>.Row(root.Slots));
                HeldOutRows.Scatter(batch.V, batch.Stride, rows.AsSpan(b * T.Count, lanes.Length), deadline);
            }

            root.Assess(b, lanes, full, scratch, deadline);
        }

        return root;
    }

    /// <summary>A computed bound or loss, less all that round-off may have added. NaN, which prunes nothing, if that is unknown.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Certify(double value) => value - Math.Abs(value) * relativeError - Margin;

    /// <summary>Lanes without a fold get A = I and zeros, which have no loss.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fill<TScalar>(in FoldBatch<T> batch, ReadOnlySpan<FoldEquations<TScalar>> folds, int slots)
        where TScalar : unmanaged, ILanes<TScalar>
    {
        for (int i = 0, at = 0; i < slots; i++)
        {
            for (int j = 0; j <= i; j++, at++)
            {
                int row = i == 0 ? slots - 1 : i - 1, column = j == 0 ? slots - 1 : j - 1;
                (batch.A[at], batch.G[at]) = (i == j ? 1 : 0, default);
                for (int lane = 0; lane < folds.Length; lane++)
                {
                    batch.A.SetLane(at, lane, i == 0 ? default : folds[lane].A(row, column));
                    batch.G.SetLane(at, lane, folds[lane].G(row, column));
                }
            }
        }
    }

    /// <summary>The round-off margin: docs/search.md derives it.</summary>
    private void Assess<TScalar>(
        int b, ReadOnlySpan<FoldEquations<TScalar>> folds, in FoldBatch<T> full, in FoldBatch<T> scratch, Deadline deadline)
        where TScalar : unmanaged, ILanes<TScalar>
    {
        // The multipliers of the scratch batch are free to hold the traces. A full elimination also leaves −cᵀA⁻¹c, the
        // training fit of all features, in A's corner.
        Block<T> conditions = scratch.Lambda, reaches = scratch.SafeLambda;
        conditions[0] = Trace(full, scratch, identity: true, deadline);
        reaches[0] = Trace(full, scratch, identity: false, deadline);
        for (int lane = 0; lane < folds.Length; lane++)
        {
            var fold = folds[lane];
            double condition = conditions.GetLane(0, lane), reach = Math.Sqrt(Math.Abs(reaches.GetLane(0, lane))), largest = 0;
            for (int j = 0; j < fold.Count; j++)
            {
                largest = Math.Max(largest, fold.G(j, j).Sum);
            }

            // The evaluator works in doubles, and is the standard that the bounds must not exceed.
            double own = T.Epsilon * condition;
            double evaluator = Scalar.RoundOff * (Math.Min(condition, 10 / Evaluator.LeastPivot) + Math.Sqrt(condition));
            double error = 4 * (Slots + 4) * Math.Max(own * (1 + reach + largest), evaluator) + 1e-12;
            double fit = Math.Abs(scratch.A.GetLane(0, lane));
            RoundOff.SetLane(b, lane, (TScalar)(16 * (Slots + 4) * own * Math.Sqrt(fit * fold.TrainingWeight)));
            Margin += error * (fold.TrainingWeight + fold.HeldOutWeight);
            (relativeError, Condition) = (Math.Max(relativeError, error), Math.Max(Condition, condition));
        }
    }

    /// <summary>The trace of A⁻¹·G, or of A⁻¹, which is the sum of G_mm / A_mm over the pivots of a full elimination.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Trace(in FoldBatch<T> full, in FoldBatch<T> scratch, bool identity, Deadline deadline)
    {
        for (nint i = 0, at = 0; i < Slots; i++)
        {
            for (nint j = 0; j <= i; j++, at++)
            {
                (scratch.A[at], scratch.G[at]) = (full.A[at], !identity ? full.G[at] : i == j ? 1 : 0);
            }
        }

        T trace = default;
        for (nint m = Slots - 1; m > 0; m--)
        {
            deadline.ThrowIfDue();
            nint pivot = Kernels<T>.Row(m) + m;
            trace += T.IfGreater(scratch.A[pivot], default, scratch.G[pivot] / scratch.A[pivot], double.NaN);
            scratch.Eliminate(m, m - 1, thin: false, scratch);
        }

        return trace;
    }
}

using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>A regression's held-out rows as the search sees them: r and then V, with the row's weight folded in.</summary>
internal static class HeldOutRows
{
    // Merged rows go by shells of |shortfall|, two to an octave, from 2⁻³⁰ up.
    private const int Shells = 64, LeastSquaredExponent = -60;

    // Within a shell they go by the side of the margin, and by orientation.
    private const int GroupsPerShell = 4;

    public static List<T[]> All<T>(FoldEquations<T> fold, int[] rows, Loss loss, Deadline deadline)
        where T : unmanaged, ILanes<T>
    {
        var all = new List<T[]>(rows.Length);
        foreach (int i in rows)
        {
            deadline.ThrowIfDue();
            var row = new T[fold.Count + 1];
            fold.ReadRow(i, loss, row);
            all.Add(row);
        }

        return all;
    }

    /// <summary>
    /// Writes the rows of a batch by columns, each regression to its lane. Shorter ones end in zeros, which have no loss.
    /// </summary>
    public static void Scatter<T, TScalar>(Block<T> v, nint stride, ReadOnlySpan<List<TScalar[]>> lanes, Deadline deadline)
        where T : unmanaged, ILanes<T>
        where TScalar : unmanaged
    {
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            for (int i = 0; i < lanes[lane].Count; i++)
            {
                deadline.ThrowIfDue();
                Kernels<T>.Scatter(v + i, stride, lane, lanes[lane][i]);
            }
        }
    }

    /// <summary>
    /// Every regression's rows for a piecewise linear loss, merged around the best subset so far where there are too many.
    /// </summary>
    public static List<T[]>[] MergedAroundBest<T>(SearchState state, FoldEquations<T>[] regressions, int apart)
        where T : unmanaged, ILanes<T>
    {
        var problem = state.Problem;
        var rows = new List<T[]>[regressions.Length];
        var best = state.Pool.IsEmpty ? null : state.Pool.Best;
        Workers.For(regressions.Length, problem.IsTall() ? problem.Settings.Threads : 1, at =>
        {
            var fold = regressions[at];
            int[] heldOut = problem.Folds.HeldOut(fold.Fold);
            rows[at] = heldOut.Length <= apart || best is null
                ? All(fold, heldOut, problem.Loss, state.Deadline)
                : Merged(fold, heldOut, problem.Loss, best.Models[fold.Fold][fold.TargetColumn], apart, state.Deadline);
        });
        return rows;
    }

    /// <summary>At most p + 1 rows with the same squared loss as all of them: the Cholesky factor of G.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<T[]> Compressed<T>(FoldEquations<T> fold, Deadline deadline)
        where T : unmanaged, ILanes<T>
    {
        // The target goes last, so that a good fit is left in a small pivot instead of in a difference of large rows.
        int size = fold.Count + 1;
        int Slot(int index) => (index + 1) % size;
        var cholesky = new Cholesky<T>(size);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                cholesky.Row(i)[j] = fold.G(Slot(i), Slot(j));
            }
        }

        cholesky.Factor(deadline.ThrowIfDue);
        var rows = new List<T[]>();
        for (int j = 0; j < size; j++)
        {
            T root = T.Sqrt(cholesky.Row(j)[j]);
            if (root.Sum > 0)
            {
                var row = new T[size];
                row[Slot(j)] = root;
                for (int i = j + 1; i < size; i++)
                {
                    row[Slot(i)] = root * cholesky.Row(i)[j];
                }

                rows.Add(row);
            }
        }

        return rows;
    }

    /// <summary>
    /// Few rows whose loss is never above that of all of them, since the loss of a sum is at most the sum of the losses.
    /// About <paramref name="apart"/> rows nearest to the model's margin stay as they are. The rest are summed by
    /// shortfall, which loses nothing for subsets that leave them on their side of the margin.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<T[]> Merged<T>(FoldEquations<T> fold, int[] rows, Loss loss, SubsetModel model, int apart, Deadline deadline)
        where T : unmanaged, ILanes<T>
    {
        var (groupOfRow, firstMergedShell) = Group(fold, rows, loss, model, apart, deadline);
        var merged = new List<T[]>();
        var sums = new T[]?[GroupsPerShell * Shells];
        var row = new T[fold.Count + 1];
        for (int i = 0; i < rows.Length; i++)
        {
            deadline.ThrowIfDue(i);
            fold.Columns.Data.X.ReadAhead(rows, i);
            fold.ReadRow(rows[i], loss, row);
            int group = groupOfRow[i];
            if (group / GroupsPerShell >= firstMergedShell && sums[group] is { } sum)
            {
                Vectorized.AddScaled<T>(sum, 1, row);
            }
            else
            {
                merged.Add([.. row]);
                sums[group] = merged[^1];
            }
        }

        return merged;
    }

    /// <summary>Each row's group, and the first shell that no longer fits among the rows that stay apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (byte[] GroupOfRow, int FirstMergedShell) Group<T>(
        FoldEquations<T> fold, int[] rows, Loss loss, SubsetModel model, int apart, Deadline deadline)
        where T : unmanaged, ILanes<T>
    {
        var data = fold.Columns.Data;
        int[] counts = new int[Shells];
        byte[] groups = new byte[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            deadline.ThrowIfDue(i);
            double target = fold.Target(rows[i]);
            double orientation = loss.Orientation(target);
            double shortfall = orientation * (target - model.Score(data.X, rows, i)) / data.TargetUnit;
            int shell = (int)Math.Clamp((long)Math.ILogB(shortfall * shortfall) - LeastSquaredExponent, 0, Shells - 1);
            counts[shell]++;
            groups[i] = (byte)(GroupsPerShell * shell + (shortfall > 0 ? 2 : 0) + (orientation > 0 ? 1 : 0));
        }

        int firstMerged = 0;
        for (int kept = 0; firstMerged < Shells && kept + counts[firstMerged] <= apart; firstMerged++)
        {
            kept += counts[firstMerged];
        }

        return (groups, firstMerged);
    }
}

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
        for (int i = 0; i < rows.Length; i++)
        {
            var row = new T[fold.Count + 1];
            deadline.ThrowIfDue(i, row.Length);
            fold.ReadRow(rows[i], loss, row);
            all.Add(row);
        }

        return all;
    }

    /// <summary>
    /// Writes the rows of a batch by columns, each regression to its lane. Shorter ones end in zeros, which have no loss.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scatter<T, TScalar>(Block<T> v, nint stride, ReadOnlySpan<List<TScalar[]>> lanes, Deadline deadline)
        where T : unmanaged, ILanes<T>
        where TScalar : unmanaged
    {
        for (int lane = 0, step = 0; lane < lanes.Length; lane++)
        {
            for (int i = 0; i < lanes[lane].Count; i++, step++)
            {
                deadline.ThrowIfDue(step, lanes[lane][i].Length);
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
        var loss = (PiecewiseLinearLoss)problem.Loss;
        var rows = new List<T[]>[regressions.Length];
        var best = state.Pool.IsEmpty ? null : state.Pool.Best;
        Workers.For(regressions.Length, problem.IsTall() ? problem.Settings.Threads : 1, at =>
        {
            var fold = regressions[at];
            int[] heldOut = problem.Folds.HeldOut(fold.Fold);
            rows[at] = heldOut.Length <= apart || best is null
                ? All(fold, heldOut, loss, state.Deadline)
                : Merged(fold, heldOut, loss, best.Models[fold.Fold][fold.TargetColumn], apart, state.Deadline);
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
        var cholesky = new SemidefiniteCholesky<T>(size);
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
    private static List<T[]> Merged<T>(
        FoldEquations<T> fold, int[] rows, PiecewiseLinearLoss loss, SubsetModel model, int apart, Deadline deadline)
        where T : unmanaged, ILanes<T>
    {
        var data = fold.Columns.Data;
        int[] rowsInShell = new int[Shells];
        byte[] shellOfRow = new byte[rows.Length];
        var sums = new T[]?[GroupsPerShell * Shells];
        int slots = fold.Count + 1;
        for (int i = 0; i < rows.Length; i++)
        {
            deadline.ThrowIfDue(i, slots);
            double target = fold.Target(rows[i]);
            double orientation = loss.Orientation(target);
            double shortfall = orientation * (target - model.Score(data.X, rows, i)) / data.TargetUnit;
            int shell = ShellOf(shortfall);
            shellOfRow[i] = (byte)shell;
            rowsInShell[shell]++;

            int group = GroupsPerShell * shell + 2 * (shortfall > 0 ? 1 : 0) + (orientation > 0 ? 1 : 0);
            fold.AddRow(rows[i], orientation * loss.Stretch(data.Weight(rows[i])), sums[group] ??= new T[slots]);
        }

        // Only now is it known which shells stay apart. Their few rows are read again, and their sums dropped.
        int shellsApart = CountShellsWithin(apart, rowsInShell);
        var merged = All(fold, RowsOfShellsBelow(shellsApart, rows, shellOfRow), loss, deadline);
        for (int group = GroupsPerShell * shellsApart; group < sums.Length; group++)
        {
            if (sums[group] is { } sum)
            {
                merged.Add(sum);
            }
        }

        return merged;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int ShellOf(double shortfall)
    {
        const int FractionBits = 52, ExponentBias = 1023;
        int exponent = (int)(BitConverter.DoubleToUInt64Bits(shortfall * shortfall) >> FractionBits) - ExponentBias;
        return Math.Clamp(exponent - LeastSquaredExponent, 0, Shells - 1);
    }

    /// <summary>How many of the innermost shells hold at most so many rows between them.</summary>
    private static int CountShellsWithin(int mostRows, int[] rowsInShell)
    {
        int shells = 0;
        for (int rows = 0; shells < Shells && rows + rowsInShell[shells] <= mostRows; shells++)
        {
            rows += rowsInShell[shells];
        }

        return shells;
    }

    private static int[] RowsOfShellsBelow(int limit, int[] rows, byte[] shellOfRow)
    {
        var found = new List<int>();
        for (int i = 0; i < rows.Length; i++)
        {
            if (shellOfRow[i] < limit)
            {
                found.Add(rows[i]);
            }
        }

        return [.. found];
    }
}

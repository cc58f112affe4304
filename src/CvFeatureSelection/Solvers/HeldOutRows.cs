using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>A fold's held-out rows as the search sees them: V and then r, with the row's weight folded in.</summary>
internal static class HeldOutRows
{
    // Shells of |shortfall|, two to an octave, from 2⁻³⁰ up.
    private const int Shells = 64;

    public static List<T[]> All<T>(FoldEquations<T> fold, int[] rows, Loss loss, Deadline deadline)
        where T : unmanaged, ILanes<T>
    {
        var all = new List<T[]>(rows.Length);
        foreach (int i in rows)
        {
            deadline.ThrowIfDue();
            double weight = fold.Columns.Data.Weight(i);
            all.Add(new T[fold.Count + 1]);
            fold.ReadRow(i, loss == Loss.Hinge ? weight : Math.Sqrt(weight), all[^1]);
        }

        return all;
    }

    /// <summary>
    /// Writes the rows of a batch of folds by columns, each fold to its lane. Shorter folds end in zeros, which have no
    /// loss.
    /// </summary>
    public static void Scatter<T, TScalar>(Block<T> v, nint stride, ReadOnlySpan<List<TScalar[]>> folds, Deadline deadline)
        where T : unmanaged, ILanes<T>
        where TScalar : unmanaged
    {
        for (int lane = 0; lane < folds.Length; lane++)
        {
            for (int i = 0; i < folds[lane].Count; i++)
            {
                deadline.ThrowIfDue();
                Kernels<T>.Scatter(v + i, stride, lane, folds[lane][i]);
            }
        }
    }

    /// <summary>Every fold's rows for the hinge loss, merged around the best subset so far where a fold has too many.</summary>
    public static List<T[]>[] ForHinge<T>(Problem problem, SearchState state, FoldEquations<T>[] folds, int apart)
        where T : unmanaged, ILanes<T>
    {
        var rows = new List<T[]>[folds.Length];
        var best = state.Pool.Ranking().FirstOrDefault();
        Workers.For(folds.Length, problem.IsTall() ? problem.Settings.Threads : 1, k =>
        {
            int[] heldOut = problem.Folds.HeldOut(k);
            rows[k] = heldOut.Length <= apart || best is null
                ? All(folds[k], heldOut, Loss.Hinge, state.Deadline)
                : Merged(folds[k], heldOut, best.Models[k], apart, state.Deadline);
        });
        return rows;
    }

    /// <summary>At most p + 1 rows with the same squared loss as all of them: the Cholesky factor of G.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<Scalar[]> Compressed(FoldEquations<Scalar> fold, Deadline deadline)
    {
        var rows = new List<Scalar[]>();
        for (int i = 0; i <= fold.Count; i++)
        {
            deadline.ThrowIfDue();
            var row = new Scalar[fold.Count + 1];
            for (int j = i; j < row.Length; j++)
            {
                row[j] = fold.G(i, j);
                foreach (var earlier in rows)
                {
                    row[j] -= earlier[i] * earlier[j];
                }
            }

            if (row[i].Sum > 1e-14 * fold.G(i, i).Sum)
            {
                double scale = 1 / Math.Sqrt(row[i].Sum);
                rows.Add(Array.ConvertAll(row, value => value * scale));
            }
        }

        return rows;
    }

    /// <summary>
    /// Few rows whose hinge loss is never above that of all of them, since the hinge of a sum is at most the sum of the
    /// hinges. About <paramref name="apart"/> rows nearest to the model's margin stay as they are. The rest are summed
    /// by class and shortfall, which loses nothing for subsets that leave them on their side of the margin.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<T[]> Merged<T>(FoldEquations<T> fold, int[] rows, SubsetModel model, int apart, Deadline deadline)
        where T : unmanaged, ILanes<T>
    {
        var data = fold.Columns.Data;
        int[] counts = new int[Shells];
        short[] keys = new short[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            deadline.ThrowIfDue(i);
            double sign = data.Signs[rows[i]], shortfall = 1 - sign * model.Score(data.X, rows, i);
            int shell = (int)Math.Clamp(Math.ILogB(shortfall * shortfall) + 60L, 0, Shells - 1);
            counts[shell]++;
            keys[i] = (short)(4 * shell + (shortfall > 0 ? 2 : 0) + (sign > 0 ? 1 : 0));
        }

        int firstMerged = 0;
        while (firstMerged < Shells && (apart -= counts[firstMerged]) >= 0)
        {
            firstMerged++;
        }

        var (merged, sums, row) = (new List<T[]>(), new T[]?[4 * Shells], new T[fold.Count + 1]);
        for (int i = 0; i < rows.Length; i++)
        {
            deadline.ThrowIfDue(i);
            data.X.ReadAhead(rows, i);
            fold.ReadRow(rows[i], data.Weight(rows[i]), row);
            if (keys[i] / 4 < firstMerged || sums[keys[i]] is not { } sum)
            {
                merged.Add(sums[keys[i]] = [.. row]);
                continue;
            }

            for (int j = 0; j < row.Length; j++)
            {
                sum[j] += row[j];
            }
        }

        return merged;
    }
}

using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// A batch of folds with a subset swept in, for local search. The sweep operator is its own inverse but for a sign, so
/// flipping feature j either way changes the shortfalls to r − V_j·c_j/A_jj. Of A, only the diagonal, c and the chosen
/// features' rows are held, so memory is of the order of n·p. Columns are the root's slots: 0 is the right-hand side.
/// </summary>
internal sealed class Tableau<T, TLoss>
    where T : unmanaged, ILanes<T>
    where TLoss : ILoss
{
    private readonly Arena arena;
    private readonly FoldEquations<Scalar>[] folds;
    private readonly Func<int, int[]> trainingRows;
    private readonly List<Scalar[]>[] heldOut;
    private readonly Deadline deadline;
    private readonly int slots, rows, keptRows;
    private readonly Block<T> v, diagonal, c;
    private readonly List<(int Slot, Block<T> Row)> swept = [];
    private readonly Stack<Block<T>> spareRows = [];
    private readonly Dictionary<int, Block<T>> originalRows = [];
    private readonly Queue<int> arrivals = [];

    // The row of the feature dropped last, which stays valid until the next flip.
    private (int Slot, Block<T> Row) dropped;

    public Tableau(Arena arena, FoldEquations<Scalar>[] folds, List<Scalar[]>[] heldOut, Func<int, int[]> trainingRows, Deadline deadline)
    {
        (this.arena, this.folds, this.heldOut, this.trainingRows, this.deadline) = (arena, folds, heldOut, trainingRows, deadline);
        (slots, rows) = (folds[0].Count + 1, heldOut.Max(fold => fold.Count));
        keptRows = slots <= Limits.WidestProof + 1 ? slots : 32;
        (v, diagonal, c) = (arena.Allocate<T>((long)slots * rows), arena.Allocate<T>(slots), arena.Allocate<T>(slots));
    }

    [MethodImpl(AggressiveOptimization)]
    public double Loss() => Kernels<T>.Loss<TLoss>(v, default, v, rows).Sum;

    /// <summary>Goes back to the empty subset, which also clears the round-off of past flips.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Reset()
    {
        swept.ForEach(entry => spareRows.Push(entry.Row));
        swept.Clear();
        dropped = default;
        Kernels<T>.Clear(v, (nint)slots * rows);
        HeldOutRows.Scatter<T, Scalar>(v, rows, heldOut, deadline);
        Kernels<T>.Copy(c, Original(0), slots);
        diagonal.First(slots).Fill(1);
    }

    /// <summary>The loss after a flip; infinite for a feature that the chosen ones all but determine.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double LossIfFlipped(nint slot)
    {
        T pivot = diagonal[slot];
        T loss = Kernels<T>.Loss<TLoss>(v, c[slot] / pivot, v + slot * rows, rows);
        return T.IfGreater(pivot * pivot, 1e-24, loss, double.PositiveInfinity).Sum;
    }

    [MethodImpl(AggressiveOptimization)]
    public void Flip(int slot, bool adding)
    {
        var row = adding ? ReducedRow(slot) : Release(slot);
        T inverse = 1 / diagonal[slot], signed = adding ? inverse : default(T) - inverse;
        row[0] = c[slot];
        foreach (var (_, other) in swept)
        {
            Sweep(other);
        }

        Sweep(c);
        Block<T> v = this.v, pivots = v + (nint)slot * rows, diagonals = diagonal;
        for (nint j = 0, n = rows; j < slots; j++)
        {
            if (j != slot)
            {
                T factor = row[j] * inverse;
                Kernels<T>.Subtract(v + j * n, v + j * n, factor, pivots, n);
                diagonals[j] = T.SubtractProduct(diagonals[j], factor, row[j]);
                row[j] *= signed;
            }
        }

        for (nint i = 0; i < rows; i++)
        {
            pivots[i] *= signed;
        }

        row[slot] = diagonal[slot] = default(T) - inverse;
        dropped = adding ? default : (slot, row);
        if (adding)
        {
            swept.Add((slot, row));
        }

        [MethodImpl(AggressiveInlining)]
        void Sweep(Block<T> other)
        {
            T entry = other[slot];
            Kernels<T>.Subtract(other, other, entry * inverse, row, slots);
            other[slot] = entry * signed;
        }
    }

    private Block<T> Release(int slot)
    {
        int at = 0;
        while (swept[at].Slot != slot)
        {
            at++;
        }

        var row = swept[at].Row;
        swept.RemoveAt(at);
        spareRows.Push(row);
        return row;
    }

    /// <summary>An open feature's row of the swept matrix: its row of A, less what the chosen features explain.</summary>
    [MethodImpl(AggressiveOptimization)]
    private Block<T> ReducedRow(int slot)
    {
        var row = spareRows.TryPop(out var spare) ? spare : arena.Allocate<T>(slots);
        if (dropped.Slot != slot)
        {
            var original = Original(slot);
            Kernels<T>.Copy(row, original, slots);
            foreach (var (other, otherRow) in swept)
            {
                Kernels<T>.Subtract(row, row, original[other], otherRow, slots);
            }

            foreach (var (other, otherRow) in swept)
            {
                row[other] = otherRow[slot];
            }
        }

        return row;
    }

    /// <summary>A feature's row of A, or c for slot 0. Recent ones are kept, since on wide data each costs a pass over the rows.</summary>
    private Block<T> Original(int slot)
    {
        if (!originalRows.TryGetValue(slot, out var row))
        {
            row = arrivals.Count < keptRows || !originalRows.Remove(arrivals.Dequeue(), out var oldest) ? arena.Allocate<T>(slots) : oldest;
            var values = new Scalar[slots];
            for (int lane = 0; lane < folds.Length; lane++)
            {
                folds[lane].ReadEquation(slot == 0 ? slots - 1 : slot - 1, TrainingRows(lane), values);
                Kernels<T>.Scatter(row, 1, lane, values);
            }

            originalRows.Add(slot, row);
            arrivals.Enqueue(slot);
        }

        return row;
    }

    private IEnumerable<int> TrainingRows(int lane)
    {
        foreach (int row in trainingRows(lane))
        {
            deadline.ThrowIfDue();
            yield return row;
        }
    }
}

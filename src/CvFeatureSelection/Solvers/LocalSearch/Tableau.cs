using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>A <see cref="Tableau{T, TScalar}"/> of any width and precision. Losses are in the unit of the equations.</summary>
internal interface ITableau
{
    /// <summary>The loss of the subset that is swept in.</summary>
    double Loss();

    /// <summary>The loss after a flip; infinite if this precision cannot tell the feature from the chosen ones.</summary>
    double LossIfFlipped(int slot);

    /// <summary>The same for several features that are all added or all dropped.</summary>
    double LossIfFlipped(int[] group, bool adding);

    /// <summary>Whether this precision suffices for the subset that is swept in, by a true bound of its condition number.</summary>
    bool IsAccurate();

    void Flip(int slot, bool adding);

    /// <summary>Goes back to the empty subset, which also clears the round-off of past flips.</summary>
    void Reset();
}

/// <summary>
/// A batch of regressions with a subset swept in, for local search. The sweep operator is its own inverse but for a sign, so
/// flipping feature j either way changes the shortfalls to r − V_j·c_j/A_jj. A chosen feature's diagonal entry is
/// −(A_SS⁻¹)_jj. Of A, only the diagonal, c and the chosen features' rows are held, so memory is of the order of n·p.
/// </summary>
internal sealed class Tableau<T, TScalar> : ITableau
    where T : unmanaged, ILanes<T>
    where TScalar : unmanaged, ILanes<TScalar>
{
    private const int TargetSlot = FoldEquations<TScalar>.TargetSlot;

    // The condition number times the round-off must leave five digits. The evaluator checks what is proposed.
    private const double Accuracy = 1e-5;

    // How many rows of A are kept on wide data, where each costs a pass over the training rows.
    private const int RowsKeptIfWide = 32;

    private readonly Arena arena;
    private readonly SearchState state;
    private readonly LossKernel loss;
    private readonly FoldEquations<TScalar>[] lanes;
    private readonly List<TScalar[]>[] heldOut;
    private readonly IEnumerable<int>[] trainingRows;
    private readonly TScalar[] rowOfOneLane;
    private readonly int slots, rows, rowsKept;
    private readonly Block<T> v, diagonal, c, square, factors, shortfalls;
    private readonly List<(int Slot, Block<T> Row)> swept = [];
    private readonly Stack<Block<T>> spareRows = [];
    private readonly Block<T>?[] originalRows;
    private readonly Queue<int> arrivals = [];

    // The feature dropped last, if nothing has been flipped since. Its row is still valid, on top of the spare ones.
    private int? justDropped;

    public Tableau(Arena arena, SearchState state, Loss loss, FoldEquations<TScalar>[] lanes, List<TScalar[]>[] heldOut)
    {
        this.arena = arena;
        this.state = state;
        this.loss = LossKernel.For(loss);
        this.lanes = lanes;
        this.heldOut = heldOut;
        slots = lanes[0].Count + 1;
        trainingRows = Array.ConvertAll(lanes, lane => TrainingRows(lane.Fold));
        originalRows = new Block<T>?[slots];
        rowOfOneLane = new TScalar[slots];
        rows = heldOut.Max(lane => lane.Count);
        rowsKept = state.Problem.IsWide() ? RowsKeptIfWide : slots;
        v = arena.Allocate<T>((long)slots * rows);
        diagonal = arena.Allocate<T>(slots);
        c = arena.Allocate<T>(slots);
        int largestGroup = state.Problem.Constraints.Free.Select(input => input.Columns.Length).DefaultIfEmpty().Max();
        square = arena.Allocate<T>(Kernels<T>.Row(largestGroup));
        factors = arena.Allocate<T>(largestGroup);
        shortfalls = arena.Allocate<T>(largestGroup > 1 ? rows : 0);
    }

    private static double LargestCondition => Accuracy / T.Epsilon;

    [MethodImpl(AggressiveOptimization)]
    public double Loss() => loss.Sum(v, default, v, rows).Sum;

    [MethodImpl(AggressiveOptimization)]
    public double LossIfFlipped(int slot)
    {
        T pivot = diagonal[slot];
        T sum = loss.Sum(v, c[slot] / pivot, v + (nint)slot * rows, rows);
        return T.IfGreater(pivot * pivot, 1 / (LargestCondition * LargestCondition), sum, double.PositiveInfinity).Sum;
    }

    /// <summary>The shortfalls change to r − V_J·A_JJ⁻¹c_J, which needs only the group's own square of the swept matrix.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double LossIfFlipped(int[] group, bool adding)
    {
        ReadSquare(group, adding);
        T leastSquaredPivot = double.PositiveInfinity;
        for (nint j = group.Length - 1; j >= 0; j--)
        {
            var pivots = square + Kernels<T>.Row(j);
            leastSquaredPivot = T.IfGreater(pivots[j] * pivots[j], leastSquaredPivot, leastSquaredPivot, pivots[j] * pivots[j]);
            for (nint i = 0; i < j; i++)
            {
                var row = square + Kernels<T>.Row(i);
                T factor = pivots[i] / pivots[j];
                Kernels<T>.Subtract(row, row, factor, pivots, i + 1);
                factors[i] = T.SubtractProduct(factors[i], factor, factors[j]);
            }
        }

        var remaining = v;
        for (int j = 0; j < group.Length; j++)
        {
            var pivots = square + Kernels<T>.Row(j);
            factors[j] = (factors[j] - Kernels<T>.Dot(pivots, factors, j)) / pivots[j];
            Kernels<T>.Subtract(shortfalls, remaining, factors[j], v + (nint)group[j] * rows, rows);
            remaining = shortfalls;
        }

        T sum = loss.Sum(shortfalls, default, shortfalls, rows);
        return T.IfGreater(leastSquaredPivot, 1 / (LargestCondition * LargestCondition), sum, double.PositiveInfinity).Sum;
    }

    [MethodImpl(AggressiveOptimization)]
    public bool IsAccurate()
    {
        T trace = default;
        foreach (var (slot, _) in swept)
        {
            // An entry of the wrong sign can only come from a pivot that was lost.
            trace += T.IfGreater(default, diagonal[slot], 0 - diagonal[slot], LargestCondition);
        }

        return T.IfGreater(LargestCondition, trace, default, 1).Sum == 0;
    }

    [MethodImpl(AggressiveOptimization)]
    public void Reset()
    {
        swept.ForEach(entry => spareRows.Push(entry.Row));
        swept.Clear();
        justDropped = null;
        Kernels<T>.Clear(v, (nint)slots * rows);
        HeldOutRows.Scatter<T, TScalar>(v, rows, heldOut, state.Deadline);
        Kernels<T>.Copy(c, OriginalRow(TargetSlot), slots);

        // The diagonal is 1 only to the last bit of a double, and a small penalty can lie below that.
        diagonal.First(slots).Fill(1);
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            for (int slot = 1; slot < slots; slot++)
            {
                diagonal.SetLane(slot, lane, lanes[lane].A(slot, slot));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public void Flip(int slot, bool adding)
    {
        var row = adding ? ReducedRow(slot) : Release(slot);
        T inverse = 1 / diagonal[slot];
        T signed = adding ? inverse : 0 - inverse;
        row[TargetSlot] = c[slot];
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

        diagonal[slot] = 0 - inverse;
        row[slot] = diagonal[slot];
        justDropped = adding ? null : slot;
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

    /// <summary>Writes a group's square of the swept matrix as a lower triangle, and its c as the first factors.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void ReadSquare(int[] group, bool adding)
    {
        for (int i = 0; i < group.Length; i++)
        {
            var entries = square + Kernels<T>.Row(i);
            entries[i] = diagonal[group[i]];
            factors[i] = c[group[i]];
            if (i == 0)
            {
                continue;
            }

            var row = adding ? OriginalRow(group[i]) : swept[PositionOf(group[i])].Row;
            for (int j = 0; j < i; j++)
            {
                entries[j] = row[group[j]];
            }

            for (int at = 0; adding && at < swept.Count; at++)
            {
                var (other, otherRow) = swept[at];
                for (int j = 0; j < i; j++)
                {
                    entries[j] = T.SubtractProduct(entries[j], row[other], otherRow[group[j]]);
                }
            }
        }
    }

    private int PositionOf(int slot)
    {
        int at = 0;
        while (swept[at].Slot != slot)
        {
            at++;
        }

        return at;
    }

    private Block<T> Release(int slot)
    {
        int at = PositionOf(slot);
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
        if (justDropped == slot)
        {
            return row;
        }

        var original = OriginalRow(slot);
        Kernels<T>.Copy(row, original, slots);
        foreach (var (other, otherRow) in swept)
        {
            Kernels<T>.Subtract(row, row, original[other], otherRow, slots);
        }

        foreach (var (other, otherRow) in swept)
        {
            row[other] = otherRow[slot];
        }

        return row;
    }

    /// <summary>A slot's row of A, which for the target's is c. Recent ones are kept.</summary>
    private Block<T> OriginalRow(int slot)
    {
        if (originalRows[slot] is { } kept)
        {
            return kept;
        }

        var row = arrivals.Count < rowsKept ? arena.Allocate<T>(slots) : ForgetOldestRow();
        for (int lane = 0; lane < lanes.Length; lane++)
        {
            lanes[lane].ReadEquation(slot, trainingRows[lane], rowOfOneLane);
            Kernels<T>.Scatter(row, 1, lane, rowOfOneLane);
        }

        originalRows[slot] = row;
        arrivals.Enqueue(slot);
        return row;
    }

    private Block<T> ForgetOldestRow()
    {
        int slot = arrivals.Dequeue();
        var row = originalRows[slot].GetValueOrDefault();
        originalRows[slot] = null;
        return row;
    }

    private IEnumerable<int> TrainingRows(int fold)
    {
        foreach (int row in state.Problem.Folds.Training(fold))
        {
            state.Deadline.ThrowIfDue();
            yield return row;
        }
    }
}

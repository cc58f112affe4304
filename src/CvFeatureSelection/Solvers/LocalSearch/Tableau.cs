using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>A <see cref="Tableau{T, TScalar}"/> of any width and precision. Losses are in the unit of the equations.</summary>
internal interface ITableau
{
    const int MostFlipped = 8;

    /// <summary>The loss of the subset that is swept in.</summary>
    double Loss();

    /// <summary>The loss after a flip; infinite if this precision cannot tell the feature from the chosen ones.</summary>
    double LossIfFlipped(int slot);

    /// <summary>The same for several features that are all added or all dropped.</summary>
    double LossIfFlipped(int[] group, bool adding);

    /// <summary>Whether this precision suffices for the subset that is swept in, by a true bound of its condition number.</summary>
    bool IsAccurate();

    /// <summary>Adds or drops up to <see cref="MostFlipped"/> features, in one pass over the memory.</summary>
    void Flip(ReadOnlySpan<int> group, bool adding);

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
    private const int TargetSlot = FoldEquations<TScalar>.TargetSlot, MostFlipped = ITableau.MostFlipped;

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

    // The steps of a flip: each one's row and column as they were at its turn, and its factor for every column.
    private readonly Block<T> pivotRows, pivotColumns, inversePivots, columnFactors;
    private readonly Block<T>[] groupRows = new Block<T>[MostFlipped];
    private readonly Block<T> groupEntries, rowFactors;

    // The features dropped last, if nothing has been flipped since. Their rows are still valid, on top of the spare ones.
    private readonly List<int> justDropped = [];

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
        pivotRows = arena.Allocate<T>(MostFlipped * slots);
        pivotColumns = arena.Allocate<T>(MostFlipped * rows);
        columnFactors = arena.Allocate<T>(MostFlipped * slots);
        inversePivots = arena.Allocate<T>(MostFlipped);
        groupEntries = arena.Allocate<T>(MostFlipped);
        rowFactors = arena.Allocate<T>(MostFlipped);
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
        justDropped.Clear();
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

    /// <summary>The group's own rows and columns are swept one feature after another. All others then take those steps at once.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Flip(ReadOnlySpan<int> group, bool adding)
    {
        TakeRows(group, adding);
        for (int step = 0; step < group.Length; step++)
        {
            SweepWithinGroup(group, step, adding);
        }

        foreach (var (_, row) in swept)
        {
            SweepRow(row, group, adding);
        }

        for (int slot = 0; slot < slots; slot++)
        {
            if (!group.Contains(slot))
            {
                Kernels<T>.SubtractColumns(Column(slot), columnFactors + slot * MostFlipped, pivotColumns, rows, group.Length, rows);
            }
        }

        justDropped.Clear();
        for (int step = 0; step < group.Length; step++)
        {
            if (adding)
            {
                swept.Add((group[step], groupRows[step]));
            }
            else
            {
                spareRows.Push(groupRows[step]);
                justDropped.Add(group[step]);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private Block<T> Column(int slot) => v + (nint)slot * rows;

    /// <summary>Sweeps the group's rows and columns, the diagonal and c by one feature, and records the step for the rest.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SweepWithinGroup(ReadOnlySpan<int> group, int step, bool adding)
    {
        int slot = group[step];
        Block<T> row = groupRows[step], pivots = Column(slot), diagonals = diagonal, ofColumns = columnFactors + step;
        T inverse = inversePivots[step] = 1 / diagonal[slot];
        T signed = adding ? inverse : 0 - inverse;
        row[TargetSlot] = c[slot];
        Kernels<T>.Copy(pivotRows + step * slots, row, slots);
        Kernels<T>.Copy(pivotColumns + step * rows, pivots, rows);
        for (int other = 0; other < group.Length; other++)
        {
            // The step's own row needs no sweep, so c takes its turn.
            var target = other == step ? c : groupRows[other];
            T entry = target[slot];
            Kernels<T>.Subtract(target, target, entry * inverse, row, slots);
            target[slot] = entry * signed;
            if (other != step)
            {
                Kernels<T>.Subtract(Column(group[other]), Column(group[other]), row[group[other]] * inverse, pivots, rows);
            }
        }

        for (nint j = 0; j < slots; j++)
        {
            T factor = ofColumns[j * MostFlipped] = row[j] * inverse;
            diagonals[j] = T.SubtractProduct(diagonals[j], factor, row[j]);
            row[j] *= signed;
        }

        for (nint i = 0; i < rows; i++)
        {
            pivots[i] *= signed;
        }

        row[slot] = diagonal[slot] = 0 - inverse;
    }

    /// <summary>A row's entries for the group go through the recorded steps alone, which gives the factors for the others.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void SweepRow(Block<T> row, ReadOnlySpan<int> group, bool adding)
    {
        for (int step = 0; step < group.Length; step++)
        {
            groupEntries[step] = row[group[step]];
        }

        for (int step = 0; step < group.Length; step++)
        {
            T factor = rowFactors[step] = groupEntries[step] * inversePivots[step];
            for (int other = 0; other < group.Length; other++)
            {
                groupEntries[other] = T.SubtractProduct(groupEntries[other], factor, pivotRows[step * slots + group[other]]);
            }

            groupEntries[step] = adding ? factor : 0 - factor;
        }

        Kernels<T>.SubtractColumns(row, rowFactors, pivotRows, slots, group.Length, slots);
        for (int step = 0; step < group.Length; step++)
        {
            row[group[step]] = groupEntries[step];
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

    /// <summary>Finds the group's rows of the swept matrix. Those of chosen features leave the list of the swept ones.</summary>
    private void TakeRows(ReadOnlySpan<int> group, bool adding)
    {
        for (int step = group.Length - 1; step >= 0; step--)
        {
            if (adding)
            {
                groupRows[step] = spareRows.TryPop(out var spare) ? spare : arena.Allocate<T>(slots);
            }
            else
            {
                int at = PositionOf(group[step]);
                groupRows[step] = swept[at].Row;
                swept.RemoveAt(at);
            }
        }

        if (adding && !group.SequenceEqual(CollectionsMarshal.AsSpan(justDropped)))
        {
            ReduceRows(group);
        }
    }

    /// <summary>An open feature's row of the swept matrix is its row of A, less what the chosen features explain.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void ReduceRows(ReadOnlySpan<int> group)
    {
        var chosen = CollectionsMarshal.AsSpan(swept);
        for (int step = 0; step < group.Length; step++)
        {
            var original = OriginalRow(group[step]);
            Kernels<T>.Copy(groupRows[step], original, slots);
            for (int at = 0; at < chosen.Length; at++)
            {
                pivotRows[step * slots + at] = original[chosen[at].Slot];
            }
        }

        for (int at = 0; at < chosen.Length;)
        {
            bool hasFour = at + 4 <= chosen.Length;
            for (int step = 0; step < group.Length; step++)
            {
                Block<T> row = groupRows[step], products = pivotRows + (step * slots + at);
                if (hasFour)
                {
                    Kernels<T>.SubtractFour(
                        row, products, chosen[at].Row, chosen[at + 1].Row, chosen[at + 2].Row, chosen[at + 3].Row, slots);
                }
                else
                {
                    Kernels<T>.Subtract(row, row, products[0], chosen[at].Row, slots);
                }
            }

            at += hasFour ? 4 : 1;
        }

        foreach (var (other, otherRow) in chosen)
        {
            for (int step = 0; step < group.Length; step++)
            {
                groupRows[step][other] = otherRow[group[step]];
            }
        }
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

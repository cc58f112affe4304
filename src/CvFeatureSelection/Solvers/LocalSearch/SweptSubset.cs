using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>A subset that changes by one input at a time, with its objective before and after each possible flip.</summary>
internal sealed class SweptSubset : IDisposable
{
    // A column costs about this many multiply-adds beyond one for each held-out row.
    private const int ColumnOverhead = 20;

    // A sweep of fewer vectors is over before a second thread has started.
    private const long LeastParallelValues = 20_000;

    // A tableau allocates as it goes, so each has an arena of its own.
    private readonly List<Arena> arenas = [];
    private readonly int threads;
    private readonly Deadline deadline;
    private readonly ITableau[] tableaus;
    private readonly double lossUnit;
    private readonly bool[] taken;
    private readonly long valuesPerSweep;
    private long sweeps;

    /// <summary>It must be loaded before use.</summary>
    public SweptSubset(SearchState state, Loss loss, Precision precision)
    {
        var problem = state.Problem;
        deadline = state.Deadline;
        lossUnit = problem.LossUnit;
        Constraints = new(problem);
        taken = new bool[Constraints.Free.Length];
        (tableaus, int rows) = problem.InLanes(precision, new Builder(arenas, state, loss));
        ColumnWork = (rows + ColumnOverhead) * (long)WorkCounter.Vectors(problem.RegressionCount);
        valuesPerSweep = (rows + taken.Length + 1L) * Constraints.SlotCount;
        threads = valuesPerSweep < LeastParallelValues ? 1 : Math.Min(tableaus.Length, problem.Settings.Threads);
    }

    public SlotConstraints Constraints { get; }

    /// <summary>For each free input, whether it is in.</summary>
    public ReadOnlySpan<bool> Taken => taken;

    public int Size { get; private set; }
    public double Cost { get; private set; }

    /// <summary>The work so far, in the unit of <see cref="WorkCounter"/>.</summary>
    public long Work { get; private set; }

    /// <summary>The work of one pass down a column of the held-out rows of all regressions.</summary>
    public long ColumnWork { get; }

    /// <summary>Whether a subset has been met that is too ill-conditioned for this precision.</summary>
    public bool LostPrecision { get; private set; }

    public void Dispose() => arenas.ForEach(arena => arena.Dispose());

    /// <summary>Starts afresh from the required inputs and these free ones.</summary>
    public void Load(ReadOnlySpan<bool> inputs)
    {
        Array.ForEach(tableaus, tableau => tableau.Reset());
        Array.Clear(taken);
        var slots = new List<int>(Constraints.Required.Slots);
        Size = Constraints.Required.Size;
        Cost = Constraints.Required.Cost;
        for (int index = 0; index < inputs.Length; index++)
        {
            if (inputs[index])
            {
                slots.AddRange(Constraints.Free[index].Slots);
                Toggle(index);
            }
        }

        Sweep([.. slots], adding: true);
    }

    public void Flip(int index)
    {
        Toggle(index);
        Sweep(Constraints.Free[index].Slots, adding: taken[index]);
    }

    /// <summary>The objective; infinite if this precision cannot give it.</summary>
    public double Objective()
    {
        double loss = 0;
        foreach (var tableau in tableaus)
        {
            loss += tableau.IsAccurate() ? tableau.Loss() : double.PositiveInfinity;
        }

        return WithPrice(loss, Size);
    }

    /// <summary>The objective after a flip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ObjectiveIfFlipped(int index)
    {
        var input = Constraints.Free[index];
        int[] slots = input.Slots;
        double loss = 0;
        foreach (var tableau in tableaus)
        {
            loss += slots.Length == 1 ? tableau.LossIfFlipped(slots[0]) : tableau.LossIfFlipped(slots, adding: !taken[index]);
        }

        if (slots.Length > 1)
        {
            deadline.ThrowIfDue();
        }

        Work += ColumnWork * slots.Length * (slots.Length + 1) / 2;
        return WithPrice(loss, taken[index] ? Size - input.Size : Size + input.Size);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double WithPrice(double loss, int size)
    {
        LostPrecision |= !double.IsFinite(loss);
        return loss * lossUnit + Constraints.Price * size;
    }

    private void Toggle(int index)
    {
        taken[index] = !taken[index];
        int sign = taken[index] ? 1 : -1;
        Size += sign * Constraints.Free[index].Size;
        Cost += sign * Constraints.Free[index].Cost;
    }

    private void Sweep(int[] slots, bool adding)
    {
        if (threads > 1)
        {
            SweepOnThreads(slots, adding);
        }
        else
        {
            foreach (var tableau in tableaus)
            {
                Sweep(tableau, slots, adding);
            }
        }

        Work += 2 * ColumnWork * Constraints.SlotCount * slots.Length;
    }

    private void SweepOnThreads(int[] slots, bool adding) =>
        Workers.For(tableaus.Length, threads, index => Sweep(tableaus[index], slots, adding));

    private void Sweep(ITableau tableau, ReadOnlySpan<int> slots, bool adding)
    {
        for (int first = 0; first < slots.Length; first += ITableau.MostFlipped)
        {
            deadline.ThrowIfDue(Interlocked.Increment(ref sweeps), valuesPerSweep);
            tableau.Flip(slots[first..Math.Min(slots.Length, first + ITableau.MostFlipped)], adding);
        }
    }

    /// <summary>Makes a tableau for each batch of regressions, and tells the most rows that any has.</summary>
    private sealed class Builder(List<Arena> arenas, SearchState state, Loss loss) : ILaneWork<(ITableau[] Tableaus, int Rows)>
    {
        public (ITableau[] Tableaus, int Rows) Run<T, TScalar>()
            where T : unmanaged, ILanes<T>
            where TScalar : unmanaged, ILanes<TScalar>
        {
            var regressions = Equations<TScalar>();
            var rows = Rows(regressions);
            var tableaus = new ITableau[(regressions.Length + T.Count - 1) / T.Count];
            for (int b = 0; b < tableaus.Length; b++)
            {
                var batch = new Range(b * T.Count, Math.Min((b + 1) * T.Count, regressions.Length));
                arenas.Add(new());
                tableaus[b] = new Tableau<T, TScalar>(arenas[b], state, loss, regressions[batch], rows[batch]);
            }

            return (tableaus, rows.Max(lane => lane.Count));
        }

        private FoldEquations<T>[] Equations<T>()
            where T : unmanaged, ILanes<T>
        {
            var problem = state.Problem;
            return problem.IsWide() && !problem.Cache<T>().IsFilled
                ? problem.Equations(
                    new FoldMoments<T>(problem.Data, problem.Folds, problem.Candidates, diagonalOnly: true, threads: 1, state.Deadline))
                : problem.Equations<T>(state.Deadline);
        }

        private List<T[]>[] Rows<T>(FoldEquations<T>[] regressions)
            where T : unmanaged, ILanes<T>
        {
            var problem = state.Problem;
            if (!LossKernel.For(loss).IsQuadratic)
            {
                return HeldOutRows.MergedAroundBest(state, regressions, problem.IsTall() ? problem.RowsApart() : int.MaxValue);
            }

            return Array.ConvertAll(regressions, fold =>
            {
                int[] rows = problem.Folds.HeldOut(fold.Fold);
                bool compresses = !problem.IsWide() && rows.Length > 2 * fold.Count;
                return compresses ? HeldOutRows.Compressed(fold, state.Deadline) : HeldOutRows.All(fold, rows, loss, state.Deadline);
            });
        }
    }
}

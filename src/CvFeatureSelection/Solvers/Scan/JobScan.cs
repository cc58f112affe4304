using System.Numerics;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// One thread's work on a <see cref="ScanJob"/>. The last inputs come in strips, whose products with the job's features stay in the
/// cache while every leaf uses them. Each subset's bound is summed fold by fold, and a vector of subsets is dropped as soon as all of them
/// exceed the cutoff. What is left after the last fold goes to the evaluator.
/// </summary>
internal sealed class JobScan<T>
    where T : unmanaged, ILanes<T>
{
    private const int MostGroups = 8 * sizeof(ulong);

    // How often one regression rounds the sum of the bounds, at most.
    private const int RoundingsPerRegression = 8;

    private readonly SubsetScan scan;
    private readonly SearchState state;
    private readonly ScanPlan plan;
    private readonly ScanOrder order;
    private readonly ScanEquations equations;
    private readonly InputGroups<T> inputs;
    private readonly ProductTile amongRows, withStrip;
    private readonly Stem stem;
    private readonly LastInput<T> lastInput;
    private readonly LastFeature<T> lastFeature;

    // For each place of the job's range: a bit for each of the strip's groups that is live, and each group's bound so far.
    private readonly ulong[] live;
    private readonly Block<T> bounds;

    // The position of each of the tiles' rows, and the first row of each place.
    private readonly List<int> positions = [];
    private readonly int[] firstRows;

    // For each fold, each row's entry of A and its part of ‖V‖²; null until they are needed.
    private readonly (double Diagonal, double Reach)[]?[] ownOfRows;

    // Whether some groups of a strip may fit the limits while others do not.
    private readonly bool inputsDiffer;
    private readonly double lossUnit;
    private double work;

    public JobScan(SubsetScan scan, ScanEquations equations, InputGroups<T> inputs, Arena arena)
    {
        this.scan = scan;
        this.equations = equations;
        this.inputs = inputs;
        (state, plan, order) = (scan.State, scan.Plan, scan.Plan.Order);
        var products = new FoldProducts(equations, plan.MostRows, Math.Max(plan.MostRows, plan.MostColumns), arena, state.Deadline);
        amongRows = new(equations, products, plan.MostRows, plan.MostRows, arena);
        withStrip = new(equations, products, plan.MostRows, plan.MostColumns, arena);
        stem = new(plan.MostStemFeatures, arena);
        lastInput = new(plan.MostStemFeatures, order.Widest, arena);
        lastFeature = new(MostGroups, arena);
        inputsDiffer = state.Problem.Constraints.Free.DistinctBy(input => (input.Size, input.Cost)).Skip(1).Any();
        lossUnit = state.Problem.LossUnit;
        live = new ulong[plan.Switches.RangeFeaturesOfSingleLeaf + ScanOrder.BlankCount];
        bounds = arena.Allocate<T>(live.Length * MostGroups);
        firstRows = new int[order.Inputs.Length];
        ownOfRows = new (double, double)[state.Problem.Folds.Count][];
    }

    /// <summary>In the units of the equations, and widened for the round-off of a sum over the regressions.</summary>
    private double Cutoff => state.Cutoff / lossUnit * (1 + RoundingsPerRegression * state.Problem.RegressionCount * Scalar.RoundOff);

    /// <exception cref="OperationCanceledException">The scan was stopped.</exception>
    public void Run(ScanJob job)
    {
        int[] rows = ListRows(job);
        amongRows.MoveTo(rows, rows);
        Array.Clear(ownOfRows);
        for (int first = 0; first * T.Count < job.End - 1;)
        {
            var strip = StripFrom(first, endPlace: job.End - 1);
            withStrip.MoveTo(rows, inputs.Positions.AsMemory(inputs.Groups[first].FirstVector * T.Count, strip.Vectors * T.Count));
            foreach (var leaf in job.Leaves)
            {
                scan.ThrowIfStopped();
                Scan(leaf, job.First, Math.Min(job.End, leaf.Limit), strip);
            }

            first += strip.Count;
            state.Work.Add((long)(work + plan.WorkPerProduct * (amongRows.TakeEntryCount() + withStrip.TakeEntryCount())));
            work = 0;
        }
    }

    private int[] ListRows(ScanJob job)
    {
        positions.Clear();
        positions.AddRange([.. Enumerable.Range(0, equations.TargetCount), .. order.RequiredFeatures]);
        foreach (int place in job.Leaves.SelectMany(leaf => leaf.Taken).Union(Enumerable.Range(job.First, job.End - job.First)))
        {
            firstRows[place] = positions.Count;
            positions.AddRange(order.Features[place]);
        }

        return [.. positions];
    }

    /// <summary>As many groups as a tile holds, but at least one. Those of single features are kept apart from the others.</summary>
    private Strip StripFrom(int first, int endPlace)
    {
        var groups = inputs.Groups;
        var strip = new Strip(first, Count: 1, groups[first].Width, groups[first].LeastSize, groups[first].LeastCost);
        for (int next = first + 1; next * T.Count < endPlace && strip.Count < MostGroups; next++)
        {
            var (width, _, _, size, cost) = groups[next];
            if ((strip.Vectors + width) * T.Count > plan.StripColumns || (width > 1 && groups[first].Width == 1))
            {
                break;
            }

            strip = new(first, strip.Count + 1, strip.Vectors + width, Math.Min(strip.LeastSize, size), Math.Min(strip.LeastCost, cost));
        }

        return strip;
    }

    /// <summary>All subsets of a leaf, one place of a range, and a last input from a strip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan(ScanNode leaf, int first, int end, Strip strip)
    {
        first = Math.Max(first, strip.First * T.Count + 1);
        bool isAnyLive = false;
        for (int place = first; place < end; place++)
        {
            live[place - first] = StartBounds(leaf, place, strip, bounds + (place - first) * MostGroups);
            isAnyLive |= live[place - first] != 0;
        }

        for (int fold = 0; isAnyLive && fold < ownOfRows.Length; fold++)
        {
            isAnyLive = AddFold(fold, leaf, first, end, strip);
        }

        for (int place = first; scan.Observer is not null && place < end; place++)
        {
            Show(scan.Observer, order.Child(leaf, place), strip, bounds + (place - first) * MostGroups);
        }

        for (int place = first; isAnyLive && place < end; place++)
        {
            OfferSurvivors(leaf, place, strip, live[place - first], bounds + (place - first) * MostGroups);
        }
    }

    /// <summary>A bound starts at the price of the size. The lanes of the place itself and those after it start at infinity.</summary>
    /// <returns>The groups in which some subset may be allowed.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong StartBounds(ScanNode leaf, int place, Strip strip, Block<T> ofPlace)
    {
        int size = leaf.Size + order.Inputs[place].Size;
        double cost = leaf.Cost + order.Inputs[place].Cost;
        int lanes = Math.Min(strip.Count * T.Count, place - strip.First * T.Count), count = (lanes + T.Count - 1) / T.Count;
        ulong groups = ulong.MaxValue >> (MostGroups - count);
        T price = state.Problem.Constraints.Price / lossUnit * (size + strip.LeastSize);
        for (int group = 0; group < count; group++)
        {
            ofPlace[group] = price;
        }

        for (int group = 0; inputsDiffer && group < count; group++)
        {
            var (_, _, _, leastSize, leastCost) = inputs.Groups[strip.First + group];
            groups ^= (order.MayFit(size + leastSize, cost + leastCost) ? 0 : 1UL) << group;
        }

        (ofPlace.Cast<double>() + lanes).First(count * T.Count - lanes).Fill(double.PositiveInfinity);
        return order.MayFit(size + strip.LeastSize, cost + strip.LeastCost) ? groups : 0;
    }

    /// <returns>Whether any subset is still live.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AddFold(int fold, ScanNode leaf, int first, int end, Strip strip)
    {
        var ownOfRow = ownOfRows[fold] ??= MeasureRows(fold);
        stem.Start(amongRows[fold]);
        Extend(equations.TargetCount, order.RequiredFeatures.Length, ownOfRow);
        foreach (int place in leaf.Taken)
        {
            Extend(firstRows[place], order.Features[place].Length, ownOfRow);
        }

        var tile = withStrip[fold];
        var regressions = equations.RegressionsOf(fold);
        int leafFeatures = stem.Count;
        double cutoff = Cutoff;
        bool isAnyLive = false;
        for (int place = first; place < end; place++)
        {
            ref ulong groups = ref live[place - first];
            if (groups == 0)
            {
                continue;
            }

            stem.CutTo(leafFeatures);
            Extend(firstRows[place], order.Features[place].Length, ownOfRow);
            foreach (var regression in regressions)
            {
                stem.Aim(regression.Target);
                groups = AddBounds(regression, tile, inputs.Own(fold), strip, groups, bounds + (place - first) * MostGroups, cutoff);
            }

            isAnyLive |= groups != 0;
        }

        return isAnyLive;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Extend(int firstRow, int count, (double Diagonal, double Reach)[] ownOfRow)
    {
        for (int row = firstRow; row < firstRow + count; row++)
        {
            stem.Add(row, ownOfRow[row].Diagonal, ownOfRow[row].Reach);
        }

        work += count * ScanPlan.WorkOfStemFeature(stem.Count);
    }

    /// <inheritdoc cref="LastFeature{T}.AddBounds"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong AddBounds(
        ScanRegression regression, FoldTile tile, Block<T> own, Strip strip, ulong groups, Block<T> ofPlace, double cutoff)
    {
        int rows = regression.Stretches?.Length ?? 0;
        var head = inputs.Groups[strip.First];
        if (head.Width == 1 && stem.Count is > 0 and <= LastFeature<T>.LongestStem)
        {
            work += BitOperations.PopCount(groups) * LastFeature<T>.Work(stem.Count, rows) * T.Count / WorkCounter.NominalLanes;
            return stem.Count switch
            {
                1 => lastFeature.AddBounds<One>(stem, regression, tile, own + head.FirstOwn, groups, ofPlace, cutoff),
                2 => lastFeature.AddBounds<Two>(stem, regression, tile, own + head.FirstOwn, groups, ofPlace, cutoff),
                _ => lastFeature.AddBounds<Three>(stem, regression, tile, own + head.FirstOwn, groups, ofPlace, cutoff),
            };
        }

        for (ulong left = groups; left != 0; left &= left - 1)
        {
            int index = BitOperations.TrailingZeroCount(left);
            var group = inputs.Groups[strip.First + index];
            int column = (group.FirstVector - head.FirstVector) * T.Count;
            ofPlace[index] += lastInput.Bound(stem, regression, tile, column, group, own + group.FirstOwn);
            groups ^= (T.AreAllGreater(ofPlace[index], cutoff) ? 1UL : 0) << index;
            work += LastInput<T>.Work(stem.Count, group.Width, rows) * T.Count / WorkCounter.NominalLanes;
        }

        return groups;
    }

    private (double Diagonal, double Reach)[] MeasureRows(int fold)
    {
        var regression = equations.Regression(fold, target: 0);
        var slots = positions.Select(position => Math.Max(FoldEquations<Scalar>.TargetSlot, equations.SlotOf(position)));
        return [.. slots.Select(slot => (regression.A(slot, slot).Sum, ScanMargin.Reach(regression, slot)))];
    }

    private void OfferSurvivors(ScanNode leaf, int place, Strip strip, ulong groups, Block<T> ofPlace)
    {
        for (; groups != 0; groups &= groups - 1)
        {
            int group = BitOperations.TrailingZeroCount(groups);
            for (int lane = 0, last = (strip.First + group) * T.Count; lane < T.Count && last < place; lane++, last++)
            {
                // Both blanks give the same subset, and the first has stood for it.
                double bound = ofPlace.GetLane(group, lane);
                if (last != ScanOrder.BlankCount - 1 && !(bound > Cutoff))
                {
                    Offer(order.Child(order.Child(leaf, place), last), bound > 0 ? bound * lossUnit : 0);
                }
            }
        }
    }

    private void Offer(ScanNode survivor, double bound)
    {
        if (survivor.Size < state.Problem.Constraints.Min || !order.MayFit(survivor.Size, survivor.Cost))
        {
            return;
        }

        int[] subset = order.SubsetOf(survivor.Taken);
        if (!state.Pool.Contains(subset) && !state.Pool.Dominates(subset, survivor.Size, bound) && state.Problem.Constraints.Allows(subset))
        {
            scan.ThrowIfStopped();
            state.Offer(subset);
        }
    }

    private void Show(BoundObserver observer, ScanNode withoutLast, Strip strip, Block<T> ofPlace)
    {
        int first = strip.First * T.Count;
        for (int last = first; last < Math.Min(withoutLast.Limit, first + strip.Count * T.Count); last++)
        {
            observer(order.SubsetOf([.. withoutLast.Taken, last]), [], ofPlace.Cast<double>()[last - first] * lossUnit);
        }
    }

    /// <summary>Neighbouring groups, with the vectors of their features, and the least size and cost of their inputs.</summary>
    private readonly record struct Strip(int First, int Count, int Vectors, int LeastSize, double LeastCost);
}

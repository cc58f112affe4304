using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>A walk over the allowed subsets that flips one group at a time, and remembers the best that it passes.</summary>
internal sealed class TabuSearch<T, TLoss>
    where T : unmanaged, ILanes<T>
    where TLoss : ILoss
{
    private const double Gain = 1e-11;
    private const int Kicks = 6;

    private readonly Tableau<T, TLoss>[] tableaus;
    private readonly SlotConstraints rules;
    private readonly Deadline deadline;
    private readonly Random random = new(1);
    private readonly bool[] taken, best;
    private readonly long[] frozenUntil;
    private double cost, bestLoss = double.PositiveInfinity;
    private int size;

    public TabuSearch(Tableau<T, TLoss>[] tableaus, SlotConstraints rules, int[] start, Deadline deadline)
    {
        (this.tableaus, this.rules, this.deadline) = (tableaus, rules, deadline);
        best = Array.ConvertAll(rules.Groups, group => Array.BinarySearch(start, rules.Feature(group[0])) >= 0);
        (taken, frozenUntil) = (new bool[best.Length], new long[best.Length]);
    }

    /// <summary>The steps wandered so far.</summary>
    public long Steps { get; private set; }

    public double BestLoss => bestLoss;

    public int[] Best =>
        [.. rules.Groups.Where((_, g) => best[g]).SelectMany(group => group).Concat(rules.Required).Select(rules.Feature).Order()];

    /// <summary>Forward selection from the required features, carried on for a while after it stops gaining.</summary>
    public void SelectForward()
    {
        Load(best);
        Load(new bool[best.Length]);
        for (int idle = 0; idle < 10 && BestFlip(addsOnly: true) is ( >= 0 and var group, _);)
        {
            Flip(group);
            idle = Remember() || size < rules.Min ? 0 : idle + 1;
        }
    }

    /// <summary>From the best subset and a few random flips, keeps taking the best flip that does not undo a recent one.</summary>
    public void Wander(int steps)
    {
        Load(best);
        for (int kick = 0; kick < Kicks; kick++)
        {
            // Half of the kicks drop a group, however few are in.
            int group = random.Next(taken.Length), next = Array.IndexOf(taken, true, group);
            Move(kick % 2 == 0 && next >= 0 ? next : group);
        }

        for (long end = Steps + steps; Steps < end; Steps++)
        {
            if (BestFlip(addsOnly: size < rules.Min) is ( >= 0 and var group, _))
            {
                Move(group);
            }
        }

        Array.Clear(frozenUntil);
    }

    /// <summary>Improves the best subset until no add, drop or swap does.</summary>
    public void Polish()
    {
        Load(best);
        while (TryFlip() || Enumerable.Range(0, taken.Length).Any(TrySwap))
        {
        }
    }

    private bool TryFlip()
    {
        var (group, loss) = BestFlip(addsOnly: false, leastSize: rules.Min);
        if (!(loss < bestLoss * (1 - Gain)))
        {
            return false;
        }

        Flip(group);
        Remember();
        bestLoss = Math.Min(bestLoss, loss);
        return true;
    }

    private bool TrySwap(int group)
    {
        if (!taken[group])
        {
            return false;
        }

        Flip(group);
        frozenUntil[group] = long.MaxValue;
        var (other, loss) = BestFlip(addsOnly: true, leastSize: rules.Min);
        frozenUntil[group] = 0;
        bool gains = other != group && loss < bestLoss * (1 - Gain);
        Flip(gains ? other : group);
        if (gains)
        {
            Remember();
            bestLoss = Math.Min(bestLoss, loss);
        }

        return gains;
    }

    private void Move(int group)
    {
        if (taken[group] || rules.Fits(group, size, cost))
        {
            Flip(group);
            Remember();
            int alike = taken.AsSpan().Count(taken[group]);
            frozenUntil[group] = Steps + 2 + random.Next(1 + Math.Min(alike, 40) / 2);
        }
    }

    /// <summary>The allowed flip of least loss, or −1. A frozen group may flip only to beat the best subset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Group, double Loss) BestFlip(bool addsOnly, int leastSize = 0)
    {
        (int Group, double Loss) least = (-1, double.PositiveInfinity);
        for (int g = 0; g < taken.Length; g++)
        {
            int length = rules.Groups[g].Length;
            if (taken[g] ? !addsOnly && size - length >= leastSize : size + length >= leastSize && rules.Fits(g, size, cost))
            {
                double loss = LossIfFlipped(g);
                least = loss < least.Loss && (frozenUntil[g] <= Steps || loss < bestLoss * (1 - Gain)) ? (g, loss) : least;
            }
        }

        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LossIfFlipped(int group)
    {
        int[] slots = rules.Groups[group];
        Sweep(slots.AsSpan(1), !taken[group]);
        double loss = 0;
        foreach (var tableau in tableaus)
        {
            loss += tableau.LossIfFlipped(slots[0]);
        }

        Sweep(slots.AsSpan(1), taken[group]);
        return loss;
    }

    private void Flip(int group)
    {
        int sign = (taken[group] = !taken[group]) ? 1 : -1;
        Sweep(rules.Groups[group], taken[group]);
        (size, cost) = (size + sign * rules.Groups[group].Length, cost + sign * rules.GroupCosts[group]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Sweep(ReadOnlySpan<int> slots, bool adding)
    {
        foreach (int slot in slots)
        {
            foreach (var tableau in tableaus)
            {
                deadline.ThrowIfDue();
                tableau.Flip(slot, adding);
            }
        }
    }

    private bool Remember()
    {
        double loss = 0;
        foreach (var tableau in tableaus)
        {
            loss += tableau.Loss();
        }

        bool gains = size >= rules.Min && loss < bestLoss * (1 - Gain);
        if (gains)
        {
            bestLoss = loss;
            taken.CopyTo(best, 0);
        }

        return gains;
    }

    private void Load(bool[] groups)
    {
        Array.ForEach(tableaus, tableau => tableau.Reset());
        Array.Clear(taken);
        Sweep(rules.Required, adding: true);
        (size, cost) = (rules.Required.Length, rules.Required.Sum(slot => rules.Costs[slot]));
        for (int g = 0; g < groups.Length; g++)
        {
            if (groups[g])
            {
                Flip(g);
            }
        }

        Remember();
    }
}

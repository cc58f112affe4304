using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>A walk over the allowed subsets that flips one input at a time, and remembers the best that it passes.</summary>
internal sealed class TabuSearch
{
    // A lesser relative gain may be round-off, and could lead in a circle.
    private const double LeastGain = 1e-11;

    // Forward selection ends after this many steps without a gain.
    private const int MostIdleSteps = 10;

    // A round begins with this many random flips.
    private const int Kicks = 6;

    // A flipped input stays tabu for the least tenure, and at random for up to half as many steps as there are inputs like it.
    private const int LeastTenure = 2, MostAlike = 40;

    private readonly SweptSubset current;
    private readonly SlotConstraints constraints;
    private readonly Random random = new(1);
    private readonly bool[] best;
    private readonly long[] tabuUntil;
    private int lastSwapped = -1;

    /// <param name="current">The subset that walks.</param>
    /// <param name="start">An allowed subset.</param>
    /// <param name="narrower">Narrower limits of size than the subset's own, if any.</param>
    public TabuSearch(SweptSubset current, int[] start, SlotConstraints? narrower = null)
    {
        this.current = current;
        constraints = narrower ?? current.Constraints;
        best = Array.ConvertAll(constraints.Free, input => Array.BinarySearch(start, constraints.Feature(input.Slots[0])) >= 0);
        tabuUntil = new long[best.Length];
    }

    /// <summary>The steps wandered so far.</summary>
    public long Steps { get; private set; }

    /// <summary>The objective of <see cref="Best"/>, by the running sums.</summary>
    public double BestObjective { get; private set; } = double.PositiveInfinity;

    public int[] Best => Columns(best);

    /// <summary>Takes the start as the best subset, with a known objective.</summary>
    public void Resume(double objective) => BestObjective = objective;

    /// <summary>Forward selection from the required inputs, carried on for a while after it stops gaining.</summary>
    public void SelectForward()
    {
        Load(best);
        if (current.Taken.Contains(true))
        {
            Load(new bool[best.Length]);
        }

        int idleSteps = 0;
        while (idleSteps < MostIdleSteps && BestFlip(addsOnly: true) is { } flip)
        {
            current.Flip(flip.Input);
            bool gained = Remember();
            idleSteps = gained || current.Size < constraints.Min ? 0 : idleSteps + 1;
        }
    }

    /// <summary>The best subset, and what is left of it each time that the least useful input is dropped.</summary>
    public List<int[]> EliminateBackward()
    {
        current.Load(best);
        bool[] left = [.. best];
        List<int[]> remainders = [Columns(left)];
        while (current.Size > constraints.Min && left.Contains(true))
        {
            int leaving = Enumerable.Range(0, left.Length).Where(input => left[input]).MinBy(current.ObjectiveIfFlipped);
            current.Flip(leaving);
            left[leaving] = false;
            remainders.Add(Columns(left));
        }

        return remainders;
    }

    /// <summary>From the best subset and a few random flips, keeps taking the best flip that does not undo a recent one.</summary>
    public void Wander(int steps)
    {
        Load(best);
        for (int kick = 0; kick < Kicks && best.Length > 0; kick++)
        {
            // Half of the kicks drop an input, however few are in.
            int input = random.Next(best.Length);
            int toNextTaken = current.Taken[input..].IndexOf(true);
            Move(kick % 2 == 0 && toNextTaken >= 0 ? input + toNextTaken : input);
        }

        for (long end = Steps + steps; Steps < end; Steps++)
        {
            if (BestFlip(addsOnly: current.Size < constraints.Min) is { } flip)
            {
                Move(flip.Input);
            }
        }

        Array.Clear(tabuUntil);
    }

    /// <summary>Improves the best subset until no add, drop or swap does.</summary>
    public void Polish()
    {
        Load(best);
        bool improved;
        do
        {
            improved = TryFlip() || TrySwaps();
        }
        while (improved);
    }

    /// <summary>Improves the best subset until no add or drop does, which costs far less than trying swaps.</summary>
    public void Descend()
    {
        Load(best);
        bool improved;
        do
        {
            improved = TryFlip();
        }
        while (improved);
    }

    /// <summary>The subsets that one flip makes of the best, whether or not they are allowed.</summary>
    public List<(int[] Subset, double Objective)> Neighbours()
    {
        Load(best);
        var neighbours = new List<(int[], double)>();
        for (int input = 0; input < best.Length; input++)
        {
            neighbours.Add((BestWithFlips(input), current.ObjectiveIfFlipped(input)));
        }

        return neighbours;
    }

    /// <summary>The best few of the allowed subsets that one swap makes of the best.</summary>
    public List<(int[] Subset, double Objective)> BestSwaps(int count)
    {
        Load(best);
        var swaps = new List<(int Leaving, int Entering, double Objective)>();
        foreach (int leaving in Enumerable.Range(0, best.Length).Where(input => best[input]))
        {
            current.Flip(leaving);
            for (int entering = 0; entering < best.Length; entering++)
            {
                if (!best[entering] && CanAdd(constraints.Free[entering], leastSize: constraints.Min))
                {
                    swaps.Add((leaving, entering, current.ObjectiveIfFlipped(entering)));
                }
            }

            current.Flip(leaving);
        }

        var fewest = swaps.Where(swap => double.IsFinite(swap.Objective)).OrderBy(swap => swap.Objective).Take(count);
        return [.. fewest.Select(swap => (BestWithFlips(swap.Leaving, swap.Entering), swap.Objective))];
    }

    /// <summary>Takes over the best subset of another walk, if that is better. Returns whether it was.</summary>
    public bool Adopt(TabuSearch other)
    {
        if (!Gains(other.BestObjective))
        {
            return false;
        }

        BestObjective = other.BestObjective;
        other.best.CopyTo(best, 0);
        return true;
    }

    private int[] BestWithFlips(params ReadOnlySpan<int> inputs)
    {
        bool[] flipped = [.. best];
        foreach (int input in inputs)
        {
            flipped[input] = !best[input];
        }

        return Columns(flipped);
    }

    private int[] Columns(bool[] taken)
    {
        var slots = new List<int>(constraints.Required.Slots);
        for (int input = 0; input < taken.Length; input++)
        {
            if (taken[input])
            {
                slots.AddRange(constraints.Free[input].Slots);
            }
        }

        // Slots ascend with their columns.
        slots.Sort();
        return Array.ConvertAll([.. slots], constraints.Feature);
    }

    private bool TryFlip()
    {
        if (BestFlip(addsOnly: false, leastSize: constraints.Min) is not { } flip || !Gains(flip.Objective))
        {
            return false;
        }

        Accept(flip);
        return true;
    }

    /// <summary>Goes round the chosen inputs from where the last swap was found: those just before it had none.</summary>
    private bool TrySwaps()
    {
        for (int step = 1; step <= best.Length; step++)
        {
            int input = (lastSwapped + step) % best.Length;
            if (current.Taken[input] && TrySwap(input))
            {
                lastSwapped = input;
                return true;
            }
        }

        return false;
    }

    private bool TrySwap(int leaving)
    {
        current.Flip(leaving);
        tabuUntil[leaving] = long.MaxValue;
        var entering = BestFlip(addsOnly: true, leastSize: constraints.Min);
        tabuUntil[leaving] = 0;
        if (entering is { } flip && flip.Input != leaving && Gains(flip.Objective))
        {
            Accept(flip);
            return true;
        }

        current.Flip(leaving);
        return false;
    }

    /// <summary>The promised objective counts even if round-off denies it, so that the same gain is not found twice.</summary>
    private void Accept(Flip flip)
    {
        current.Flip(flip.Input);
        Remember();
        BestObjective = Math.Min(BestObjective, flip.Objective);
    }

    private void Move(int input)
    {
        if (current.Taken[input] || constraints.Fits(constraints.Free[input], current.Size, current.Cost))
        {
            current.Flip(input);
            Remember();
            int alike = current.Taken.Count(current.Taken[input]);
            tabuUntil[input] = Steps + LeastTenure + random.Next(1 + Math.Min(alike, MostAlike) / 2);
        }
    }

    /// <summary>The allowed flip of least objective, if any. An input that is tabu may flip only to beat the best subset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Flip? BestFlip(bool addsOnly, int leastSize = 0)
    {
        Flip? least = null;
        double leastObjective = double.PositiveInfinity;
        for (int index = 0; index < best.Length; index++)
        {
            var input = constraints.Free[index];
            bool allowed = current.Taken[index] ? !addsOnly && current.Size - input.Size >= leastSize : CanAdd(input, leastSize);
            if (!allowed)
            {
                continue;
            }

            double objective = current.ObjectiveIfFlipped(index);
            if (objective < leastObjective && (tabuUntil[index] <= Steps || Gains(objective)))
            {
                least = new(index, objective);
                leastObjective = objective;
            }
        }

        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CanAdd(SlotInput input, int leastSize) =>
        current.Size + input.Size >= leastSize && constraints.Fits(input, current.Size, current.Cost);

    private bool Gains(double objective) => objective < BestObjective * (1 - LeastGain);

    /// <summary>Keeps the current subset if it is allowed and the best so far.</summary>
    private bool Remember()
    {
        double objective = current.Objective();
        if (current.Size < constraints.Min || !Gains(objective))
        {
            return false;
        }

        BestObjective = objective;
        current.Taken.CopyTo(best);
        return true;
    }

    private void Load(bool[] inputs)
    {
        current.Load(inputs);
        Remember();
    }

    /// <summary>A free input, and the objective once it is flipped.</summary>
    private readonly record struct Flip(int Input, double Objective);
}

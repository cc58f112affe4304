namespace CvFeatureSelection;

/// <summary>Counts and lists the subsets that some constraints allow.</summary>
internal static class AllowedSubsets
{
    // A listing that tries more inputs than this is lost among choices that lead to no allowed subset.
    private const long MostTrials = 200_000_000;

    // Trying an input takes about as long as working on this many numbers.
    private const int ValuesPerTrial = 32;

    /// <summary>log₂ of the number of allowed subsets. It is exact without a budget, and otherwise errs on the high side.</summary>
    public static double Log2Count(this Constraints constraints)
    {
        int room = constraints.Max - constraints.RequiredSize;
        double budget = constraints.Budget - constraints.RequiredCost;
        var fitting = Array.FindAll(constraints.Free, input => input.Size <= room && input.Cost <= budget);
        double bySize = Log2CountBySize(fitting, Math.Max(0, constraints.Min - constraints.RequiredSize), room);
        return double.IsFinite(budget) && budget > 0 ? Math.Min(bySize, Log2CountByCost(fitting, budget)) : bySize;
    }

    /// <summary>Whether at most 2 to the given power of subsets are allowed, so that <see cref="List"/> is short.</summary>
    public static bool AreFew(this Constraints constraints, int log2Most, Deadline deadline)
    {
        if (constraints.Log2Count() <= log2Most)
        {
            return true;
        }

        if (!double.IsFinite(constraints.Budget))
        {
            return false;
        }

        var walk = new Walk(constraints, deadline);
        long count = 0;
        while (count <= 1L << log2Most && walk.MoveNext(MostTrials))
        {
            count++;
        }

        return walk.IsFinished;
    }

    /// <summary>Every allowed subset, once.</summary>
    public static IEnumerable<int[]> List(this Constraints constraints, Deadline deadline)
    {
        var walk = new Walk(constraints, deadline);
        while (walk.MoveNext(long.MaxValue))
        {
            yield return walk.Subset;
        }
    }

    /// <summary>Sums coefficients of Π (1 + x^size), in logarithms. Inputs of equal size make one binomial.</summary>
    private static double Log2CountBySize(Input[] inputs, int least, int most)
    {
        if (least == 0 && inputs.Sum(input => input.Size) <= most)
        {
            return inputs.Length;
        }

        double[] logCounts = [0];
        foreach (var alike in inputs.GroupBy(input => input.Size))
        {
            int size = alike.Key, count = alike.Count();
            double[] product = new double[Math.Min(most, logCounts.Length - 1 + count * size) + 1];
            Array.Fill(product, double.NegativeInfinity);
            double logBinomial = 0;
            for (int taken = 0; taken <= count && taken * size < product.Length; taken++)
            {
                for (int before = 0; before < logCounts.Length && before + taken * size < product.Length; before++)
                {
                    ref double sum = ref product[before + taken * size];
                    sum = Log2OfSum(sum, logCounts[before] + logBinomial);
                }

                logBinomial += Math.Log2((count - taken) / (taken + 1.0));
            }

            logCounts = product;
        }

        return logCounts.Skip(least).Aggregate(double.NegativeInfinity, Log2OfSum);
    }

    /// <summary>Chernoff's bound: for any θ ≥ 0, at most 2^θ · Π (1 + 2^(−θ·cost/budget)) subsets are affordable.</summary>
    private static double Log2CountByCost(Input[] inputs, double budget)
    {
        const double Step = 1.25;
        double least = inputs.Length;
        for (double theta = 1; theta < least; theta *= Step)
        {
            least = Math.Min(least, theta + inputs.Sum(input => Log2OfSum(0, -theta * input.Cost / budget)));
        }

        return least;
    }

    private static double Log2OfSum(double logA, double logB)
    {
        double greater = Math.Max(logA, logB);
        return double.IsNegativeInfinity(greater) ? greater : greater + Math.Log2(1 + Math.Pow(2, Math.Min(logA, logB) - greater));
    }

    /// <summary>A depth-first walk over choices of free inputs in ascending order, which stops at each allowed one.</summary>
    private sealed class Walk
    {
        private readonly Constraints constraints;
        private readonly Deadline deadline;

        // The summed size of the free inputs from each position on.
        private readonly int[] sizeFrom;
        private readonly Stack<Step> path = [];
        private int next = -1;
        private long trials;

        public Walk(Constraints constraints, Deadline deadline)
        {
            this.constraints = constraints;
            this.deadline = deadline;
            sizeFrom = new int[constraints.Free.Length + 1];
            for (int i = constraints.Free.Length - 1; i >= 0; i--)
            {
                sizeFrom[i] = sizeFrom[i + 1] + constraints.Free[i].Size;
            }

            path.Push(new(-1, constraints.RequiredSize, constraints.RequiredCost));
        }

        public bool IsFinished => path.Count == 0;

        public int[] Subset =>
            Input.SubsetOf(constraints.Required.Concat(path.Where(step => step.Input >= 0).Select(step => constraints.Free[step.Input])));

        /// <returns>False at the end, or once the walk has tried so many inputs.</returns>
        public bool MoveNext(long mostTrials)
        {
            if (next < 0)
            {
                next = 0;
                if (path.Peek().Size >= constraints.Min)
                {
                    return true;
                }
            }

            for (; trials < mostTrials && path.TryPeek(out var last); trials++)
            {
                deadline.ThrowIfDue(trials, ValuesPerTrial);
                if (next == constraints.Free.Length || last.Size >= constraints.Max || last.Size + sizeFrom[next] < constraints.Min)
                {
                    next = path.Pop().Input + 1;
                    continue;
                }

                var step = new Step(next, last.Size + constraints.Free[next].Size, last.Cost + constraints.Free[next].Cost);
                next++;
                if (step.Size <= constraints.Max && step.Cost <= constraints.Budget)
                {
                    path.Push(step);
                    if (step.Size >= constraints.Min)
                    {
                        return true;
                    }
                }
            }

            return false;
        }

        /// <summary>A free input that was taken, or −1 for the required ones, with the size and the cost so far.</summary>
        private readonly record struct Step(int Input, int Size, double Cost);
    }
}

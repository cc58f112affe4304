namespace CvFeatureSelection.Audit;

/// <summary>An allowed subset with its objective by the oracle.</summary>
/// <param name="Choice">A bit for each free input that it holds.</param>
/// <param name="Columns">A bit for each column that it holds.</param>
/// <param name="Size">Its size.</param>
/// <param name="Objective">Its loss and price.</param>
internal readonly record struct TrueSubset(int Choice, long Columns, int Size, double Objective)
{
    public int[] Subset
    {
        get
        {
            long columns = Columns;
            return [.. Enumerable.Range(0, 64).Where(j => (columns >> j & 1) == 1)];
        }
    }
}

/// <summary>Every allowed subset of a case, scored by the oracle. It reads the constraints as data, and calls nothing of theirs.</summary>
internal sealed class Truth
{
    private readonly Constraints limits;

    // By ascending objective.
    private readonly TrueSubset[] allowed;

    public Truth(AuditCase given)
    {
        limits = given.Problem.Constraints;
        int[] required = [.. limits.Required.SelectMany(input => input.Columns)];
        int[] sizes = Sums(input => input.Size), costs = Sums(input => (int)input.Cost);
        bool Fits(int choice) => sizes[choice] <= limits.Max && costs[choice] <= limits.Budget;
        double[] losses = given.Oracle.Losses(required, [.. limits.Free.Select(input => input.Columns)], Fits);
        long[] columns = Sums(input => Bits(input.Columns));
        allowed =
        [
            .. Enumerable.Range(0, losses.Length)
                .Where(choice => Fits(choice) && sizes[choice] >= limits.Min)
                .Select(choice => new TrueSubset(choice, columns[choice], sizes[choice], losses[choice] + limits.Price * sizes[choice]))
                .OrderBy(subset => subset.Objective),
        ];
    }

    public IReadOnlyList<TrueSubset> Ascending => allowed;

    public static long Bits(IEnumerable<int> columns) => columns.Sum(j => 1L << j);

    /// <summary>The subset, or null if it is not allowed.</summary>
    public TrueSubset? Find(int[] subset) => BestBetween(Bits(subset), Bits(subset));

    /// <summary>The best allowed subset that holds all of some columns and none but some others, if there is one.</summary>
    public TrueSubset? BestBetween(long least, long most)
    {
        foreach (var subset in allowed)
        {
            if ((subset.Columns & least) == least && (subset.Columns & ~most) == 0)
            {
                return subset;
            }
        }

        return null;
    }

    /// <summary>The best subsets. Of those that tie for a place, the smallest wins, and then the one of lowest indices.</summary>
    public List<TrueSubset> Ranking(int wanted, double tie)
    {
        var lowestIndices = Comparer<int[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));
        var rest = allowed.ToList();
        var ranking = new List<TrueSubset>();
        while (ranking.Count < wanted && rest.Count > 0)
        {
            var smallest = rest.TakeWhile(subset => subset.Objective <= rest[0].Objective * (1 + tie)).GroupBy(subset => subset.Size)
                .MinBy(size => size.Key);
            ranking.Add(smallest.MinBy(subset => subset.Subset, lowestIndices));
            rest.Remove(ranking[^1]);
        }

        return ranking;
    }

    /// <summary>For each choice, the sum of a quantity over its inputs and the required ones.</summary>
    private T[] Sums<T>(Func<Input, T> quantity)
        where T : System.Numerics.INumber<T>
    {
        var sums = new T[1 << limits.Free.Length];
        sums[0] = limits.Required.Aggregate(T.Zero, (sum, input) => sum + quantity(input));
        T[] ofFree = [.. limits.Free.Select(quantity)];
        for (int choice = 1; choice < sums.Length; choice++)
        {
            sums[choice] = sums[choice & (choice - 1)] + ofFree[int.TrailingZeroCount(choice)];
        }

        return sums;
    }
}

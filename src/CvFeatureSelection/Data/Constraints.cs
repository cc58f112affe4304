namespace CvFeatureSelection;

/// <summary>
/// The subsets that may be chosen: all of <paramref name="Required"/> and any of the disjoint <paramref name="Groups"/>,
/// with <paramref name="Min"/> to <paramref name="Max"/> features whose <paramref name="Costs"/> sum to at most
/// <paramref name="Budget"/>. A feature that is free on its own is a group of one; an excluded feature is in neither list.
/// Here and throughout, a subset is an ascending array of column indices.
/// </summary>
internal sealed record Constraints(int[] Required, int[][] Groups, int Min, int Max, double[] Costs, double Budget)
{
    /// <summary>The features that some subset may hold, ascending.</summary>
    public int[] Candidates() => [.. Required.Concat(Groups.SelectMany(group => group)).Order()];

    public double Cost(IEnumerable<int> features) => features.Sum(j => Costs[j]);

    public bool Allows(int[] subset)
    {
        bool Has(int j) => Array.BinarySearch(subset, j) >= 0;
        return subset.Length >= Min && subset.Length <= Max && Cost(subset) <= Budget && Required.All(Has)
            && subset.Length == Required.Length + Groups.Where(group => group.All(Has)).Sum(group => group.Length);
    }

    /// <summary>
    /// Leaves out the features that change no loss, but for the few that the wanted subsets could hold: to reach the
    /// least size, or as ties. The first ones win ties, so only a budget could make a later one necessary.
    /// </summary>
    public Constraints Without(Predicate<int> isIdle, int wanted)
    {
        int spare = Math.Max(0, Min - Required.Length) + wanted - 1;
        bool Keep(int[] group) => group.Length > 1 || !isIdle(group[0]) || (spare > 0 && Costs[group[0]] > 0) || spare-- > 0;
        return this with { Groups = [.. Groups.Where(Keep)] };
    }

    /// <summary>About log₂ of the number of allowed subsets: it counts the choices of groups that the size limits leave.</summary>
    public double Log2Count()
    {
        int n = Groups.Length, most = Math.Min(n, Max - Required.Length);
        int least = Groups.All(group => group.Length == 1) ? Min - Required.Length : 0;
        double log = 0, total = double.NegativeInfinity;
        for (int k = 0; k <= most; log += Math.Log2((n - k) / (k + 1.0)), k++)
        {
            total = k < least ? total : Math.Max(total, log) + Math.Log2(1 + Math.Pow(2, -Math.Abs(total - log)));
        }

        return total;
    }

    /// <summary>An allowed subset of least cost, or null if there is none: a knapsack over the number of features added.</summary>
    public int[]? Cheapest()
    {
        int need = Min - Required.Length;
        if (need <= 0)
        {
            return Allows(Required) ? Required : null;
        }

        var ways = new Way?[Math.Max(0, Max - Required.Length) + 1];
        ways[0] = new Way([], Cost(Required), null);
        foreach (int[] group in Groups)
        {
            double cost = Cost(group);
            for (int size = Math.Min(need - 1, ways.Length - 1 - group.Length); size >= 0; size--)
            {
                if (ways[size] is { } way && !(ways[size + group.Length]?.Cost <= way.Cost + cost))
                {
                    ways[size + group.Length] = new Way(group, way.Cost + cost, way);
                }
            }
        }

        var best = ways.Skip(need).Where(way => way?.Cost <= Budget).MinBy(way => way!.Cost);
        var features = new List<int>(Required);
        for (var way = best; way is not null; way = way.Before)
        {
            features.AddRange(way.Group);
        }

        return best is null ? null : [.. features.Order()];
    }

    private sealed record Way(int[] Group, double Cost, Way? Before);
}

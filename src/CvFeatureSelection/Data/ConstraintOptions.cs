namespace CvFeatureSelection;

/// <summary>A feature as the caller named it: by index, or by name if <paramref name="Name"/> is set.</summary>
internal readonly record struct FeatureKey(int Index, string? Name)
{
    public static FeatureKey[] From(int[] indices)
    {
        ArgumentNullException.ThrowIfNull(indices);
        return Array.ConvertAll(indices, index => new FeatureKey(index, null));
    }

    public static FeatureKey[] From(string[] names)
    {
        ArgumentNullException.ThrowIfNull(names);
        return Array.ConvertAll(names, name => new FeatureKey(0, name ?? throw new ArgumentException("A name is null.", nameof(names))));
    }

    public int Resolve(FeatureMatrix x, string role)
    {
        string? name = Name;
        int index = name is null ? Index : Enumerable.Range(0, x.ColumnCount).FirstOrDefault(j => x.Names[j] == name, -1);
        return index >= 0 && index < x.ColumnCount ? index : throw new ArgumentException(
            name is null ? Invariant($"The {role} feature {Index} does not exist: X has columns 0 to {x.ColumnCount - 1}.")
            : x.HasNames ? $"The {role} feature '{name}' is not among the names of X."
            : $"The {role} feature '{name}' is unknown: X has no names. Pass new FeatureMatrix(x, names).");
    }
}

/// <summary>Limits on the subset as the caller gave them, before there is data to check them against.</summary>
internal sealed record ConstraintOptions
{
    public int Min { get; init; }
    public int Max { get; init; } = int.MaxValue;
    public FeatureKey[] Required { get; init; } = [];
    public FeatureKey[] Excluded { get; init; } = [];
    public FeatureKey[][] Groups { get; init; } = [];
    public double[]? Costs { get; init; }
    public double Budget { get; init; } = double.PositiveInfinity;

    /// <exception cref="ArgumentException">A feature is unknown, or no subset meets all the limits.</exception>
    public Constraints Resolve(FeatureMatrix x)
    {
        int p = x.ColumnCount;
        if (Costs is not null && Costs.Length != p)
        {
            throw new ArgumentException(Invariant($"X has {p} features, but there are {Costs.Length} costs."));
        }

        int[] required = Array.ConvertAll(Required, key => key.Resolve(x, "required"));
        int[] excluded = Array.ConvertAll(Excluded, key => key.Resolve(x, "excluded"));
        int[][] groupOf = MergeGroups(x);
        int[] allRequired = [.. required.SelectMany(j => groupOf[j]).Distinct().Order()];
        foreach (int j in excluded.Intersect(allRequired))
        {
            throw new ArgumentException(required.Contains(j)
                ? $"The constraints conflict: {x.Describe(j)} is both required and excluded."
                : $"The constraints conflict: {x.Describe(required.Intersect(groupOf[j]).First())} is required and "
                    + $"{x.Describe(j)} is excluded, but they are in one group.");
        }

        var decided = allRequired.Concat(excluded.SelectMany(j => groupOf[j])).ToHashSet();
        int[][] free = [.. groupOf.Where((group, j) => group[0] == j && !decided.Contains(j))];
        int available = allRequired.Length + free.Sum(group => group.Length);

        // The slack lets costs of 0.1 and 0.2 fit a budget of 0.3.
        var constraints = new Constraints(allRequired, free, Min, Math.Min(Max, available), Costs ?? new double[p], Budget * (1 + 1e-12));
        string? conflict =
            Min > Max ? Invariant($"the least size, {Min}, is above the greatest, {Max}")
            : Min > available ? Invariant($"the least size is {Min}, but only {available} of the {p} features can be selected")
            : allRequired.Length > Max
                ? Invariant($"the greatest size is {Max}, but {allRequired.Length} features are required ({x.Describe(allRequired)})")
            : constraints.Cost(allRequired) > constraints.Budget
                ? Invariant($"the budget is {Budget}, but the required features ({x.Describe(allRequired)}) ")
                    + Invariant($"cost {constraints.Cost(allRequired)}")
            : constraints.Cheapest() is not null ? null
            : (constraints with { Budget = double.PositiveInfinity }).Cheapest() is { } cheapest
                ? Invariant($"the budget is {Budget}, but reaching the least size, {Min}, costs at least {constraints.Cost(cheapest)}")
            : Invariant($"no choice of whole groups has a size from {Min} to {constraints.Max}");
        return conflict is null ? constraints : throw new ArgumentException($"The constraints conflict: {conflict}.");
    }

    /// <summary>Each feature's group, ascending. Groups that share a feature become one.</summary>
    private int[][] MergeGroups(FeatureMatrix x)
    {
        int[][] groupOf = [.. Enumerable.Range(0, x.ColumnCount).Select(j => new[] { j })];
        foreach (var group in Groups)
        {
            int[] merged = [.. group.SelectMany(key => groupOf[key.Resolve(x, "grouped")]).Distinct().Order()];
            Array.ForEach(merged, j => groupOf[j] = merged);
        }

        return groupOf;
    }
}

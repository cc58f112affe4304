namespace CvFeatureSelection;

/// <summary>Limits on the subset as the caller gave them, before there is data to check them against.</summary>
internal sealed record ConstraintOptions
{
    // It lets costs of 0.1 and 0.2 fit a budget of 0.3.
    private const double BudgetSlack = 1e-12;

    public int Min { get; init; }
    public int Max { get; init; } = int.MaxValue;
    public FeatureKey[] Required { get; init; } = [];
    public FeatureKey[] Excluded { get; init; } = [];
    public FeatureKey[][] Groups { get; init; } = [];

    /// <summary>A cost for each input, in place of its own.</summary>
    public double[]? Costs { get; init; }

    public double Budget { get; init; } = double.PositiveInfinity;

    /// <summary>The constraints on a matrix, each of whose columns is an input.</summary>
    /// <exception cref="ArgumentException">A feature is unknown, or no subset meets all the limits.</exception>
    public Constraints Resolve(FeatureMatrix x)
    {
        if (Costs is not null && Costs.Length != x.ColumnCount)
        {
            throw new ArgumentException(Invariant($"X has {x.ColumnCount} features, but there are {Costs.Length} costs."));
        }

        return Resolve(Input.OfColumns(x), new((key, role) => key.Resolve(x, role), x.Describe, "features"));
    }

    /// <summary>The constraints on any inputs, which are in the order of their columns.</summary>
    /// <exception cref="ArgumentException">An input is unknown, or no subset meets all the limits.</exception>
    public Constraints Resolve(Input[] inputs, InputNames names)
    {
        if (Costs is not null)
        {
            inputs = [.. inputs.Zip(Costs, (input, cost) => input with { Cost = cost })];
        }

        int[] required = Array.ConvertAll(Required, key => names.Find(key, "required"));
        int[] excluded = Array.ConvertAll(Excluded, key => names.Find(key, "excluded"));
        int[][] groupOf = MergeGroups(inputs.Length, names);
        int[] allRequired = [.. required.SelectMany(j => groupOf[j]).Distinct().Order()];
        CheckExclusions(required, excluded, groupOf, names);

        var decided = allRequired.Concat(excluded.SelectMany(j => groupOf[j])).ToHashSet();
        var free = new List<Input>();
        for (int j = 0; j < inputs.Length; j++)
        {
            bool leadsItsGroup = groupOf[j][0] == j;
            if (leadsItsGroup && !decided.Contains(j))
            {
                free.Add(Input.Join(Array.ConvertAll(groupOf[j], member => inputs[member])));
            }
        }

        var requiredInputs = Array.ConvertAll(allRequired, j => inputs[j]);
        int available = requiredInputs.Concat(free).Sum(input => input.Size);
        var constraints = new Constraints(requiredInputs, [.. free], Min, Math.Min(Max, available), Budget * (1 + BudgetSlack))
        {
            Inputs = inputs,
        };
        string requiredNames = string.Join(", ", allRequired.Select(names.Describe));
        return FindConflict(constraints, available, names.Plural, requiredNames) is { } conflict ? throw Conflict(conflict) : constraints;
    }

    private static ArgumentException Conflict(string cause) => new($"The constraints conflict: {cause}.");

    private static void CheckExclusions(int[] required, int[] excluded, int[][] groupOf, InputNames names)
    {
        foreach (int j in excluded)
        {
            if (required.Contains(j))
            {
                throw Conflict($"{names.Describe(j)} is both required and excluded");
            }

            if (required.Intersect(groupOf[j]).ToArray() is [int partner, ..])
            {
                throw Conflict($"{names.Describe(partner)} is required and {names.Describe(j)} is excluded, but they are in one group");
            }
        }
    }

    private string? FindConflict(Constraints constraints, int available, string plural, string requiredNames)
    {
        if (Min > Max)
        {
            return Invariant($"the least size, {Min}, is above the greatest, {Max}");
        }

        if (Min > available)
        {
            return Invariant($"the least size is {Min}, but only {available} of the {constraints.Inputs.Length} {plural} can be selected");
        }

        if (constraints.RequiredSize > Max)
        {
            return Invariant($"the greatest size is {Max}, but {constraints.RequiredSize} {plural} are required ({requiredNames})");
        }

        if (constraints.RequiredCost > constraints.Budget)
        {
            return Invariant($"the budget is {Budget}, but the required {plural} ({requiredNames}) cost {constraints.RequiredCost}");
        }

        if ((constraints with { Budget = double.PositiveInfinity }).CheapestInputs() is not { } cheapest)
        {
            return Invariant($"no choice of whole groups has a size from {Min} to {constraints.Max}");
        }

        double leastCost = cheapest.Sum(input => input.Cost);
        return leastCost > constraints.Budget
            ? Invariant($"the budget is {Budget}, but reaching the least size, {Min}, costs at least {leastCost}")
            : null;
    }

    /// <summary>Each input's group, ascending. Groups that share an input become one.</summary>
    private int[][] MergeGroups(int inputCount, InputNames names)
    {
        int[][] groupOf = [.. Enumerable.Range(0, inputCount).Select(j => new[] { j })];
        foreach (var group in Groups)
        {
            int[] merged = [.. group.SelectMany(key => groupOf[names.Find(key, "grouped")]).Distinct().Order()];
            foreach (int j in merged)
            {
                groupOf[j] = merged;
            }
        }

        return groupOf;
    }
}

/// <summary>How the caller and the messages refer to inputs.</summary>
/// <param name="Find">The position of the input with a key. It throws if there is none, naming the role that it is given.</param>
/// <param name="Describe">The words for the input at a position.</param>
/// <param name="Plural">The word for several of them.</param>
internal sealed record InputNames(Func<FeatureKey, string, int> Find, Func<int, string> Describe, string Plural);

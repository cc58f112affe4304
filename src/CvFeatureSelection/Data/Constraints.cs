namespace CvFeatureSelection;

/// <summary>
/// The subsets that may be chosen: all of <paramref name="Required"/> and any of <paramref name="Free"/>, whose sizes sum to
/// between <paramref name="Min"/> and <paramref name="Max"/>, and whose costs sum to at most <paramref name="Budget"/>.
/// The inputs are disjoint, and an excluded one is in neither list.
/// </summary>
internal sealed record Constraints(Input[] Required, Input[] Free, int Min, int Max, double Budget = double.PositiveInfinity)
{
    /// <summary>Every input as the caller knows it: with the excluded ones, and before groups were joined.</summary>
    public Input[] Inputs { get; init; } = [.. Required, .. Free];

    /// <summary>What each unit of size adds to the criterion.</summary>
    public double Price { get; init; }

    public int RequiredSize => Required.Sum(input => input.Size);
    public double RequiredCost => Required.Sum(input => input.Cost);

    /// <summary>The columns that some subset may hold, ascending.</summary>
    public int[] Candidates() => Input.SubsetOf(Required.Concat(Free));

    public int SizeOf(int[] subset)
    {
        int size = 0;
        foreach (var input in Inputs)
        {
            size += input.IsIn(subset) ? input.Size : 0;
        }

        return size;
    }

    public bool Allows(int[] subset)
    {
        Input[] taken = [.. Required, .. Free.Where(input => input.IsIn(subset))];
        int size = taken.Sum(input => input.Size);
        return size >= Min && size <= Max && taken.Sum(input => input.Cost) <= Budget && Input.SubsetOf(taken).SequenceEqual(subset);
    }

    /// <summary>
    /// Leaves out the single columns that change no loss, but for the few that the wanted subsets could hold: to reach the
    /// least size, or as ties. The first ones win ties, so only a budget could make a later one necessary. Hence those
    /// that cost something stay until enough have been kept that cost nothing.
    /// </summary>
    public Constraints Without(Predicate<int> isIdle, int wanted)
    {
        int stillNeeded = Math.Max(0, Min - RequiredSize) + wanted - 1;
        var kept = new List<Input>();
        foreach (var input in Free)
        {
            bool idle = input is { Columns: [int column], Size: 1 } && isIdle(column);
            if (idle && stillNeeded == 0)
            {
                continue;
            }

            kept.Add(input);
            if (idle && input.Cost == 0)
            {
                stillNeeded--;
            }
        }

        return this with { Free = [.. kept] };
    }

    /// <summary>An allowed subset of least cost, or null if there is none.</summary>
    public int[]? Cheapest() => CheapestInputs() is { } inputs ? Input.SubsetOf(inputs) : null;

    /// <summary>The inputs of <see cref="Cheapest"/>, by a knapsack over the size that is added to the required ones.</summary>
    public List<Input>? CheapestInputs()
    {
        int need = Math.Max(0, Min - RequiredSize);
        if (need == 0)
        {
            return RequiredSize <= Max && RequiredCost <= Budget ? [.. Required] : null;
        }

        int room = Math.Min(Max - RequiredSize, need + Free.Select(input => input.Size).DefaultIfEmpty().Max());
        if (room < need)
        {
            return null;
        }

        var cheapestOfSize = new Choice?[room + 1];
        cheapestOfSize[0] = new Choice(null, RequiredCost, null);
        foreach (var input in Free)
        {
            for (int size = Math.Min(need - 1, room - input.Size); size >= 0; size--)
            {
                ref var larger = ref cheapestOfSize[size + input.Size];
                if (cheapestOfSize[size] is { } smaller && (larger is null || smaller.Cost + input.Cost < larger.Cost))
                {
                    larger = new Choice(input, smaller.Cost + input.Cost, smaller);
                }
            }
        }

        var best = cheapestOfSize.Skip(need).OfType<Choice>().Where(choice => choice.Cost <= Budget).MinBy(choice => choice.Cost);
        if (best is null)
        {
            return null;
        }

        var inputs = new List<Input>(Required);
        for (var choice = best; choice?.Last is not null; choice = choice.Before)
        {
            inputs.Add(choice.Last);
        }

        return inputs;
    }

    /// <summary>Some free inputs, as a list from the last one back, and their cost with the required ones.</summary>
    private sealed record Choice(Input? Last, double Cost, Choice? Before);
}

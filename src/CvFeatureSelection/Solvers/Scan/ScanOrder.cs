namespace CvFeatureSelection;

/// <summary>The subsets that hold some inputs, and any of those that come before a limit in the <see cref="ScanOrder"/>.</summary>
/// <param name="Taken">The places of the inputs that are in, none below the limit.</param>
/// <param name="Limit">The first place that is not open.</param>
/// <param name="Size">The size of the inputs that are in, with the required ones.</param>
/// <param name="Cost">Their cost.</param>
internal sealed record ScanNode(int[] Taken, int Limit, int Size, double Cost);

/// <summary>
/// The free inputs in the order of a scan: narrow before wide, so that neighbours can share a vector, and then cheap before dear.
/// Two blanks without features come first. So every subset of a <i>leaf</i>, which has room for two more inputs at most, is that
/// leaf with exactly two more places.
/// </summary>
internal sealed class ScanOrder
{
    public const int BlankCount = 2;

    // Costs are summed in another order than the constraints use, and those have the last word.
    private const double BudgetSlack = 1e-9;

    private readonly Constraints constraints;

    // For each place after the blanks, its input's index among the free ones.
    private readonly int[] freeIndices;
    private readonly int sizeOfLeastThree;
    private readonly double costOfLeastThree;

    public ScanOrder(Problem problem)
    {
        constraints = problem.Constraints;
        var free = constraints.Free;
        freeIndices = [.. Enumerable.Range(0, free.Length).OrderBy(index => (free[index].Columns.Length, free[index].Cost))];
        Inputs = [.. Enumerable.Repeat(new Input("", [], Size: 0), BlankCount), .. freeIndices.Select(index => free[index])];

        int PositionOf(int column) => problem.Data.Target.ColumnCount + Array.BinarySearch(problem.Candidates, column);
        Features = Array.ConvertAll(Inputs, input => Array.ConvertAll(input.Columns, PositionOf));
        RequiredFeatures = Array.ConvertAll(Input.SubsetOf(constraints.Required), PositionOf);
        sizeOfLeastThree = free.Select(input => input.Size).Order().Take(3).Sum();
        costOfLeastThree = free.Select(input => input.Cost).Order().Take(3).Sum();
        Depth = DepthOf(constraints);
        MostFeatures = RequiredFeatures.Length + Features.TakeLast(Depth).Sum(features => features.Length);
    }

    /// <summary>By place.</summary>
    public Input[] Inputs { get; }

    /// <summary>For each place, the positions of its features among the targets and candidates of <see cref="Columns"/>.</summary>
    public int[][] Features { get; }

    public int[] RequiredFeatures { get; }

    /// <summary>No allowed subset has more free inputs.</summary>
    public int Depth { get; }

    /// <summary>No allowed subset has more features.</summary>
    public int MostFeatures { get; }

    /// <summary>The features of the widest input.</summary>
    public int Widest => Features[^1].Length;

    public ScanNode Root => new([], Inputs.Length, constraints.RequiredSize, constraints.RequiredCost);

    /// <inheritdoc cref="Depth"/>
    public static int DepthOf(Constraints constraints)
    {
        double[] sizes = Array.ConvertAll(constraints.Free, input => (double)input.Size);
        double[] costs = Array.ConvertAll(constraints.Free, input => input.Cost);
        return Math.Min(
            MostThatFit(sizes, constraints.Max - constraints.RequiredSize),
            MostThatFit(costs, constraints.Budget * (1 + BudgetSlack) - constraints.RequiredCost));

        // Every fit comes here, and a first one would spend milliseconds on compiling LINQ's sort for doubles.
        static int MostThatFit(double[] amounts, double room)
        {
            Array.Sort(amounts);
            int count = 0;
            while (count < amounts.Length && amounts[count] <= room)
            {
                room -= amounts[count++];
            }

            return count;
        }
    }

    /// <summary>False only if no allowed subset has so great a size or cost.</summary>
    public bool MayFit(int size, double cost) => size <= constraints.Max && cost <= constraints.Budget * (1 + BudgetSlack);

    public bool IsLeaf(ScanNode node) =>
        node.Limit <= BlankCount + 2 || !MayFit(node.Size + sizeOfLeastThree, node.Cost + costOfLeastThree);

    /// <summary>A node's subsets whose last open input is the given one.</summary>
    public ScanNode Child(ScanNode node, int place) =>
        new([.. node.Taken, place], Limit: place, node.Size + Inputs[place].Size, node.Cost + Inputs[place].Cost);

    public int[] SubsetOf(IEnumerable<int> places) => Input.SubsetOf(constraints.Required.Concat(places.Select(place => Inputs[place])));

    public OpenNode ToOpenNode(ScanNode node)
    {
        var decisions = new Decision[freeIndices.Length];
        for (int place = node.Limit; place < Inputs.Length; place++)
        {
            decisions[freeIndices[place - BlankCount]] = Decision.Out;
        }

        foreach (int place in node.Taken)
        {
            decisions[freeIndices[place - BlankCount]] = Decision.In;
        }

        return new(decisions, Bound: 0);
    }

    /// <summary>The same subsets as a scan's node; null if they are not of that form, as most of a tree's nodes are not.</summary>
    public ScanNode? ToScanNode(OpenNode open)
    {
        Decision DecisionAt(int place) => open.Decisions[freeIndices[place - BlankCount]];
        var node = Root;
        int limit = BlankCount + open.OpenCount;
        for (int place = Inputs.Length - 1; place >= limit; place--)
        {
            if (DecisionAt(place) == Decision.Open)
            {
                return null;
            }

            node = DecisionAt(place) == Decision.In ? Child(node, place) : node;
        }

        return node with { Limit = limit };
    }

    /// <summary>How many subsets a node has, as if all inputs were alike. It serves only to tell progress.</summary>
    public double Count(ScanNode node)
    {
        double total = 0, ofSize = 1;
        for (int added = 0; added <= Depth - node.Taken.Length; added++)
        {
            total += ofSize;
            ofSize *= (node.Limit - BlankCount - added) / (added + 1.0);
        }

        return total;
    }
}

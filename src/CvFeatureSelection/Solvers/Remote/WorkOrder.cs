namespace CvFeatureSelection;

/// <summary>What the caller tells a worker. Acting on an order twice does no harm.</summary>
/// <param name="Assignment">The number of the piece of work that it is about. Numbers rise within a fit.</param>
/// <param name="Search">The caller's pool; and in an assignment's first order, the nodes to search.</param>
internal sealed record WorkOrder(long Assignment, SearchSnapshot Search)
{
    /// <summary>In an assignment's first order, its search, on the fit's data. Null in the others.</summary>
    public Problem? Problem { get; init; }

    /// <summary>In an assignment's first order, the relative gap within which nodes may be dropped.</summary>
    public double Gap { get; init; }

    /// <summary>The nodes that the caller has taken back, and for which the worker no longer answers.</summary>
    public OpenNode[] TakenBack { get; init; } = [];

    /// <summary>Whether the assignment is over.</summary>
    public bool IsLast { get; init; }

    /// <param name="bytes">The order.</param>
    /// <param name="fit">The problem that the fit's data made.</param>
    public static WorkOrder Read(byte[] bytes, Problem fit)
    {
        var input = new BinaryInput(bytes);
        var order = new WorkOrder(input.Int64(), input.Snapshot())
        {
            TakenBack = input.List("nodes taken back", input.Node),
            IsLast = input.Boolean(),
            Gap = input.Amount("the gap"),
            Problem = input.Boolean() ? ReadSearch(input, fit) : null,
        };
        input.End();
        BinaryInput.Require(order.Gap < 1, "the gap is 1 or more");
        return order;
    }

    public byte[] ToBytes() => BinaryOutput.ToBytes(writer =>
    {
        writer.Write(Assignment);
        writer.Write(Search);
        writer.WriteList(TakenBack, writer.WriteNode);
        writer.Write(IsLast);
        writer.Write(Gap);
        writer.Write(Problem is not null);
        if (Problem is not null)
        {
            writer.WriteConstraints(Problem);
            writer.Write(Problem.Constraints.Price);
            writer.Write(Problem.Gamma);
            writer.Write(Problem.Wanted);
        }
    });

    private static Problem ReadSearch(BinaryInput input, Problem fit)
    {
        var problem = fit with
        {
            Constraints = input.ReadConstraints(fit.Candidates.Length) with { Price = input.Amount("the price") },
            Gamma = input.Amount("gamma"),
            Wanted = input.Integer("the number of subsets wanted", 1, Limits.MostWanted),
        };
        BinaryInput.Require(problem.Gamma > 0 && double.IsFinite(problem.Gamma), "gamma is not a finite number above 0");
        BinaryInput.Require(double.IsFinite(problem.Constraints.Price), "the price is infinite");
        Limits.Check(problem);
        return problem;
    }
}

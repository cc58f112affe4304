namespace CvFeatureSelection;

/// <summary>A problem's constraints as rows on the binaries z, of which there is one for each candidate, in order.</summary>
internal sealed class SelectionRows(Problem problem)
{
    private readonly Constraints limits = problem.Constraints;

    public IEnumerable<Row> All() => [.. Fixed(), .. Sizes(), .. Budget()];

    /// <summary>The size of a subset, as a sum of binaries.</summary>
    public Term[] Size() =>
    [
        .. limits.Required.Concat(limits.Free)
            .SelectMany(input => input.Columns, (input, column) => new Term(Z(column), input.SizeShare(column)))
            .Where(term => term.Coefficient != 0)
            .OrderBy(term => term.Variable),
    ];

    private int Z(int column) => Array.BinarySearch(problem.Candidates, column);

    /// <summary>What is required, what goes together, and what can never be selected.</summary>
    private IEnumerable<Row> Fixed()
    {
        foreach (int j in Input.SubsetOf(limits.Required))
        {
            yield return new(Invariant($"required{j}"), [new(Z(j), 1)], Sense.Equal, 1);
        }

        foreach (var input in limits.Free)
        {
            int first = input.Columns[0];
            foreach (int j in input.Columns.Skip(1))
            {
                yield return new(Invariant($"group{j}"), [new(Z(first), 1), new(Z(j), -1)], Sense.Equal, 0);
            }

            if (input.Cost > limits.Budget)
            {
                yield return new(Invariant($"unaffordable{first}"), [new(Z(first), 1)], Sense.Equal, 0);
            }
        }

        // The constraints leave out the constant columns that no wanted subset needs.
        foreach (int j in problem.Candidates.Except(limits.Candidates()))
        {
            yield return new(Invariant($"constant{j}"), [new(Z(j), 1)], Sense.Equal, 0);
        }
    }

    private IEnumerable<Row> Sizes()
    {
        if (limits.Min > limits.RequiredSize)
        {
            yield return new("least_size", Size(), Sense.AtLeast, limits.Min);
        }

        if (limits.Max < limits.RequiredSize + limits.Free.Sum(input => input.Size))
        {
            yield return new("greatest_size", Size(), Sense.AtMost, limits.Max);
        }
    }

    private IEnumerable<Row> Budget()
    {
        Input[] priced = [.. limits.Required.Concat(limits.Free).Where(input => input.Cost > 0 && input.Cost <= limits.Budget)];
        if (priced.Sum(input => input.Cost) > limits.Budget)
        {
            double unit = SolverUnits.PowerOfTenFor(limits.Budget);
            var terms = priced.Select(input => new Term(Z(input.Columns[0]), input.Cost / unit)).OrderBy(term => term.Variable);
            yield return new("budget", [.. terms], Sense.AtMost, limits.Budget / unit);
        }
    }
}

namespace CvFeatureSelection;

/// <summary>What is selected or not, as a whole: a feature, a group of features, or all that a table's column was encoded as.</summary>
/// <param name="Name">What the caller calls it.</param>
/// <param name="Columns">Its matrix columns, ascending. Unless each counts towards the size, they are consecutive.</param>
/// <param name="Cost">What it takes of a budget.</param>
/// <param name="Size">What it counts towards the size limits, the price and ties.</param>
internal sealed record Input(string Name, int[] Columns, double Cost = 0, int Size = 1)
{
    /// <summary>An input for each column of a matrix.</summary>
    public static Input[] OfColumns(FeatureMatrix x) => [.. x.Names.Select((name, j) => new Input(name, [j]))];

    /// <summary>Several inputs that are selected together.</summary>
    public static Input Join(Input[] members) => members is [var only]
        ? only
        : new(members[0].Name, SubsetOf(members), members.Sum(input => input.Cost), members.Sum(input => input.Size));

    /// <summary>The columns of some inputs. Here and throughout, a subset is an ascending array of column indices.</summary>
    public static int[] SubsetOf(IEnumerable<Input> inputs)
    {
        var columns = new List<int>();
        foreach (var input in inputs)
        {
            columns.AddRange(input.Columns);
        }

        columns.Sort();
        return [.. columns];
    }

    /// <summary>Whether a subset of whole inputs holds this one.</summary>
    public bool IsIn(int[] subset) => Array.BinarySearch(subset, Columns[0]) >= 0;

    /// <summary>The part of the size that falls to one of the columns: 1 each if each counts, or else all of it to the last.</summary>
    public int SizeShare(int column)
    {
        if (Size == Columns.Length)
        {
            return 1;
        }

        return column == Columns[^1] ? Size : 0;
    }
}

namespace CvFeatureSelection;

/// <summary>Two selected columns that act together: how much that matters, and where the rows lie.</summary>
public sealed class KeptPair
{
    internal KeptPair(PairTerm term, double importance, int[][] rowCounts)
    {
        Term = term;
        Importance = importance;
        RowCounts = rowCounts.Select(Array.AsReadOnly).ToReadOnly();
    }

    /// <summary>The term, which names the columns.</summary>
    public PairTerm Term { get; }

    /// <summary>The mean size of its contribution to a training row's score. It is part of both columns' own importance.</summary>
    public double Importance { get; }

    /// <summary>For each node of the term's first axis, the training rows that are nearest to it and to each node of the second.</summary>
    public IReadOnlyList<IReadOnlyList<int>> RowCounts { get; }

    /// <summary>The two columns, as in "age × income", with the part of a date where one counts.</summary>
    public override string ToString() => $"{Term.First.Title(Term.Columns[0])} × {Term.Second.Title(Term.Columns[1])}";
}

namespace CvFeatureSelection;

/// <summary>A selected column: how much it matters, how it acts, and what values it had.</summary>
public sealed class KeptColumn
{
    internal KeptColumn(string name, double importance, TableTerm[] terms, ValueSpread[] spreads)
    {
        Name = name;
        Importance = importance;
        Terms = Array.AsReadOnly(terms);
        Spreads = Array.AsReadOnly(spreads);
    }

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>
    /// The mean size of its contribution to a training row's score. Its unit follows the result's <see cref="TableLink"/>: the
    /// label's own, its logarithm, or log-odds; least squares gives classes scores from about −1 to 1. What two columns do together
    /// counts for both. For a column of an <see cref="InteractionTerm"/>, it is the mean size of the change in the score when the column
    /// is averaged out.
    /// </summary>
    public double Importance { get; }

    /// <summary>
    /// Its first term of the model, a <see cref="CurveTerm"/>, <see cref="CategoryTerm"/> or <see cref="WordTerm"/>; or the
    /// <see cref="InteractionTerm"/>, if it acts through that alone.
    /// </summary>
    public TableTerm Term => Terms[0];

    /// <summary><see cref="Term"/>, and then any further terms of this column alone, such as its hours and its season.</summary>
    public IReadOnlyList<TableTerm> Terms { get; }

    /// <summary>How the training rows spread over its values.</summary>
    public ValueSpread Spread => Spreads[0];

    /// <summary>The same for each of <see cref="Terms"/>.</summary>
    public IReadOnlyList<ValueSpread> Spreads { get; }

    /// <summary>The name and the importance.</summary>
    public override string ToString() => Invariant($"{Name}: {Importance:G3}");
}

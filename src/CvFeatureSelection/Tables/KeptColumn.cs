namespace CvFeatureSelection;

/// <summary>A selected column: how much it matters, how it acts, and what values it had.</summary>
public sealed class KeptColumn
{
    internal KeptColumn(string name, double importance, TableTerm term, ValueSpread spread)
    {
        Name = name;
        Importance = importance;
        Term = term;
        Spread = spread;
    }

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>
    /// The mean size of its contribution to a training row's score. For regression that is in the label's units; the scores of
    /// classes run from about −1 to 1. For a column of an <see cref="InteractionTerm"/>, it is the mean size of the change in the
    /// score when the column is averaged out, so what two columns do together counts for both.
    /// </summary>
    public double Importance { get; }

    /// <summary>
    /// Its own term of the model, a <see cref="CurveTerm"/> or a <see cref="CategoryTerm"/>; or the <see cref="InteractionTerm"/>,
    /// if it acts through that alone.
    /// </summary>
    public TableTerm Term { get; }

    /// <summary>How the training rows spread over its values.</summary>
    public ValueSpread Spread { get; }

    /// <summary>The name and the importance.</summary>
    public override string ToString() => Invariant($"{Name}: {Importance:G3}");
}

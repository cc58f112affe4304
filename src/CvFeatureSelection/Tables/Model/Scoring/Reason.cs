namespace CvFeatureSelection;

/// <summary>What one column, or some columns together, did to one row's prediction.</summary>
public sealed class Reason
{
    internal Reason(IReadOnlyList<string> columns, IReadOnlyList<string?> values, double effect)
    {
        Columns = columns;
        Values = values;
        Effect = effect;
    }

    /// <summary>The column, or the columns of a term for several.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The row's cell in each of them, as text; null if it is missing.</summary>
    public IReadOnlyList<string?> Values { get; }

    /// <summary>The column's name, or the names with × between them.</summary>
    public string Column => string.Join(" × ", Columns);

    /// <summary>The cell, or the cells with × between them. A missing one is empty.</summary>
    public string Value => string.Join(" × ", Values);

    /// <summary>
    /// How far the prediction is from what it would be with an average effect in this one's place. That is in the label's units for
    /// regression, in log-odds of the positive class for two classes, and in log-odds of the predicted class for more.
    /// </summary>
    public double Effect { get; }

    /// <summary>The column, its cell and the effect.</summary>
    public override string ToString() =>
        Invariant($"{Column} = {string.Join(" × ", Values.Select(value => value ?? "missing"))}: {(Effect > 0 ? "+" : "")}{Effect:G3}");
}

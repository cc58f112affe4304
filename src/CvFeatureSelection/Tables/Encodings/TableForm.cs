namespace CvFeatureSelection;

/// <summary>How a table's model takes its numbers and dates. One form serves all columns.</summary>
public enum TableForm
{
    /// <summary>Each has a straight line.</summary>
    AsGiven,

    /// <summary>Each has a straight line that goes flat past its 1st and 99th percentiles.</summary>
    Clipped,

    /// <summary>As <see cref="Clipped"/>, but the line may bend at the quartiles.</summary>
    Curved,
}

namespace CvFeatureSelection;

/// <summary>What the variables of a <see cref="TiedPart"/> stand for.</summary>
internal enum PartKind
{
    /// <summary>The weights of one fold for one target column.</summary>
    Lane,

    /// <summary>The weights that all rows together would give for one target column.</summary>
    Pooled,

    /// <summary>For each block, 1 if it is selected and 0 if not. These solve A·w = c for A = I and c = 1.</summary>
    Indicator,
}

/// <summary>
/// A set of variables that every subset fixes by solving A·w = c on the columns that it takes. Parts form a tree, in which a
/// part is tied to its hub alone.
/// </summary>
/// <param name="Kind">What the variables stand for.</param>
/// <param name="Hub">The index of its hub, which comes after it; or <see cref="NoHub"/>.</param>
/// <param name="Share">Its weight in the search for multipliers; 0 at the top, where there are none.</param>
internal sealed record TiedPart(PartKind Kind, int Hub, double Share)
{
    public const int NoHub = -1;

    /// <summary>The weight of its log-determinant in the barrier: its share and those of all parts below it.</summary>
    public double Weight { get; init; } = Share;

    /// <summary>Whether it has a quadratic loss G.</summary>
    public bool HasSquares { get; init; }

    /// <summary>The rows of V. A lane's are its held-out rows; the indicator's are the size limits and the budget.</summary>
    public int Rows { get; init; }

    /// <summary>The least α of a row.</summary>
    public double LeastSlope { get; init; }

    /// <summary>The greatest α of a row.</summary>
    public double GreatestSlope { get; init; }

    public bool IsTop => Hub == NoHub;
}

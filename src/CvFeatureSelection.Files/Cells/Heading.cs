namespace CvFeatureSelection.Files;

/// <summary>What a file says about a column apart from its cells.</summary>
/// <param name="Name">The column's name, which no other has.</param>
/// <param name="IsNamed">False if the file has no name here, so that the name is made up.</param>
/// <param name="IsNominal">Whether the file declares the cells to be categories, even if they look like numbers.</param>
internal sealed record Heading(string Name, bool IsNamed = true, bool IsNominal = false)
{
    /// <summary>Whether the file types all the cells as text, so that they stay text whatever they spell.</summary>
    public bool IsText { get; init; }

    /// <summary>Whether the column is an index, as pandas and R save one: it names the rows, and says nothing about them.</summary>
    public bool IsRowIndex { get; init; }
}

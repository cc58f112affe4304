namespace CvFeatureSelection.Files;

/// <summary>What a file says about a column apart from its cells.</summary>
/// <param name="Name">The column's name, which no other has.</param>
/// <param name="IsNamed">False if the file has no name here, so that the name is made up.</param>
/// <param name="IsNominal">Whether the file declares the cells to be categories, even if they look like numbers.</param>
internal sealed record Heading(string Name, bool IsNamed = true, bool IsNominal = false);

namespace CvFeatureSelection;

/// <summary>
/// The versions of a table's saved model. A reader ignores the fields that it does not know, so whatever changes a score needs a
/// version that older readers refuse. A file gets the least that its readings, terms and link need.
/// </summary>
internal static class ModelVersions
{
    /// <summary>Curves, categories and the Gaussian term.</summary>
    public const int First = 1;

    /// <summary>Grids, pairs, words, the log link, and readings that know limits or codes for missing.</summary>
    public const int AutoRecipe = 2;

    public const int Newest = AutoRecipe;
}

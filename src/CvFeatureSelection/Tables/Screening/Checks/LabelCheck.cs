namespace CvFeatureSelection;

/// <summary>Warns of rows without a label, and of classes whose spellings leave it open whether they are one.</summary>
internal static class LabelCheck
{
    public static IEnumerable<SelectionWarning> Run(ScreenedRows rows)
    {
        var label = rows.Label;
        if (label.CaseWarning is { } ofCase)
        {
            yield return ofCase;
        }

        if (rows.UnlabelledCount > 0)
        {
            string count = CellText.Count(rows.UnlabelledCount, "row");
            yield return new(WarningKind.MissingLabels, $"Left out for want of a label in '{label.Name}': {count}.");
        }

        if (SimilarCategoriesCheck.Find($"The label '{label.Name}' has the classes", label.Classes, positions: []) is { } similar)
        {
            yield return similar;
        }
    }
}

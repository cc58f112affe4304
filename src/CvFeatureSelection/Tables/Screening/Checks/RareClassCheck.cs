namespace CvFeatureSelection;

/// <summary>Warns of a class so rare that the model will seldom predict it.</summary>
internal static class RareClassCheck
{
    public static IEnumerable<SelectionWarning> Run(ScreenedRows rows)
    {
        var label = rows.Label;
        if (rows.HasBaseRateCut || !label.HasClasses || RareClass.Find(label.BaseRates(rows.Weights)) is not { } rare)
        {
            yield break;
        }

        string finding = Invariant($"Class '{label.Classes[rare.Class]}' has only {100 * rare.Share:G2}% of the rows, ")
            + "so it is seldom the likeliest. To predict it more often, move the cut: to the base rate with ";
        var message = new Wording(finding).Then(Cure.BaseRateCut);
        if (label.Task == TableTask.Binary)
        {
            message = message.Then(", or anywhere with ").Then(Cure.Cut);
        }

        yield return new(WarningKind.RareClass, message.Then("."));
    }
}

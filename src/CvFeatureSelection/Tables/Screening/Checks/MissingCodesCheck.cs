namespace CvFeatureSelection;

/// <summary>Names the numbers that seem to stand for missing values: the auto recipe reads them so, and the plain one does not.</summary>
internal static class MissingCodesCheck
{
    public static IEnumerable<SelectionWarning> Run(ScreenedRows rows)
    {
        var coded = rows.Quantities.Select(column => (Column: column, Codes: CodesOf(column)))
            .Where(found => found.Codes.Length > 0).ToList();
        if (coded.Count == 0)
        {
            yield break;
        }

        string named = TableChecks.Some([.. coded.Select(found => $"{Spell(found.Codes)} in '{found.Column.Name}'")]);
        var message = coded[0].Column.Candidate.IsReadRichly
            ? new Wording($"Taken for codes of a missing value, with an effect of their own: {named}. To read one as a number, use ")
                .Then(Cure.NumberTreatment).Then(".")
            : new Wording($"These look like codes of a missing value, but count as numbers: {named}. If they are, say so with ")
                .Then(Cure.MissingValues).Then(", or use ").Then(Cure.AutoRecipe).Then(".");
        yield return new(WarningKind.MissingCodes, message, TableChecks.Positions(coded.Select(found => found.Column)));
    }

    private static double[] CodesOf(QuantityColumn column) => column.Candidate.IsReadRichly ? column.FoundCodes : MissingCodes.Find(column);

    private static string Spell(double[] codes) => string.Join(" and ", codes.Select(FeatureColumn.Spell));
}

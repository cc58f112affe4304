namespace CvFeatureSelection;

/// <summary>Warns of dates that can be read with the day first or with the month first.</summary>
internal static class AmbiguousDatesCheck
{
    public static IEnumerable<SelectionWarning> Run(ScreenedRows rows)
    {
        foreach (var column in rows.Quantities)
        {
            if (column is { Reading: DateReading reading, Candidate.Treatment: null }
                && ReadingChoice.AmbiguousDate(column.Candidate.Column, reading) is { } date)
            {
                string first = reading.Order == DayOrder.DayFirst ? "day" : "month";
                string finding = $"The dates of '{column.Name}', such as '{date}', were read with the {first} first";
                var message = new Wording($"{finding}, but either order fits. If that is wrong, say so with ")
                    .Then(Cure.DateOrder).Then(".");
                yield return new(WarningKind.AmbiguousDates, message, TableChecks.Positions(column));
            }
        }
    }
}

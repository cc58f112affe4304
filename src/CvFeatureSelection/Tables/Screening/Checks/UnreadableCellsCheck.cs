namespace CvFeatureSelection;

/// <summary>Warns of words among numbers or dates, which count as missing.</summary>
internal static class UnreadableCellsCheck
{
    public static IEnumerable<SelectionWarning> Run(ScreenedRows rows)
    {
        foreach (var column in rows.Quantities)
        {
            // Words that the reading has learnt are strays here, though they will surprise no one in new rows.
            var cells = column.Candidate.Column;
            var strict = column.Reading.MissingWords.Length == 0 ? column.Cells : (column.Reading with { MissingWords = [] }).Read(cells);
            if (strict.StrangeRows.Count > 0)
            {
                yield return new(
                    WarningKind.UnreadableCells,
                    $"Column '{column.Name}' holds {column.Reading.Expected}, but also {CellText.QuoteSome(strict.StrangeTexts(cells))}, "
                    + Invariant($"first in row {rows.NumberOf(strict.StrangeRows[0])}. ")
                    + $"It counts as missing in {CellText.Count(strict.StrangeRows.Count, "row")}.",
                    TableChecks.Positions(column));
            }
        }
    }
}

namespace CvFeatureSelection;

/// <summary>Warns of wild cells, in the label and in the columns.</summary>
internal static class ExtremeValuesCheck
{
    public static IEnumerable<SelectionWarning> Run(ScreenedRows rows)
    {
        QuantityColumn[] columns = [.. rows.Quantities.Where(column => column.Wild is not null)];
        List<string> findings = [.. columns.Select(column => Describe(column, rows))];

        // The label is never clipped, so its wild cells do the most harm.
        var label = rows.Label;
        var range = RangedValues.Of(label.Values);
        if (!label.HasClasses && WildCells.Find(label.Values, range.Least, range.Greatest) is { } wild)
        {
            string cells = wild.Describe(label.Values[wild.FirstRow], rows.NumberOf(wild.FirstRow), WildCells.Spell);
            findings.Insert(0, $"The label '{label.Name}' {cells}");
        }

        if (findings.Count > 0)
        {
            yield return new(
                WarningKind.ExtremeValues,
                $"{TableChecks.Some(findings, ". ")}. If such cells are mistakes or stand for 'unknown', leave them empty.",
                TableChecks.Positions(columns));
        }
    }

    private static string Describe(QuantityColumn column, ScreenedRows rows)
    {
        var wild = column.Wild!;
        Func<double, string> spell = column.Reading is DateReading ? days => FeatureColumn.Spell(DateText.Date(days)) : WildCells.Spell;
        return $"Column '{column.Name}' {wild.Describe(column.Values.Span[wild.FirstRow], rows.NumberOf(wild.FirstRow), spell)}";
    }
}

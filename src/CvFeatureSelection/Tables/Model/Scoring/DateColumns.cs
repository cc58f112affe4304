namespace CvFeatureSelection;

/// <summary>
/// Says how the rows to be scored write dates such as 03/04/2024, where that differs from training or was not known then.
/// </summary>
public static class DateColumns
{
    /// <summary>A table in which the dates of these columns are read with the day first, and spelled as in ISO 8601.</summary>
    /// <param name="table">The rows.</param>
    /// <param name="columns">The columns. Their other cells stay as they are.</param>
    /// <exception cref="ArgumentException">A column is absent.</exception>
    public static FeatureTable WithDayFirstDates(this FeatureTable table, params IEnumerable<string> columns) =>
        Respell(table, columns, DayOrder.DayFirst);

    /// <summary>A table in which the dates of these columns are read with the month first, and spelled as in ISO 8601.</summary>
    /// <inheritdoc cref="WithDayFirstDates"/>
    public static FeatureTable WithMonthFirstDates(this FeatureTable table, params IEnumerable<string> columns) =>
        Respell(table, columns, DayOrder.MonthFirst);

    private static FeatureTable Respell(FeatureTable table, IEnumerable<string> columns, DayOrder order)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(columns);
        foreach (var column in columns.Select(name => table[name]).Where(column => column.Kind == FeatureColumnKind.Text).ToList())
        {
            table = table.WithColumn(FeatureColumn.WrapText(column.Name, column.Codes, column.Texts.Select(text => Respell(text, order))));
        }

        return table;
    }

    private static string Respell(string text, DayOrder order)
    {
        string tidy = CellText.Tidy(text);
        if (!DateText.EndsInYear(tidy) || DateText.Parse(tidy, order) is not { } days)
        {
            return text;
        }

        // A number of days holds a time only to a fraction of a microsecond.
        double milliseconds = Math.Round(days * TimeSpan.MillisecondsPerDay);
        return FeatureColumn.Spell(DateTime.UnixEpoch.AddTicks((long)milliseconds * TimeSpan.TicksPerMillisecond));
    }
}

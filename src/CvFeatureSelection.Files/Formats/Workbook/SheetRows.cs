using System.Globalization;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace CvFeatureSelection.Files;

/// <summary>A row of a sheet, up to its last value.</summary>
/// <param name="Number">The row's number, from 1, as Excel shows it.</param>
/// <param name="Values">Each a double, a string, a <see cref="Spelled"/> value or null.</param>
internal sealed record SheetRow(int Number, object?[] Values)
{
    public Record ToRecord(int width)
    {
        string Spell(int j) => CellText.Tidy(Convert.ToString(Values.ElementAtOrDefault(j), CultureInfo.InvariantCulture) ?? "");
        return new(Number, [.. Enumerable.Range(0, width).Select(Spell)]);
    }
}

/// <summary>A date, a time or a Boolean as <see cref="TypedText"/> spells it, which is not a text cell that reads the same.</summary>
internal sealed record Spelled(string Text)
{
    public override string ToString() => Text;
}

/// <summary>
/// The rows of the sheet that a reader stands on, as Excel shows them: a cell that is merged downwards is in each of its rows.
/// </summary>
internal sealed partial class SheetRows
{
    // Empty cells that are only formatted cost time but no memory, so there may be more of them than the limit on cells.
    private const long MostVisitedCells = 4L * FileLimits.Cells;

    private const int RowsCheckedForPercent = 1000;

    private static readonly DateTime DayZeroOf1904 = new(1904, 1, 1);

    private readonly IExcelDataReader sheet;
    private readonly SheetXml? xml;
    private readonly Reading reading;
    private readonly ILookup<int, CellRange> mergesByFirstRow;
    private readonly object?[] values;
    private readonly int[] mergedThrough;
    private readonly bool[] showsPercent;
    private readonly List<string> errorPlaces = [];
    private int index = -1;
    private long characters;

    public SheetRows(IExcelDataReader sheet, SheetXml? xml, Reading reading)
    {
        this.sheet = sheet;
        this.xml = xml;
        this.reading = reading;
        FileLimits.CheckShape(reading.Name, 1, sheet.FieldCount);
        if ((long)sheet.RowCount * sheet.FieldCount > MostVisitedCells)
        {
            FileLimits.CheckShape(reading.Name, sheet.RowCount, sheet.FieldCount);
        }

        values = new object?[sheet.FieldCount];
        showsPercent = new bool[sheet.FieldCount];
        mergedThrough = new int[sheet.FieldCount];
        Array.Fill(mergedThrough, -1);
        mergesByFirstRow = (sheet.MergeCells ?? []).Where(IsDownwards).ToLookup(range => range.FromRow);

        bool IsDownwards(CellRange range) => range.FromColumn == range.ToColumn && (uint)range.FromColumn < (uint)values.Length;
    }

    /// <summary>The next row that is not blank, or null.</summary>
    public SheetRow? Read()
    {
        while (reading.Decode(WorkbookFile.Format, ReadValues))
        {
            reading.Cancellation.ThrowIfCancellationRequested();

            // Cells share their texts, so a small workbook can stand for a huge table.
            FileLimits.CheckUnpackedBytes(reading.Name, characters);
            int length = Array.FindLastIndex(values, value => value is string text ? CellText.Tidy(text) != "" : value is not null) + 1;
            if (length > 0)
            {
                return new(index + 1, values[..length]);
            }
        }

        return null;
    }

    public void NoteErrors()
    {
        if (errorPlaces.Count > 0)
        {
            reading.Note($"{reading.Name} has errors of formulas, which count as missing: {Phrases.Some(errorPlaces)}.");
        }
    }

    /// <summary>Whether some of the column's first numbers are formatted as per cent.</summary>
    public bool ShowsPercent(int column) => showsPercent[column];

    private static Spelled Spell(DateTime moment, bool isTimeAlone) =>
        new(isTimeAlone ? TypedText.Of(TimeOnly.FromDateTime(moment)) : TypedText.Of(moment));

    /// <summary>Reads ISO 8601 to the millisecond, as Excel keeps time. With an offset it is taken in UTC, and else as it stands.</summary>
    private static object ReadIsoDate(string text)
    {
        const DateTimeStyles Styles =
            DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal | DateTimeStyles.NoCurrentDateDefault;
        if (!DateTime.TryParse(text, CultureInfo.InvariantCulture, Styles, out var exact))
        {
            return text;
        }

        long ticks = Math.Min(exact.Ticks + TimeSpan.TicksPerMillisecond / 2, DateTime.MaxValue.Ticks);
        var moment = new DateTime(ticks - ticks % TimeSpan.TicksPerMillisecond);
        return Spell(moment, isTimeAlone: moment.Year == 1 || IsDayZero(moment));
    }

    /// <summary>Excel counts days from the end of 1899, and a time alone is a part of the day before the first.</summary>
    private static bool IsDayZero(DateTime moment) => moment is { Year: 1899, Month: 12, Day: >= 30 };

    [GeneratedRegex("""("[^"]*"|\[[^\]]*\]|\\.)""")]
    private static partial Regex FormatLiteral();

    private object? ReadValue(int column) => sheet.GetValue(column) switch
    {
        var value and (null or double or string) => value,
        bool truth => new Spelled(TypedText.Of(truth)),
        DateTime moment => Spell(moment, IsDayZero(moment) || (moment.Date == DayZeroOf1904 && !FormatHas(column, "dDyY"))),
        DateTimeOffset guessed => xml?.CellAt(index, column) switch
        {
            { Type: "d" } cell => ReadIsoDate(cell.Value),
            { } cell => cell.Value,
            null => Spell(guessed.DateTime, isTimeAlone: !FormatHas(column, "dDyY")),
        },
        TimeSpan duration => duration.TotalDays,
        int number => (double)number,
        var other => Convert.ToString(other, CultureInfo.InvariantCulture),
    };

    private bool FormatHas(int column, string letters) =>
        sheet.GetNumberFormatString(column, CultureInfo.InvariantCulture) is { } format && format.AsSpan().ContainsAny(letters)
        && FormatLiteral().Replace(format, "").AsSpan().ContainsAny(letters);

    private bool ReadValues()
    {
        if (!sheet.Read())
        {
            return false;
        }

        index++;
        bool hasError = false;
        for (int j = 0; j < values.Length; j++)
        {
            if (index > mergedThrough[j])
            {
                values[j] = ReadValue(j);
                showsPercent[j] = showsPercent[j] || (index < RowsCheckedForPercent && values[j] is double && FormatHas(j, "%"));
                hasError |= values[j] is null && sheet.GetCellError(j) is not (null or CellError.NA);
            }

            characters += (values[j] as string)?.Length ?? 0;
        }

        foreach (var merge in mergesByFirstRow[index])
        {
            mergedThrough[merge.FromColumn] = merge.ToRow;
        }

        if (hasError)
        {
            errorPlaces.Add(reading.Place(index + 1));
        }

        return true;
    }
}

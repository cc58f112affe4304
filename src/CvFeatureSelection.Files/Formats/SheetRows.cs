using System.Globalization;
using ExcelDataReader;

namespace CvFeatureSelection.Files;

/// <summary>A row of a sheet, up to its last value.</summary>
/// <param name="Number">The row's number, from 1, as Excel shows it.</param>
/// <param name="Values">Each a double, a string or null.</param>
internal sealed record SheetRow(int Number, object?[] Values)
{
    public Record ToRecord(int width)
    {
        string Spell(int j) => CellText.Tidy(Convert.ToString(Values.ElementAtOrDefault(j), CultureInfo.InvariantCulture) ?? "");
        return new(Number, [.. Enumerable.Range(0, width).Select(Spell)]);
    }
}

/// <summary>
/// The rows of the sheet that a reader stands on, as Excel shows them: a cell that is merged downwards is in each of its rows.
/// </summary>
internal sealed class SheetRows
{
    // Empty cells that are only formatted cost time but no memory, so there may be more of them than the limit on cells.
    private const long MostVisitedCells = 4L * FileLimits.Cells;

    // Excel counts days from the start of 1900, so anything earlier is a time of day alone.
    private const int FirstYear = 1900;

    private readonly IExcelDataReader sheet;
    private readonly Reading reading;
    private readonly ILookup<int, CellRange> mergesByFirstRow;
    private readonly object?[] values;
    private readonly int[] mergedThrough;
    private readonly List<string> errorPlaces = [];
    private int index = -1;
    private long characters;

    public SheetRows(IExcelDataReader sheet, Reading reading)
    {
        this.sheet = sheet;
        this.reading = reading;
        FileLimits.CheckShape(reading.Name, 1, sheet.FieldCount);
        if ((long)sheet.RowCount * sheet.FieldCount > MostVisitedCells)
        {
            FileLimits.CheckShape(reading.Name, sheet.RowCount, sheet.FieldCount);
        }

        values = new object?[sheet.FieldCount];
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
            int length = Array.FindLastIndex(values, value => value is double || (value is string text && CellText.Tidy(text) != "")) + 1;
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

    private static object? Simplify(object? value) => value switch
    {
        null or double or string => value,
        bool truth => TypedText.Of(truth),
        DateTime { Year: < FirstYear } time => time.ToString("HH:mm:ss", CultureInfo.InvariantCulture),
        DateTime date => TypedText.Of(date),
        TimeSpan duration => duration.TotalDays,
        int number => (double)number,
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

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
                values[j] = Simplify(sheet.GetValue(j));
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

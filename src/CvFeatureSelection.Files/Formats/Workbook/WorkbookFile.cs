using System.Text;
using ExcelDataReader;

namespace CvFeatureSelection.Files;

/// <summary>Reads one sheet of an Excel workbook: .xlsx, .xlsm, .xlsb or .xls.</summary>
internal static class WorkbookFile
{
    public const string Format = "an Excel workbook";

    private const string CalculationCure = "Open the workbook in a spreadsheet program, and save it.";

    // Fewer formulas may all come to 0 by themselves.
    private const int FewestZeros = 3;

    public static CellTable Read(ByteSource source, Reading reading)
    {
        // ExcelDataReader asks for Windows' code pages by number, even where it needs none.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var stream = source.OpenSeekable();
        using var workbook = reading.Decode(Format, () => ExcelReaderFactory.CreateReader(stream));
        reading = reading with { Unit = "row" };
        string name = SheetChoice.MoveTo(workbook, reading);
        using var xml = reading.Decode(Format, () => SheetXml.Open(source, name));
        var rows = new SheetRows(workbook, xml, reading);
        string? uncalculated = reading.Decode(Format, () => DescribeUncalculated(xml, reading));
        return uncalculated is null ? ReadSheet(rows, reading) : ReadUncalculated(rows, uncalculated, reading);
    }

    /// <summary>Programs that write formulas without calculating them save no value, or 0 for all. Null if there are none such.</summary>
    private static string? DescribeUncalculated(SheetXml? xml, Reading reading)
    {
        int formulas = 0;
        int zeros = 0;
        int empty = 0;
        int firstEmptyRow = 0;
        foreach (var cell in xml?.Formulas() ?? [])
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            formulas++;
            zeros += cell.Value == "0" && cell.Type is null or "n" ? 1 : 0;
            if (cell.Value == "" && cell.Type != "str")
            {
                firstEmptyRow = empty == 0 ? cell.Row + 1 : firstEmptyRow;
                empty++;
            }
        }

        if (formulas >= FewestZeros && zeros == formulas)
        {
            reading.Note(Invariant($"All {formulas} formulas of {reading.Name} have the saved value 0, so they may never have been ")
                + $"calculated. {CalculationCure}");
        }

        return empty == 0 ? null : $"has formulas that were never calculated, and so no value in {Phrases.Count(empty, "cell")} "
            + $"from {reading.Place(firstEmptyRow)} on. {CalculationCure}";
    }

    /// <summary>The formulas count as missing, unless that leaves no table or empties a column that the caller needs.</summary>
    private static CellTable ReadUncalculated(SheetRows rows, string fault, Reading reading)
    {
        CellTable table;
        try
        {
            table = ReadSheet(rows, reading);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"{error.Message} It {fault}", error);
        }

        var known = new KnownNames(reading);
        if (table.Columns.FirstOrDefault(column => known.Contains(column.Name) && column.IsBlank) is { } needed)
        {
            throw reading.Error($"has no values in column {Phrases.Quote(needed.Name)}. It {fault}");
        }

        reading.Note($"{reading.Name} {fault}");
        return table;
    }

    private static CellTable ReadSheet(SheetRows sheet, Reading reading)
    {
        var sample = new List<SheetRow>();
        int sampledCells = 0;
        while (!Record.IsEnough(sample.Count, sampledCells) && sheet.Read() is { } row)
        {
            if (row.Number >= (reading.Options.HeaderLine ?? 0))
            {
                sample.Add(row);
                sampledCells += row.Values.Length;
            }
        }

        // Formatting can stretch a sheet far beyond its table.
        int width = sample.Select(row => row.Values.Length).DefaultIfEmpty().Max();
        var header = HeaderSearch.Find(sample.ConvertAll(row => row.ToRecord(width)), reading);
        sample.RemoveAll(row => row.Number < header.FirstRowLine);
        var cells = new SheetCells(header, sample, sheet.ShowsPercent, reading);
        sample.ForEach(cells.Store);
        while (sheet.Read() is { } row)
        {
            if (row.Number >= header.FirstRowLine)
            {
                cells.Store(row);
            }
        }

        var table = cells.Finish();
        sheet.NoteErrors();
        return table;
    }
}

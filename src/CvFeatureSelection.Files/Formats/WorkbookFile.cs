using System.Text;
using ExcelDataReader;

namespace CvFeatureSelection.Files;

/// <summary>Reads one sheet of an Excel workbook: .xlsx, .xlsm, .xlsb or .xls.</summary>
internal static class WorkbookFile
{
    public const string Format = "an Excel workbook";

    public static CellTable Read(ByteSource source, Reading reading)
    {
        // ExcelDataReader asks for Windows' code pages by number, even where it needs none.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var stream = source.OpenSeekable();
        using var workbook = reading.Decode(Format, () => ExcelReaderFactory.CreateReader(stream));
        reading = reading with { Unit = "row" };
        var sheets = reading.Decode(Format, () => ListSheets(workbook));
        var chosen = Choose(sheets, reading);
        reading.Decode(Format, () => MoveTo(workbook, sheets.IndexOf(chosen)));
        return ReadSheet(new SheetRows(workbook, reading), reading);
    }

    private static List<Sheet> ListSheets(IExcelDataReader workbook)
    {
        var sheets = new List<Sheet>();
        for (bool hasSheet = workbook.ResultsCount > 0; hasSheet; hasSheet = workbook.NextResult())
        {
            bool isVisible = workbook.VisibleState is not ("hidden" or "veryhidden");
            sheets.Add(new(workbook.Name ?? "", isVisible, workbook.RowCount, workbook.FieldCount));
        }

        return sheets;
    }

    private static bool MoveTo(IExcelDataReader workbook, int sheet)
    {
        workbook.Reset();
        return Enumerable.Range(0, sheet).All(_ => workbook.NextResult());
    }

    private static Sheet Choose(List<Sheet> sheets, Reading reading)
    {
        if (reading.Options.Sheet is { } name)
        {
            return sheets.Find(sheet => Spelling.Fold(CellText.Tidy(sheet.Name)) == Spelling.Fold(CellText.Tidy(name)))
                ?? throw reading.Error(
                    $"has no sheet {Phrases.Quote(name)}. Its sheets are {Phrases.List(sheets.Select(sheet => sheet.Name))}.");
        }

        // A cover sheet has a few lines of text in one column.
        var filled = sheets.FindAll(sheet => sheet is { IsVisible: true, RowCount: > 0, ColumnCount: > 0 });
        var chosen = filled.Find(sheet => sheet is { RowCount: > 1, ColumnCount: > 1 }) ?? filled.FirstOrDefault()
            ?? throw reading.Error("is empty.");
        if (filled.Count > 1)
        {
            string others = Phrases.List(filled.Where(sheet => sheet != chosen).Select(sheet => sheet.Name));
            reading.Note(
                $"Read the sheet {Phrases.Quote(chosen.Name)} of {reading.Name}. For {others}, pass {reading.Options.Names.Sheet}.");
        }

        return chosen;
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
        var numbers = reading.Options.DecimalMark is { } mark ? new NumberFormat(mark, GroupsThousands: true) : NumberFormat.Point;
        var rows = new RowBuffer(header.Headings.Length, numbers.Mark);
        int? nextNumber = null;
        foreach (var row in sample.Where(row => row.Number >= header.FirstRowLine))
        {
            Add(row);
        }

        while (sheet.Read() is { } row)
        {
            Add(row);
        }

        // An empty row of a sheet is known only by the rows around it.
        void Add(SheetRow row)
        {
            for (int number = nextNumber ?? row.Number; reading.Options.KeepsEmptyRows && number < row.Number; number++)
            {
                Store(new(number, []), rows, header, reading);
            }

            Store(row, rows, header, reading);
            nextNumber = row.Number + 1;
        }

        if (rows.RowCount == 0)
        {
            throw reading.Error($"has no rows below its header on {reading.Place(header.Line)}.");
        }

        sheet.NoteErrors();
        return new(reading, header.Headings, rows.Finish(), numbers) { IsTyped = true, HasHeader = header.HasNames };
    }

    private static void Store(SheetRow row, RowBuffer rows, Header header, Reading reading)
    {
        FileLimits.CheckShape(reading.Name, rows.RowCount + 1, header.Headings.Length);
        if (row.Values.Length > header.Headings.Length)
        {
            throw reading.Error(
                row.Number,
                Invariant($"has a value in column {row.Values.Length}, to the right of the table. Name that column, or clear it."));
        }

        var cells = rows.AddRow(row.Number);
        for (int j = 0; j < row.Values.Length; j++)
        {
            cells[j] = row.Values[j] is double number ? rows.Packer.PackNumber(number) : rows.Packer.Pack((string?)row.Values[j]);
        }
    }

    private sealed record Sheet(string Name, bool IsVisible, int RowCount, int ColumnCount);
}

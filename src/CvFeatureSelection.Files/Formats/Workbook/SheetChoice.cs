using System.Globalization;
using ExcelDataReader;

namespace CvFeatureSelection.Files;

/// <summary>Picks the sheet to read: the one that is named, or else the first visible table, past covers and lists of variables.</summary>
internal static class SheetChoice
{
    private const int GlancedRows = 50, MostVisitedRows = 2000;

    // A cover may have numbers, such as those of a table of contents, but is far shorter than the table.
    private const int LongestCover = 10, LeastTimesLonger = 10;

    /// <summary>Moves the reader to the sheet, and gives its name.</summary>
    public static string MoveTo(IExcelDataReader workbook, Reading reading)
    {
        var sheets = reading.Decode(WorkbookFile.Format, () => List(workbook, reading));
        var chosen = reading.Options.Sheet is { } name ? Find(sheets, name, reading) : Choose(sheets, reading);
        reading.Decode(WorkbookFile.Format, () =>
        {
            workbook.Reset();
            for (int skipped = sheets.IndexOf(chosen); skipped > 0; skipped--)
            {
                workbook.NextResult();
            }
        });
        return chosen.Name;
    }

    private static List<Sheet> List(IExcelDataReader workbook, Reading reading)
    {
        bool hasChoice = workbook.ResultsCount > 1 && reading.Options.Sheet is null;
        var sheets = new List<Sheet>();
        for (bool hasSheet = workbook.ResultsCount > 0; hasSheet; hasSheet = workbook.NextResult())
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            bool isVisible = workbook.VisibleState is not ("hidden" or "veryhidden");
            var sheet = new Sheet(workbook.Name ?? "", isVisible, workbook.RowCount, workbook.FieldCount);
            sheets.Add(hasChoice && isVisible ? Glance(sheet, workbook, new(reading)) : sheet);
        }

        return sheets;
    }

    private static Sheet Glance(Sheet sheet, IExcelDataReader cells, KnownNames known)
    {
        // Only the start of a cell is looked at, since a long text may be shared by them all.
        const int LongestCell = 256;
        string Spell(int j) => cells.GetValue(j) switch
        {
            string text => CellText.Tidy(text[..Math.Min(text.Length, LongestCell)]),
            DateTime or DateTimeOffset or TimeSpan => "0",
            var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
        };

        var rows = new List<string[]>();
        for (int visited = 0; rows.Count < GlancedRows && visited < MostVisitedRows && cells.Read(); visited++)
        {
            string[] row = [.. Enumerable.Range(0, sheet.ColumnCount).Select(Spell)];
            if (Array.Exists(row, cell => cell != ""))
            {
                rows.Add(row);
            }
        }

        // A list of variables has the known names too, but with other names below them.
        bool HasValuesBelow(int header)
        {
            int column = Array.FindIndex(rows[header], known.Contains);
            string[] below = [.. rows.Skip(header + 1).Select(row => row[column]).Where(cell => cell != "")];
            return below.Any(NumberFormat.LooksNumeric) || below.Distinct().Count() < below.Length;
        }

        bool IsNumeric(int column) => 2 * rows.Count(row => NumberFormat.LooksNumeric(row[column])) >= rows.Count;
        return sheet with
        {
            RowCount = rows.Count is > 0 and < GlancedRows ? rows.Count : sheet.RowCount,
            HasNumbers = Enumerable.Range(0, sheet.ColumnCount).Any(IsNumeric),
            HasKnownNames = Enumerable.Range(0, rows.Count).Any(row => known.AreIn(rows[row]) && HasValuesBelow(row)),
        };
    }

    private static Sheet Find(List<Sheet> sheets, string name, Reading reading) =>
        sheets.Find(sheet => Spelling.Fold(CellText.Tidy(sheet.Name)) == Spelling.Fold(CellText.Tidy(name)))
        ?? throw reading.Error($"has no sheet {Phrases.Quote(name)}. Its sheets are {Phrases.List(sheets.Select(sheet => sheet.Name))}.");

    private static Sheet Choose(List<Sheet> sheets, Reading reading)
    {
        var filled = sheets.FindAll(sheet => sheet is { IsVisible: true, RowCount: > 0, ColumnCount: > 0 });
        var tables = filled.FindAll(sheet => sheet is { RowCount: > 1, ColumnCount: > 1 });
        var chosen = tables.Find(sheet => sheet.HasKnownNames)
            ?? tables.Find(sheet => !tables.Exists(other => IsAbout(sheet, other)))
            ?? filled.FirstOrDefault()
            ?? sheets.Find(sheet => sheet.IsVisible)
            ?? throw reading.Error("is empty.");
        if (filled.Count > 1)
        {
            string others = Phrases.List(filled.Where(sheet => sheet != chosen).Select(sheet => sheet.Name));
            reading.Note(
                $"Read the sheet {Phrases.Quote(chosen.Name)} of {reading.Name}. For {others}, pass {reading.Options.Names.Sheet}.");
        }

        return chosen;
    }

    /// <summary>Whether a sheet looks like the cover of another, or like a list of its variables.</summary>
    private static bool IsAbout(Sheet sheet, Sheet table) => table.CellCount > sheet.CellCount && (sheet.HasNumbers
        ? sheet.RowCount <= LongestCover && table.RowCount >= LeastTimesLonger * sheet.RowCount
        : sheet.RowCount <= GlancedRows + table.ColumnCount);

    private sealed record Sheet(string Name, bool IsVisible, int RowCount, int ColumnCount)
    {
        public long CellCount => (long)RowCount * ColumnCount;

        /// <summary>Whether some column is mostly numbers or dates.</summary>
        public bool HasNumbers { get; init; }

        public bool HasKnownNames { get; init; }
    }
}

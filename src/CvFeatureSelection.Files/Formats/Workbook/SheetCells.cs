using System.Globalization;

namespace CvFeatureSelection.Files;

/// <summary>Stores a sheet's rows of data, and finds which columns hold only text.</summary>
internal sealed class SheetCells
{
    private readonly Reading reading;
    private readonly Header header;
    private readonly NumberFormat numbers;
    private readonly RowBuffer rows;
    private readonly bool[] hasTexts;
    private readonly bool[] hasOthers;
    private readonly decimal?[] percentUnits;
    private readonly HashSet<int> withTypedPercents = [];
    private int? nextNumber;

    /// <param name="header">The columns.</param>
    /// <param name="sample">The first rows of data.</param>
    /// <param name="showsPercent">Whether a column's numbers are formatted as per cent.</param>
    /// <param name="reading">The file.</param>
    public SheetCells(Header header, List<SheetRow> sample, Func<int, bool> showsPercent, Reading reading)
    {
        this.header = header;
        this.reading = reading;
        int width = header.Headings.Length;
        numbers = reading.Options.DecimalMark is { } mark ? new NumberFormat(mark, GroupsThousands: true) : NumberFormat.Point;
        rows = new(width, numbers.Mark);
        hasTexts = new bool[width];
        hasOthers = new bool[width];
        percentUnits = [.. Enumerable.Range(0, width).Select(j => UnitOfPercent(sample, j, showsPercent(j)))];
    }

    public void Store(SheetRow row)
    {
        // An empty row of a sheet is known only by the rows around it.
        for (int number = nextNumber ?? row.Number; reading.Options.KeepsEmptyRows && number < row.Number; number++)
        {
            AddRow(number);
        }

        nextNumber = row.Number + 1;
        if (row.Values.Length > header.Headings.Length)
        {
            throw reading.Error(
                row.Number,
                Invariant($"has a value in column {row.Values.Length}, to the right of the table. Name that column, or clear it."));
        }

        var cells = AddRow(row.Number);
        for (int j = 0; j < row.Values.Length; j++)
        {
            object? value = row.Values[j] is string text && text.EndsWith('%') ? ReadPercent(text, j, row.Number) : row.Values[j];
            cells[j] = value is double number ? rows.Packer.PackNumber(number) : rows.Packer.Pack(value?.ToString());
            hasTexts[j] |= value is string word && !CellText.IsPlainlyMissing(word);
            hasOthers[j] |= value is not (null or string);
        }
    }

    public CellTable Finish()
    {
        if (rows.RowCount == 0)
        {
            throw reading.Error($"has no rows below its header on {reading.Place(header.Line)}.");
        }

        // A decimal mark can only be meant for numbers that are stored as text.
        bool keepsText = reading.Options.DecimalMark is null;
        var headings = header.Headings.Select((heading, j) => heading with { IsText = keepsText && hasTexts[j] && !hasOthers[j] });
        return new(reading, [.. headings], rows.Finish(), numbers) { IsTyped = true, HasHeader = header.HasNames };
    }

    /// <summary>What 1% is among a column's numbers, or null if it has none.</summary>
    private static decimal? UnitOfPercent(List<SheetRow> sample, int column, bool showsPercent)
    {
        double[] values = [.. sample.Select(row => row.Values.ElementAtOrDefault(column)).OfType<double>()];
        bool areShares = showsPercent || Array.TrueForAll(values, value => Math.Abs(value) <= 1);
        return values.Length == 0 ? null : areShares ? 0.01m : 1;
    }

    private Span<Cell> AddRow(int number)
    {
        FileLimits.CheckShape(reading.Name, rows.RowCount + 1, header.Headings.Length);
        return rows.AddRow(number);
    }

    /// <summary>A text such as 26% among numbers is one of them.</summary>
    private object ReadPercent(string text, int column, int line)
    {
        const double Largest = 1e15;
        string tidy = CellText.Tidy(text);
        bool decimalComma = numbers.Mark == ',';
        if (percentUnits[column] is not { } unit
            || (NumberText.Parse(tidy, decimalComma) ?? NumberText.Parse(tidy, !decimalComma)) is not { Unit: "%" } percent
            || Math.Abs(percent.Value) > Largest)
        {
            return text;
        }

        // Decimal arithmetic makes 26% the very double that 0.26 is.
        string spelled = ((decimal)percent.Value * unit).ToString(CultureInfo.InvariantCulture);
        if (withTypedPercents.Add(column))
        {
            reading.Note($"{reading.Name}, {reading.Place(line)}, column {Phrases.Quote(header.Headings[column].Name)}: "
                + $"the text {Phrases.Quote(tidy)} is read as {spelled}, like the column's numbers.");
        }

        return double.Parse(spelled, CultureInfo.InvariantCulture);
    }
}

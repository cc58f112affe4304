namespace CvFeatureSelection.Tool;

/// <summary>Writes some columns of a file, with every row, and each cell as the file has it.</summary>
internal static class CutDownTable
{
    public static void CheckName(string? path, string flag)
    {
        if (Path.GetExtension(path)?.ToUpperInvariant() is ".XLSX" or ".XLS" or ".PARQUET" or ".ARFF" or ".GZ" or ".ZIP"
            or ".FEATHER" or ".ARROW" or ".JSONL" or ".NPY")
        {
            throw new InputException($"{flag} writes plain text, so name a .csv or .tsv file, not {path}.");
        }
    }

    public static void Write(TextWriter output, string path, CellTable table, IEnumerable<CellColumn> wanted)
    {
        // Numbers keep their decimal commas, which call for semicolons between them.
        char usual = table.Numbers.Mark == ',' ? ';' : ',';
        char delimiter = Path.GetExtension(path).Equals(".tsv", StringComparison.OrdinalIgnoreCase) ? '\t' : usual;
        CellColumn[] columns = [.. table.Columns.Intersect(wanted)];
        Csv.WriteRecord(output, Array.ConvertAll(columns, column => column.Name), delimiter);
        bool[] holdsNumbers = Array.ConvertAll(columns, column => HoldsNumbers(column, table));
        string[] cells = new string[columns.Length];
        for (int row = 0; row < table.RowCount; row++)
        {
            for (int j = 0; j < columns.Length; j++)
            {
                string cell = columns[j].Verbatim(row).Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
                cells[j] = holdsNumbers[j] ? Disambiguate(cell, table.Numbers.Mark, delimiter) : cell;
            }

            Csv.WriteRecord(output, cells, delimiter);
        }
    }

    private static bool HoldsNumbers(CellColumn column, CellTable table)
    {
        var grouping = table.Numbers with { GroupsThousands = true };
        return !column.IsText && !column.Has(text => !CellText.IsPlainlyMissing(text) && double.IsNaN(grouping.ValueOf(text)));
    }

    /// <summary>A number such as 1,234 may have owed its meaning to a column that is not written, or to a flag.</summary>
    private static string Disambiguate(string number, char mark, char delimiter)
    {
        string tidy = CellText.Tidy(number);
        if (!NumberFormat.IsLoneGroup(tidy))
        {
            return number;
        }

        // Between tabs a comma is not taken for the decimal mark unless a cell shows it, as a fourth decimal does.
        return !tidy.Contains(mark) ? string.Concat(tidy.Split('.', ',')) : (mark, delimiter) == (',', '\t') ? $"{tidy}0" : number;
    }
}

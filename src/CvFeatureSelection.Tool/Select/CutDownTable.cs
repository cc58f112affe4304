namespace CvFeatureSelection.Tool;

/// <summary>Writes some columns of a file, with every row, and each cell as the file has it.</summary>
internal static class CutDownTable
{
    public static void CheckName(string? path, string flag)
    {
        if (Path.GetExtension(path)?.ToUpperInvariant() is ".XLSX" or ".XLS" or ".PARQUET" or ".ARFF" or ".GZ" or ".ZIP")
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
        for (int row = 0; row < table.RowCount; row++)
        {
            Csv.WriteRecord(output, Array.ConvertAll(columns, column => column.Verbatim(row)), delimiter);
        }
    }
}

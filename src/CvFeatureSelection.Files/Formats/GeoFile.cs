namespace CvFeatureSelection.Files;

/// <summary>
/// Reads a series matrix of NCBI's Gene Expression Omnibus, which has a sample in each column. The samples' characteristics, such as
/// <c>status: tumour</c>, stand above the table, and become columns before those of the probes.
/// </summary>
internal sealed class GeoFile(TextSource text, Reading reading)
{
    private const char Tab = '\t';

    private readonly OrderedDictionary<string, Dictionary<int, string>> characteristics = [];

    public static bool Matches(string[] firstLines) =>
        firstLines is [var first, ..] && first.StartsWith("!Series_", StringComparison.Ordinal);

    public CellTable Read()
    {
        RowBuffer? rows = null;
        int width = 0;
        bool isInTable = false;
        foreach (var (line, content) in text.Lines().Where(line => line.Text.Trim() != ""))
        {
            if (content.StartsWith("!series_matrix_table_end", StringComparison.Ordinal) && rows is not null)
            {
                return Finish(rows, width);
            }

            if (!isInTable)
            {
                isInTable = content.StartsWith("!series_matrix_table_begin", StringComparison.Ordinal);
                if (content.StartsWith("!Sample_characteristics", StringComparison.Ordinal))
                {
                    AddCharacteristics(Split(content));
                }
            }
            else if (rows is null)
            {
                string[] samples = Split(content);
                width = samples.Length;
                rows = Begin(samples, line);
            }
            else
            {
                Add(rows, Split(content), width, line);
            }
        }

        throw reading.Error("is a GEO series matrix that is cut short: its table does not end with !series_matrix_table_end.");
    }

    private static string[] Split(string line) => Array.ConvertAll(line.Split(Tab), cell => cell.Trim().Trim('"'));

    /// <summary>The samples need not list the same keys, nor in the same order.</summary>
    private void AddCharacteristics(string[] cells)
    {
        string bareKey = Invariant($"characteristic {characteristics.Count + 1}");
        foreach (var (sample, cell) in cells.Index().Skip(1).Where(entry => entry.Item != ""))
        {
            var (key, value) = cell.Split(':', 2) is [var named, var rest] ? (named.Trim(), rest.Trim()) : (bareKey, cell);
            characteristics.TryAdd(key, []);
            FileLimits.CheckShape(reading.Name, cells.Length, characteristics.Count);
            characteristics[key][sample] = characteristics[key].TryGetValue(sample, out string? earlier) ? $"{earlier}; {value}" : value;
        }
    }

    private RowBuffer Begin(string[] samples, int line)
    {
        FileLimits.CheckShape(reading.Name, 1, samples.Length);
        var rows = new RowBuffer(samples.Length, NumberFormat.Point.Mark);
        Add(rows, ["sample", .. samples[1..]], samples.Length, line);
        foreach (var (key, values) in characteristics)
        {
            Add(rows, [key, .. Enumerable.Range(1, samples.Length - 1).Select(j => values.GetValueOrDefault(j, ""))], samples.Length, line);
        }

        return rows;
    }

    private void Add(RowBuffer rows, string[] cells, int width, int line)
    {
        if (cells.Length != width)
        {
            throw reading.Error(line, Invariant($"has {Phrases.Count(cells.Length, "cell")}, but the table's first line has {width}."));
        }

        // The rows will be columns.
        FileLimits.CheckShape(reading.Name, width, rows.RowCount + 1);
        var row = rows.AddRow(line);
        for (int j = 0; j < width; j++)
        {
            row[j] = rows.Packer.Pack(cells[j]);
        }
    }

    private CellTable Finish(RowBuffer rows, int width)
    {
        if (rows.RowCount == 1 + characteristics.Count)
        {
            throw reading.Error("is a GEO series matrix without values, as those of sequencing are. Read the series' supplementary file.");
        }

        Heading[] headings = [.. Enumerable.Range(0, width).Select(j => new Heading(Header.NameOfPlace(j)))];
        var table = new CellTable(reading, headings, rows.Finish(), NumberFormat.Point) { HasHeader = false };
        if (reading.Options.Transpose is not null)
        {
            return table;
        }

        string described = characteristics.Count == 0 ? "" : $" Their characteristics are {Phrases.List(characteristics.Keys)}.";
        reading.Note($"{reading.Name} is a GEO series matrix, so each of its samples becomes a row.{described}");
        return Transposition.Of(table);
    }
}

namespace CvFeatureSelection.Files;

/// <summary>Turns a table that has a sample in each column, and the names in its first, into one with a sample in each row.</summary>
internal static class Transposition
{
    // Fewer cells may repeat by chance.
    private const int FewestSamples = 6;
    private const int LeastSamplesPerAnnotation = 4;

    public static CellTable IfNeeded(CellTable table)
    {
        var reading = table.Reading;
        if (reading.Options.Transpose is { } given)
        {
            return given ? Of(table) : table;
        }

        var known = new KnownNames(reading);
        if (known.IsEmpty || table.IsSparse || table.Columns.Any(column => known.Contains(column.Name))
            || NamesFirst(table).FirstOrDefault() is not { } first)
        {
            return table;
        }

        var (texts, codes) = first.Encode(table.AllRows());
        if (table.Columns.Count < 2 || !known.AreOnceIn(codes.Select(code => texts[code])))
        {
            return table;
        }

        reading.Note($"{table.Name} has {Phrases.Quote(texts.First(known.Contains))} in its first column, so it is transposed: each "
            + $"further column is read as a row. If that is wrong, pass {reading.Options.Names.NoTranspose}.");
        return Of(table);
    }

    /// <summary>Whether the first records of a text file or a sheet show that it is transposed.</summary>
    /// <param name="records">The records, from the first full one on.</param>
    /// <param name="known">The names to look for.</param>
    public static bool Shows(List<Record> records, KnownNames known)
    {
        if (known.IsEmpty)
        {
            return false;
        }

        int edge = Math.Max(records.Min(record => Array.FindIndex(record.Cells, cell => cell != "")), 0);
        string[] names = [.. records.Select(record => record.CellAt(edge))];
        if (!known.AreOnceIn(names) || records[0].Cells.Skip(edge + 1).Any(known.Contains))
        {
            return false;
        }

        // A known name may also begin a header. Then distinct words follow it, or numbers that stand above values of its own.
        int row = Array.FindIndex(names, known.Contains);
        string[] values = [.. records[row].Cells.Skip(edge + 1).Where(cell => cell != "")];
        bool areNumbers = values.Length > 0 && values.All(NumberFormat.LooksNumeric);
        int distinct = values.Distinct().Count();
        if (row > 0)
        {
            return areNumbers || distinct < values.Length || names.Count(known.Contains) > 1;
        }

        bool areNamesBelow = names.Length > 2 && names.Distinct().Count() == names.Length && !names.Any(NumberFormat.LooksNumeric);
        return values.Length >= FewestSamples && areNamesBelow && (areNumbers || 2 * distinct <= values.Length);
    }

    public static CellTable Of(CellTable table)
    {
        CellColumn[] columns = [.. NamesFirst(table)];
        if (columns.Length < 2)
        {
            throw table.Reading.Error("has only one column, so it has no rows once it is transposed.");
        }

        var samples = WithoutAnnotations(columns[1..], table);
        int top = table.HasHeader ? 1 : 0;
        FileLimits.CheckShape(table.Name, samples.Length, top + table.RowCount);
        string[] corner = table.HasHeader ? [NameOf(columns[0])] : [];
        var headings = Header.Name([.. corner, .. table.AllRows().Select(row => columns[0][row])], line: null, table.Reading);

        var packer = new CellPacker(table.Numbers.Mark);
        var cells = new Cell[headings.Length * samples.Length];
        for (int i = 0; table.HasHeader && i < samples.Length; i++)
        {
            cells[i] = packer.Pack(NameOf(samples[i]));
        }

        for (int b = 0; b < table.Blocks.Count; b++)
        {
            table.Reading.Cancellation.ThrowIfCancellationRequested();
            Turn(table.Blocks[b], samples, packer, cells.AsSpan((top + table.FirstRow(b)) * samples.Length));
        }

        var block = new CellBlock(cells, Array.ConvertAll(samples, sample => sample.Position + 1), packer.Texts);
        var turned = new CellTable(table.Reading with { Unit = "column" }, headings, [block], table.Numbers) { IsTyped = table.IsTyped };

        // The first line names the samples. Its own name, such as "gene", says nothing about that.
        return RowIndex.Mark(turned, turned.Columns.Take(1).Where(first => RowIndex.NumbersTheRows(turned, first)));
    }

    /// <summary>
    /// The columns that have cells, beginning with the rows' names. pandas shows its index first, but stores it last.
    /// An index beside a first column of text names nothing, and is no sample either.
    /// </summary>
    private static IEnumerable<CellColumn> NamesFirst(CellTable table)
    {
        var filled = table.Columns.Where(column => !column.IsBlank);
        var plain = filled.Where(column => !column.IsRowIndex);
        var index = filled.Where(column => column.IsRowIndex && (column.IsText || plain.FirstOrDefault() is not { IsText: true }));
        return index.Take(1).Concat(plain);
    }

    /// <summary>Columns of words alone among samples of numbers, such as the genes' descriptions, are about the rows.</summary>
    private static CellColumn[] WithoutAnnotations(CellColumn[] columns, CellTable table)
    {
        bool HasNoNumber(CellColumn column) => column.RowsWhere(text => !NumberFormat.LooksNumeric(text)).Count == table.RowCount;
        var annotations = Array.FindAll(columns, HasNoNumber);
        if (annotations.Length == 0 || annotations.Length * LeastSamplesPerAnnotation > columns.Length)
        {
            return columns;
        }

        string[] places = Array.ConvertAll(annotations, column => Invariant($"column {column.Position + 1}"));
        table.Reading.Note($"A sample of {table.Name} has numbers, so what has only words is left out: {Phrases.Some(places)}.");
        return [.. columns.Except(annotations)];
    }

    private static string NameOf(CellColumn column) => column.IsNamed ? column.Name : "";

    private static void Turn(CellBlock block, CellColumn[] samples, CellPacker packer, Span<Cell> target)
    {
        Cell[] repacked = Array.ConvertAll(block.VerbatimTexts, text => packer.Pack(text));
        for (int i = 0; i < samples.Length; i++)
        {
            var source = block.Column(samples[i].Position);
            for (int row = 0; row < source.Length; row++)
            {
                target[row * samples.Length + i] = source[row].IsPlain ? source[row] : repacked[source[row].TextIndex];
            }
        }
    }
}

using System.Text.Json;

namespace CvFeatureSelection.Files;

/// <summary>One flat column of a batch of rows.</summary>
/// <param name="Name">Its name in the file, with those of the structs that it lies in.</param>
/// <param name="IsText">Whether the file types it as text.</param>
/// <param name="CellAt">Gives a row's cell.</param>
internal sealed record BatchColumn(string Name, bool IsText, Func<int, Cell> CellAt);

/// <summary>Collects the batches of Parquet and Arrow files into one table. Each batch becomes a block.</summary>
internal sealed class ColumnarTable(Reading reading)
{
    /// <summary>The key of the metadata in which pandas lists the columns of its index.</summary>
    public const string PandasKey = "pandas";

    // What pandas and Dask call an index without a name.
    private static readonly string[] UnnamedIndexPrefixes = ["__index_level_", "__null_dask_index__"];

    private readonly List<CellBlock> blocks = [];
    private readonly HashSet<string> indexNames = [];
    private readonly HashSet<string> textNames = [];
    private readonly List<string> nestedNames = [];
    private string[] names = [];
    private int rowCount;

    /// <summary>Makes the cells of the next batch.</summary>
    public TypedPacker Packer { get; } = new(reading);

    /// <summary>Columns that the next batches get besides their own, each with one value throughout.</summary>
    public IReadOnlyList<(string Name, string Value)> Constants { get; set; } = [];

    /// <summary>The columns of Parquet's intervals, which Arrow's reader gives as mere bytes.</summary>
    public HashSet<string> IntervalNames { get; } = [];

    /// <summary>Records a column of lists, maps or the like, which is left out.</summary>
    public void LeaveOut(string name) => nestedNames.Add(name);

    /// <summary>Takes the names of the index from what pandas says about the file, if that can be made out.</summary>
    public void ReadPandasMetadata(string? json)
    {
        try
        {
            using var metadata = JsonDocument.Parse(json ?? "{}");
            if (metadata.RootElement.TryGetProperty("index_columns", out var levels))
            {
                // A range of numbers is described by an object, and is in no column.
                var stored = levels.EnumerateArray().Where(level => level.ValueKind == JsonValueKind.String);
                indexNames.UnionWith(stored.Select(level => level.GetString()!));
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            reading.Note($"What pandas says about {reading.Name} cannot be read, so an index would pass for an ordinary column.");
        }
    }

    /// <param name="rows">The number of the batch's rows.</param>
    /// <param name="own">Its columns.</param>
    /// <param name="part">The file that it comes from.</param>
    public void Add(int rows, IReadOnlyList<BatchColumn> own, Reading part)
    {
        if (rows == 0 || own.Count == 0)
        {
            return;
        }

        var constants = Constants.Where(constant => !own.Any(column => column.Name == constant.Name));
        var columns = Align([.. own, .. constants.Select(constant => Repeat(constant.Name, constant.Value))], part);
        FileLimits.CheckShape(reading.Name, (long)rowCount + rows, columns.Length);
        var cells = new Cell[rows * columns.Length];
        foreach (var (j, column) in columns.Index())
        {
            reading.Cancellation.ThrowIfCancellationRequested();
            for (int i = 0; i < rows; i++)
            {
                cells[j * rows + i] = column.CellAt(i);
            }
        }

        textNames.UnionWith(columns.Where(column => column.IsText).Select(column => column.Name));
        blocks.Add(Packer.CloseBlock(cells, firstRow: rowCount + 1, rows));
        rowCount += rows;
    }

    public CellTable Finish()
    {
        string nested = Phrases.List(nestedNames.Distinct());
        if (blocks.Count == 0)
        {
            throw reading.Error(nested == "" ? "is empty." : $"has no flat cells, but only columns of lists or maps: {nested}.");
        }

        if (nested != "")
        {
            reading.Note($"{reading.Name} has columns of lists or maps, which are left out: {nested}.");
        }

        Packer.NoteFarDates();
        var headings = Header.Name(Array.ConvertAll(names, name => IsUnnamedIndex(name) ? "" : CellText.Tidy(name)), line: null, reading)
            .Zip(names, (heading, name) => heading with
            {
                IsText = textNames.Contains(name),
                IsRowIndex = IsUnnamedIndex(name) || indexNames.Contains(name),
            });
        return new(reading with { Unit = "row" }, [.. headings], blocks, NumberFormat.Point) { IsTyped = true };
    }

    private static bool IsUnnamedIndex(string name) =>
        Array.Exists(UnnamedIndexPrefixes, prefix => name.StartsWith(prefix, StringComparison.Ordinal));

    private BatchColumn Repeat(string name, string value)
    {
        var cell = Packer.Text(value);
        return new(name, IsText: false, _ => cell);
    }

    /// <summary>Puts the columns in the order of the first batch.</summary>
    private BatchColumn[] Align(BatchColumn[] columns, Reading part)
    {
        string[] given = Array.ConvertAll(columns, column => column.Name);
        names = blocks.Count == 0 ? given : names;
        if (given.SequenceEqual(names))
        {
            return columns;
        }

        var byName = columns.ToLookup(column => column.Name);
        if (given.Length == names.Length && Array.TrueForAll(names, name => byName[name].Count() == 1))
        {
            return Array.ConvertAll(names, name => byName[name].Single());
        }

        string[] unshared = [.. names.Except(given), .. given.Except(names)];
        throw part.Error($"has other columns than the parts before it: {Phrases.List(unshared)}. Keep one table in the folder.");
    }
}

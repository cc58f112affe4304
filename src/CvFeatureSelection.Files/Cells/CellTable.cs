using System.Diagnostics;
using System.Runtime.InteropServices;

namespace CvFeatureSelection.Files;

/// <summary>A file's cells as it spells them, with the line of each row: what every format is read into.</summary>
internal sealed class CellTable
{
    /// <summary>What NumPy writes before a header.</summary>
    public const string CommentMark = "# ";

    private readonly int[] firstRows;
    private readonly ILookup<string, CellColumn> byName;

    public CellTable(Reading reading, IReadOnlyList<Heading> headings, IReadOnlyList<CellBlock> blocks, NumberFormat numbers)
    {
        Debug.Assert(blocks.Count > 0);
        Reading = reading;
        Headings = headings;
        Blocks = blocks;
        Numbers = numbers;
        firstRows = new int[blocks.Count + 1];
        for (int b = 0; b < blocks.Count; b++)
        {
            firstRows[b + 1] = firstRows[b] + blocks[b].RowCount;
        }

        var columns = headings.Select((heading, position) => new CellColumn(this, position, heading));
        Columns = [.. columns.Where(column => column.IsNamed || !column.IsBlank)];
        byName = Columns.ToLookup(column => Spelling.Fold(column.Name));
        if (Columns.Count == 0)
        {
            throw reading.Error("is empty.");
        }
    }

    public Reading Reading { get; }

    /// <summary>What messages call the file.</summary>
    public string Name => Reading.Name;

    /// <summary>The columns, but for those with neither a name nor a value.</summary>
    public IReadOnlyList<CellColumn> Columns { get; }

    /// <summary>One for each column of the blocks.</summary>
    public IReadOnlyList<Heading> Headings { get; }

    public IReadOnlyList<CellBlock> Blocks { get; }

    public NumberFormat Numbers { get; }

    /// <summary>Whether a feature that the file does not mention is 0.</summary>
    public bool IsSparse { get; init; }

    /// <summary>Whether the format has dates and Booleans of its own, which the cells then spell as <see cref="TypedText"/> does.</summary>
    public bool IsTyped { get; init; }

    /// <summary>False if the columns are only named after their places.</summary>
    public bool HasHeader { get; init; } = true;

    /// <summary>What was left out of the file that a selection should warn of.</summary>
    public IReadOnlyList<SelectionWarning> Warnings { get; init; } = [];

    public int RowCount => firstRows[^1];

    /// <summary>The same table with other headings or blocks, or with one more warning.</summary>
    public CellTable With(
        IReadOnlyList<Heading>? headings = null, IReadOnlyList<CellBlock>? blocks = null, SelectionWarning? warning = null) =>
        new(Reading, headings ?? Headings, blocks ?? Blocks, Numbers)
        {
            IsSparse = IsSparse,
            IsTyped = IsTyped,
            HasHeader = HasHeader,
            Warnings = warning is null ? Warnings : [.. Warnings, warning],
        };

    /// <summary>The same table without these ascending rows.</summary>
    public CellTable Without(int[] rows)
    {
        var blocks = new List<CellBlock>();
        foreach (var (b, block) in Blocks.Index())
        {
            var (start, end) = Within(b, rows);
            if (start == end)
            {
                blocks.Add(block);
            }
            else if (end - start < block.RowCount)
            {
                var dropped = rows[start..end].Select(row => row - firstRows[b]);
                blocks.Add(block.Take([.. Enumerable.Range(0, block.RowCount).Except(dropped)]));
            }
        }

        return With(blocks: blocks);
    }

    public int[] AllRows() => [.. Enumerable.Range(0, RowCount)];

    /// <summary>The column of this name, in any letter case unless that is all that tells two columns apart.</summary>
    public CellColumn? Find(string name)
    {
        name = CellText.Tidy(name);
        CellColumn[] matches = [.. byName[Spelling.Fold(name)]];
        if (matches.Length > 1)
        {
            return Array.Find(matches, column => column.Name == name)
                ?? throw new InvalidDataException($"{Name}: {Phrases.Quote(name)} could be any of the columns {Phrases.List(matches)}.");
        }

        // A model may know the first column with the comment mark that the header has lost.
        bool mayBeMarked = matches.Length == 0 && name == CommentMark + Columns[0].Name;
        return mayBeMarked ? Columns[0] : matches.FirstOrDefault();
    }

    /// <summary>Where a row is, such as "line 7".</summary>
    public string Place(int row)
    {
        var (block, offset) = Locate(row);
        return Reading.Place(block.Lines[offset]);
    }

    /// <summary>A message that names a cell's place, quotes it, and goes on with <paramref name="fault"/>.</summary>
    public string Describe(int row, CellColumn column, string fault) =>
        $"{Name}, {Place(row)}, column {Phrases.Quote(column.Name)}: {Phrases.Quote(column[row])} {fault}";

    /// <summary>The cells of these ascending rows as numbers. Any other cell gives NaN.</summary>
    public double[] ReadNumbers(CellColumn column, int[] rows)
    {
        double[] values = GC.AllocateUninitializedArray<double>(rows.Length);
        for (int b = 0; b < Blocks.Count; b++)
        {
            CopyNumbers(b, column, rows, values, stride: 1);
        }

        return values;
    }

    /// <summary>Fills columns of a matrix, on all cores, as <see cref="ReadNumbers"/> would.</summary>
    /// <param name="sources">For each column of the matrix, the column to read, or null to leave it as it is.</param>
    /// <param name="rows">For each row of the matrix, the row to read, ascending.</param>
    /// <param name="matrix">The matrix.</param>
    public void CopyNumbers(CellColumn?[] sources, int[] rows, double[,] matrix)
    {
        Debug.Assert(matrix.GetLength(0) == rows.Length && matrix.GetLength(1) == sources.Length);
        if (Blocks.Count == 1)
        {
            CopyBlock(0);
        }
        else
        {
            Parallel.For(0, Blocks.Count, CopyBlock);
        }

        void CopyBlock(int b)
        {
            var entries = MemoryMarshal.CreateSpan(ref matrix[0, 0], matrix.Length);
            for (int j = 0; j < sources.Length; j++)
            {
                if (sources[j] is { } column)
                {
                    CopyNumbers(b, column, rows, entries[j..], sources.Length);
                }
            }
        }
    }

    public int FirstRow(int block) => firstRows[block];

    public (CellBlock Block, int Offset) Locate(int row)
    {
        int b = CountBelow(firstRows, row + 1) - 1;
        return (Blocks[b], row - firstRows[b]);
    }

    /// <summary>The part of these ascending rows that lies in a block.</summary>
    public (int Start, int End) Within(int block, int[] rows) => rows.Length == RowCount
        ? (firstRows[block], firstRows[block + 1])
        : (CountBelow(rows, firstRows[block]), CountBelow(rows, firstRows[block + 1]));

    private static int CountBelow(int[] ascending, int limit)
    {
        int index = Array.BinarySearch(ascending, limit);
        return index >= 0 ? index : ~index;
    }

    private void CopyNumbers(int b, CellColumn column, int[] rows, Span<double> target, int stride)
    {
        var block = Blocks[b];
        var cells = block.Column(column.Position);
        int firstRow = firstRows[b];
        var (start, end) = Within(b, rows);
        for (int i = start; i < end; i++)
        {
            var cell = cells[rows[i] - firstRow];
            target[i * stride] = cell.IsPlain ? cell.Value : Numbers.ValueOf(block.Texts[cell.TextIndex]);
        }
    }
}

using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace CvFeatureSelection.Files;

/// <summary>Takes cells row by row, as files give them, and turns them into blocks.</summary>
internal sealed class RowBuffer
{
    // A block this small is turned from rows into columns within the cache.
    private const int BlockCells = 1 << 17;

    // But blocks of a row or two, as a very wide file would get, make every later pass over a column slow.
    private const int LeastRows = 16;

    private readonly int width;
    private readonly char decimalMark;
    private readonly int rowsPerBlock;
    private readonly List<int> lines = [];
    private readonly List<CellBlock> blocks = [];
    private readonly byte[] rented;

    public RowBuffer(int width, char decimalMark)
    {
        this.width = width;
        this.decimalMark = decimalMark;
        rowsPerBlock = Math.Max(LeastRows, BlockCells / width);
        rented = ArrayPool<byte>.Shared.Rent(rowsPerBlock * width * Unsafe.SizeOf<Cell>());
        Packer = new(decimalMark);
    }

    /// <summary>Makes the cells of the row that was last added.</summary>
    public CellPacker Packer { get; private set; }

    public int RowCount { get; private set; }

    private Span<Cell> Cells => MemoryMarshal.Cast<byte, Cell>(rented.AsSpan());

    /// <summary>Adds a row of blanks, for the caller to fill.</summary>
    public Span<Cell> AddRow(int line)
    {
        if (lines.Count == rowsPerBlock)
        {
            CloseBlock();
        }

        var row = Cells.Slice(lines.Count * width, width);
        row.Clear();
        lines.Add(line);
        RowCount++;
        return row;
    }

    /// <summary>The blocks of all rows. The buffer cannot be used afterwards.</summary>
    public List<CellBlock> Finish()
    {
        if (lines.Count > 0)
        {
            CloseBlock();
        }

        ArrayPool<byte>.Shared.Return(rented);
        return blocks;
    }

    private void CloseBlock()
    {
        int rows = lines.Count;
        var byColumn = GC.AllocateUninitializedArray<Cell>(rows * width);
        ReadOnlySpan<Cell> byRow = Cells;
        for (int column = 0; column < width; column++)
        {
            var target = byColumn.AsSpan(column * rows, rows);
            for (int row = 0, source = column; row < target.Length; row++, source += width)
            {
                target[row] = byRow[source];
            }
        }

        blocks.Add(new(byColumn, [.. lines], Packer.Texts));
        lines.Clear();
        Packer = new(decimalMark);
    }
}

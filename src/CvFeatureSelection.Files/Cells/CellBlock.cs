using System.Diagnostics;

namespace CvFeatureSelection.Files;

/// <summary>Consecutive rows of a file, column by column. Blocks are parsed side by side, and never joined or copied.</summary>
internal sealed class CellBlock
{
    private readonly Cell[] cells;
    private readonly bool[] isPlain;

    /// <param name="cells">All cells of the first column, then of the second, and so on.</param>
    /// <param name="lines">The line on which each row starts.</param>
    /// <param name="texts">The texts that the cells refer to.</param>
    public CellBlock(Cell[] cells, int[] lines, string[] texts)
    {
        Debug.Assert(lines.Length > 0 && cells.Length % lines.Length == 0);
        this.cells = cells;
        Lines = lines;
        VerbatimTexts = texts;
        Texts = Array.ConvertAll(texts, CellText.Tidy);
        isPlain = new bool[cells.Length / lines.Length];
        for (int column = 0; column < isPlain.Length; column++)
        {
            isPlain[column] = AreAllPlain(Column(column));
        }
    }

    public int RowCount => Lines.Length;

    public int[] Lines { get; }

    /// <summary>The texts as the file has them.</summary>
    public string[] VerbatimTexts { get; }

    /// <summary>The texts, tidied for comparison.</summary>
    public string[] Texts { get; }

    public ReadOnlySpan<Cell> Column(int column) => cells.AsSpan(column * RowCount, RowCount);

    /// <summary>Whether the column holds nothing but plain decimals, so that a search for anything else can pass it by.</summary>
    public bool IsPlain(int column) => isPlain[column];

    /// <summary>Some of the rows, as a block.</summary>
    public CellBlock Take(int[] rows)
    {
        var taken = new Cell[rows.Length * isPlain.Length];
        for (int column = 0; column < isPlain.Length; column++)
        {
            var source = Column(column);
            for (int i = 0; i < rows.Length; i++)
            {
                taken[column * rows.Length + i] = source[rows[i]];
            }
        }

        return new(taken, Array.ConvertAll(rows, row => Lines[row]), VerbatimTexts);
    }

    private static bool AreAllPlain(ReadOnlySpan<Cell> column)
    {
        foreach (var cell in column)
        {
            if (!cell.IsPlain)
            {
                return false;
            }
        }

        return true;
    }
}

namespace CvFeatureSelection.Files;

/// <summary>One column of a <see cref="CellTable"/>, across all its blocks.</summary>
internal sealed class CellColumn(CellTable table, int position, Heading heading)
{
    public string Name => heading.Name;

    /// <inheritdoc cref="Heading.IsNamed"/>
    public bool IsNamed => heading.IsNamed;

    /// <inheritdoc cref="Heading.IsNominal"/>
    public bool IsNominal => heading.IsNominal;

    /// <inheritdoc cref="Heading.IsText"/>
    public bool IsText => heading.IsText;

    /// <inheritdoc cref="Heading.IsRowIndex"/>
    public bool IsRowIndex => heading.IsRowIndex;

    /// <summary>The column's place in the file, from 0.</summary>
    public int Position => position;

    public bool IsBlank => !table.Blocks.Any(block => block.IsPlain(position)) && RowsWhere(text => text == "").Count == table.RowCount;

    /// <summary>A cell's text, tidied for comparison.</summary>
    public string this[int row] => Read(row, block => block.Texts);

    /// <summary>A cell's text as the file has it.</summary>
    public string Verbatim(int row) => Read(row, block => block.VerbatimTexts);

    /// <summary>Whether some cell is no plain decimal, and passes the test.</summary>
    public bool Has(Func<string, bool> test) => RowsWhere(test, most: 1).Count > 0;

    /// <summary>The ascending rows whose cell is no plain decimal, and passes the test.</summary>
    public List<int> RowsWhere(Func<string, bool> test, int most = int.MaxValue)
    {
        var rows = new List<int>();
        for (int b = 0; b < table.Blocks.Count && rows.Count < most; b++)
        {
            var block = table.Blocks[b];
            var cells = block.IsPlain(position) ? [] : block.Column(position);
            for (int i = 0; i < cells.Length && rows.Count < most; i++)
            {
                if (!cells[i].IsPlain && test(block.Texts[cells[i].TextIndex]))
                {
                    rows.Add(table.FirstRow(b) + i);
                }
            }
        }

        return rows;
    }

    /// <summary>The distinct tidied texts of these ascending rows, in order of appearance, and for each row the index of its own.</summary>
    public (string[] Texts, int[] Codes) Encode(int[] rows)
    {
        var texts = new List<string>();
        var codeOfText = new Dictionary<string, int>();

        // A dictionary with a key of our own type would run in unoptimised code for most of a short process.
        var codeOfCell = new Dictionary<long, int>();
        int[] codes = new int[rows.Length];
        for (int b = 0; b < table.Blocks.Count; b++)
        {
            var block = table.Blocks[b];
            var cells = block.Column(position);
            int firstRow = table.FirstRow(b);
            var (start, end) = table.Within(b, rows);
            codeOfCell.Clear();
            for (int i = start; i < end; i++)
            {
                var cell = cells[rows[i] - firstRow];
                if (!codeOfCell.TryGetValue(cell.Key, out codes[i]))
                {
                    codes[i] = CodeOf(Spell(cell, block.Texts));
                    codeOfCell.Add(cell.Key, codes[i]);
                }
            }
        }

        return ([.. texts], codes);

        int CodeOf(string text)
        {
            if (codeOfText.TryAdd(text, texts.Count))
            {
                texts.Add(text);
            }

            return codeOfText[text];
        }
    }

    private string Read(int row, Func<CellBlock, string[]> texts)
    {
        var (block, offset) = table.Locate(row);
        return Spell(block.Column(position)[offset], texts(block));
    }

    private string Spell(Cell cell, string[] texts) => cell.IsPlain ? cell.Spell(table.Numbers.Mark) : texts[cell.TextIndex];
}

using System.Text;
using CvFeatureSelection.Files;

namespace CvFeatureSelection.Tool.Tests;

/// <summary>What <c>--out-table</c> writes is read back as the columns that it was cut from.</summary>
public class CutDownProperties
{
    // The cells of each kind of column, with a decimal point and commas between thousands.
    private static readonly string[][] Numbers =
    [
        ["1", "-2", "+3", "NA", ""],
        ["1.5", "-0.25", "-1e-7", "1,234.5", "-1 234.5"],
        ["1,234", "-12,000", "7"],
        ["1.234", "-7.125"],
        ["-1.3%", "+4.0 %", "0.5%"],
        ["-$5", "$1,200.50", "(45.00)", "-63.5 kg"],
        ["042", "0042", "7"],
    ];

    private static readonly string[][] Texts =
    [
        ["a,b", "c;d", "e|f", "g\th", "say \"no\"", " padded ", "two\nlines", "Münster", "-", "", "x y"],
        ["a;b", "c;d"],
        ["2024-03-09", "1999-01-02 03:04:05", "19:37"],
    ];

    [Fact]
    public void Columns_read_back_as_they_were_read()
    {
        for (int seed = 0; seed < 1500; seed++)
        {
            var random = new Random(seed);
            var source = MakeUp(random);
            using var written = new StringWriter();

            CutDownTable.Write(written, random.Next(2) == 0 ? "kept.csv" : "kept.tsv", source, source.Columns);

            var read = TableFile.Read(new MemoryStream(Encoding.UTF8.GetBytes(written.ToString())));
            Assert.True(Show(read).SequenceEqual(Show(ColumnTyping.ToFeatureTable(source))), $"Seed {seed}:\n{written}");
        }
    }

    [Theory]
    [InlineData("-1.3%", "-1.3%")]
    [InlineData("-$1,200", "-$1,200")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("-1+1", "'-1+1")]
    [InlineData("-2+3+cmd|' /C calc'!A0", "'-2+3+cmd|' /C calc'!A0")]
    [InlineData("+1 SUM(A1)", "'+1 SUM(A1)")]
    public void Number_is_left_alone_and_a_formula_is_disarmed(string cell, string written) =>
        SafeText.ForSpreadsheet(cell).Should().Be(written);

    /// <summary>A table whose decimal mark is given, so that its cells need not show it.</summary>
    private static CellTable MakeUp(Random random)
    {
        bool hasDecimalCommas = random.Next(2) == 0;
        string[][] kinds = [.. Numbers.Select(kind => Array.ConvertAll(kind, cell => InDialect(cell, hasDecimalCommas))), .. Texts];
        string[][] columns = random.GetItems(kinds, random.Next(1, 5));
        var text = new StringBuilder(Line([.. columns.Select((_, j) => $"c{j}"), "label"]));
        for (int row = 0; row < 6; row++)
        {
            text.Append(Line([.. columns.Select(kind => kind[random.Next(kind.Length)]), $"{row % 2}"]));
        }

        var reading = new Reading("source", new() { DecimalMark = hasDecimalCommas ? ',' : '.', HeaderLine = 1 }, default);
        return FileFormats.Read(ByteSource.FromStream(new MemoryStream(Encoding.UTF8.GetBytes(text.ToString())), reading), reading);
    }

    private static string Line(string[] cells) => string.Join('\t', cells.Select(cell => $"\"{cell.Replace("\"", "\"\"")}\"")) + "\n";

    private static string InDialect(string number, bool hasDecimalCommas) =>
        hasDecimalCommas ? string.Concat(number.Select(letter => letter switch { '.' => ',', ',' => '.', _ => letter })) : number;

    private static string[] Show(FeatureTable table) =>
        [.. table.Columns.Select(column => $"{column}: {string.Join('¦', Enumerable.Range(0, table.RowCount).Select(column.GetText))}")];
}

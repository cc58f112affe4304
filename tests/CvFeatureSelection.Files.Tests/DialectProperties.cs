using System.Globalization;
using System.Text;

namespace CvFeatureSelection.Files.Tests;

/// <summary>A random table, written in a random dialect, reads back as it was, with no option given.</summary>
public class DialectProperties : FileTest
{
    private const int Trials = 600;

    private static readonly string[] Words =
        ["red", "Größe", "a b", "5\" disk", "x,y", "x;y", "p|q", "two\nlines", "\"quoted\"", "it's", "=1+1", "#tag", "50 %x", "€uro"];

    [Fact]
    public void Delimited_text_reads_back() => ForRandomTables((table, random) => new Dialect(random).Write(table));

    [Fact]
    public void Arff_reads_back() => ForRandomTables((table, random) =>
    {
        char quote = Pick(random, '\'', '"');
        string Quoted(string text) => quote + text.Replace($"{quote}", $"\\{quote}").Replace("\n", "\\n") + quote;
        string Value(object cell) => cell is string text ? Quoted(text) : Convert.ToString(cell ?? "?", CultureInfo.InvariantCulture);
        string separator = Pick(random, ",", ", ", " , ", " ", "\t");
        bool isSparse = random.Next(3) == 0;
        var declarations = table.Names.Select((name, j) => $"{Pick(random, "@attribute", "@ATTRIBUTE")} {Quoted(name)}\t"
            + (table.Rows[0][j] is string ? Pick(random, "string", $"{{{string.Join(", ", Words.Select(Quoted))}}}") : "real"));
        var rows = table.Rows.Select(row => isSparse
            ? $"{{{string.Join(", ", row.Index().Where(cell => cell.Item is not 0.0).Select(cell => $"{cell.Index} {Value(cell.Item)}"))}}}"
            : string.Join(separator, row.Select(Value)) + Pick(random, "", "", " % remark"));
        return Utf8(string.Join(Pick(random, "\n", "\r\n", "\n%\n"), ["% made up", "@relation r", .. declarations, "@data", .. rows]));
    });

    [Fact]
    public void Workbook_reads_back() => ForRandomTables(
        (table, random) =>
        {
            object[][] title = random.Next(2) == 0 ? [["Trial 7"], []] : [];
            return new Workbook().Add("Data", [.. title, table.Names, .. table.Rows]).ToBytes();
        },
        trials: 100);

    [Fact]
    public void Libsvm_reads_back()
    {
        for (int seed = 0; seed < Trials; seed++)
        {
            var random = new Random(seed);
            int width = random.Next(1, 8);
            double Entry(int row, int j) => row > 0 && j < width && random.Next(2) == 0 ? 0 : Number(random);
            double[][] x =
                [.. Enumerable.Range(0, random.Next(1, 9)).Select(i => Enumerable.Range(0, width + 1).Select(j => Entry(i, j)).ToArray())];
            string gap = Pick(random, " ", "  ", "\t");
            var lines = x.Select((row, i) => FormattableString.Invariant($"{row[^1]}") + string.Concat(
                row[..^1].Select((value, j) => value == 0 && i > 0 ? "" : FormattableString.Invariant($"{gap}{j + 1}:{value}"))));

            var table = Read(string.Join(Pick(random, "\n", " \r\n", " # remark\n"), lines));

            Assert.Equal(
                x.Select(row => row.Cast<object>()), Enumerable.Range(0, table.RowCount).Select(i => table.Columns.Select(c => c[i])));
        }
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static double Number(Random random) => random.Next(5) switch
    {
        0 => random.Next(-3, 4),
        1 => Math.Round(1e7 * random.NextDouble() - 1e6, 2),
        2 => random.NextDouble() * Math.Pow(10, random.Next(-30, 15)),
        3 => Math.Round(random.NextDouble() * 100, 3),
        _ => random.NextDouble() - 0.5,
    };

    private void ForRandomTables(Func<RandomTable, Random, byte[]> write, int trials = Trials)
    {
        for (int seed = 0; seed < trials; seed++)
        {
            var random = new Random(seed);
            var expected = RandomTable.Draw(random);
            byte[] file = write(expected, random);
            try
            {
                var table =
                    Read(Pick(random, bytes => bytes, bytes => bytes, Gzip, (Func<byte[], byte[]>)(bytes => Zip(("t", bytes))))(file));

                Assert.Equal(expected.Names, table.ColumnNames);
                for (int j = 0; j < expected.Names.Length; j++)
                {
                    Assert.Equal(expected.Rows.Select(row => (row[j] as string)?.Replace('\n', ' ') ?? row[j]), Cells(table.Columns[j]));
                }
            }
            catch (Exception error)
            {
                throw new InvalidOperationException(
                    $"Seed {seed}: {error.Message}\n{Encoding.UTF8.GetString(file, 0, Math.Min(file.Length, 400))}", error);
            }
        }
    }

    private sealed record RandomTable(string[] Names, object[][] Rows)
    {
        /// <summary>The first row is full, and the first column shows the decimal mark: without that, a reader could not know it.</summary>
        public static RandomTable Draw(Random random)
        {
            bool[] isText = [false, .. Enumerable.Range(0, random.Next(2, 7)).Select(_ => random.Next(3) == 0)];
            object Cell(int row, int j) => (row, j) switch
            {
                (_, 0) => row + 0.5,
                ( > 0, _) when random.Next(8) == 0 => null,
                _ => isText[j] ? Pick(random, Words) : Number(random),
            };
            string[] names = [.. isText.Select((_, j) => $"{Pick(random, "c", "mean size ", "é", "a,b ", "in \"m\" ")}{j}")];
            return new(names, [.. Enumerable.Range(0, random.Next(4, 30)).Select(row => isText.Select((_, j) => Cell(row, j)).ToArray())]);
        }
    }

    private sealed class Dialect(Random random)
    {
        private readonly char delimiter = Pick(random, ',', ';', '\t', '|', ' ');
        private readonly char mark = Pick(random, '.', '.', ',');
        private readonly bool quotesAll = random.Next(4) == 0;
        private readonly string padding = Pick(random, "", "", " ");
        private readonly string missing = Pick(random, "", "NA", "?", "nan");

        public byte[] Write(RandomTable table)
        {
            string end = delimiter != ' ' && random.Next(6) == 0 ? $"{delimiter}" : "";
            bool[] isText = [.. table.Rows[0].Select(cell => cell is string)];
            string Line(IEnumerable<string> cells) => string.Join(delimiter, cells.Select(Field)) + end + Pick(random, "\n", "\n", "\n\n");
            string title = Pick(random, "", "", "Results\n\n", delimiter == ' ' ? "" : $"sep={delimiter}\n");
            string text = title + Line(table.Names)
                + string.Concat(table.Rows.Select(row => Line(row.Select((cell, j) => Spell(cell, isText[j])))));
            text = (random.Next(2) == 0 ? text : text.TrimEnd('\n')).Replace("\n", Pick(random, "\n", "\r\n", "\r"));

            var encoding = Pick(
                random, Encoding.UTF8, Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode,
                CodePagesEncodingProvider.Instance.GetEncoding(1252));
            return [.. random.Next(2) == 0 ? encoding.Preamble : [], .. encoding.GetBytes(text)];
        }

        private string Spell(object cell, bool isText) => cell switch
        {
            double number => number.ToString(Pick(random, "R", "R", "G17", "E16"), CultureInfo.InvariantCulture).Replace('.', mark),
            string text => text,
            _ => isText ? "" : missing,
        };

        private string Field(string cell)
        {
            bool needsQuotes = cell.Contains(delimiter) || cell.Contains('\n') || cell.StartsWith('"') || (cell == "" && delimiter == ' ');
            return padding + (needsQuotes || quotesAll ? $"\"{cell.Replace("\"", "\"\"")}\"" : cell) + padding;
        }
    }
}

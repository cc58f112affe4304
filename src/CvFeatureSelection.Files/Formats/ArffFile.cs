using System.Globalization;

namespace CvFeatureSelection.Files;

/// <summary>Reads Weka's format: declarations of attributes, and then dense or sparse rows.</summary>
internal sealed class ArffFile(TextSource text, Reading reading)
{
    /// <summary>Stands for a date that a sparse row leaves out. No line can hold it.</summary>
    private const string OmittedDate = "\0";

    private readonly List<Attribute> attributes = [];
    private readonly HashSet<Attribute> withUnfitDates = [];

    public static bool Matches(string[] firstLines)
    {
        string? first = firstLines.Select(line => line.Trim()).FirstOrDefault(line => line is not ("" or ['%', ..]));
        return first?.Split((char[]?)null, 2)[0].Equals("@relation", StringComparison.OrdinalIgnoreCase) is true;
    }

    public CellTable Read()
    {
        int dataLine = ReadDeclarations();
        var names = Header.Name([.. attributes.Select(attribute => attribute.Name)], line: null, reading);
        Heading[] headings =
        [
            .. names.Zip(attributes, (heading, kind) => heading with { IsNominal = kind.FirstCategory is not null, IsText = kind.IsText }),
        ];
        if ((long)text.LineCount * headings.Length > FileLimits.Cells)
        {
            FileLimits.CheckShape(reading.Name, RowsAfter(dataLine).Count(), headings.Length);
        }

        var rows = new RowBuffer(headings.Length, NumberFormat.Point.Mark);
        long characters = 0;
        foreach (var line in RowsAfter(dataLine))
        {
            FileLimits.CheckShape(reading.Name, rows.RowCount + 1, headings.Length);
            string[] values = line.TrySkip('{') ? ReadSparse(line) : ReadDense(line);
            var row = rows.AddRow(line.Number);
            for (int j = 0; j < row.Length; j++)
            {
                row[j] = rows.Packer.Pack(Spell(attributes[j], values[j], line));
                characters += values[j].Length;
            }

            FileLimits.CheckUnpackedBytes(reading.Name, characters);
        }

        if (rows.RowCount == 0)
        {
            throw reading.Error($"has no rows below @data on {reading.Place(dataLine)}.");
        }

        return new(reading, headings, rows.Finish(), NumberFormat.Point) { IsTyped = true };
    }

    /// <summary>The value as a cell. A date that does not fit its pattern stays as it is.</summary>
    private string Spell(Attribute attribute, string value, ArffLine line)
    {
        if (attribute.Date is not { } date || value == "")
        {
            return value;
        }

        string? spelled = value == OmittedDate ? date.Zero : date.Spell(value);
        if (spelled is null && withUnfitDates.Add(attribute))
        {
            reading.Note($"{reading.Name}, {reading.Place(line.Number)}: {Phrases.Quote(value)} does not fit the pattern "
                + $"{Phrases.Quote(date.Pattern)}, so the column {Phrases.Quote(attribute.Name)} is text.");
        }

        return spelled ?? value;
    }

    private IEnumerable<ArffLine> RowsAfter(int line) =>
        text.Lines().Where(row => row.Number > line).Select(row => new ArffLine(row.Text, row.Number, reading)).Where(row => !row.IsAtEnd);

    /// <summary>Reads up to <c>@data</c>, and gives its line.</summary>
    private int ReadDeclarations()
    {
        foreach (var line in RowsAfter(0))
        {
            string keyword = line.ReadWord();
            switch (keyword.ToUpperInvariant())
            {
                case "@RELATION":
                    break;
                case "@ATTRIBUTE":
                    attributes.Add(ReadAttribute(line));
                    FileLimits.CheckShape(reading.Name, 1, attributes.Count);
                    break;
                case "@DATA":
                    return attributes.Count > 0 ? line.Number : throw line.Error("@data comes before any @attribute.");
                default:
                    throw line.Error($"{Phrases.Quote(keyword)} stands where an ARFF file needs @attribute or @data.");
            }
        }

        throw reading.Error("has no line @data, which an ARFF file needs before its rows.");
    }

    private static Attribute ReadAttribute(ArffLine line)
    {
        string name = CellText.Tidy(line.ReadWord());
        if (line.TrySkip('{'))
        {
            return new(name) { FirstCategory = line.ReadValue() };
        }

        string type = line.ReadWord();
        return type.Split('[')[0].ToUpperInvariant() switch
        {
            "NUMERIC" or "REAL" or "INTEGER" => new(name),
            "STRING" => new(name) { IsText = true },
            "DATE" => new(name) { Date = new(line.IsAtEnd ? ArffDate.DefaultPattern : line.ReadWord()) },
            _ => throw line.Error(
                $"attribute {Phrases.Quote(name)} has the type {Phrases.Quote(type)}. Only numeric, nominal, string and date are read."),
        };
    }

    /// <summary>Spaces part values as commas do. But files written by hand often lack the quotes around a value with spaces.</summary>
    private string[] ReadDense(ArffLine line)
    {
        var values = ReadValues(line, mayHoldSpaces: false);
        if (values.Count > attributes.Count)
        {
            line.Rewind();
            var betweenCommas = ReadValues(line, mayHoldSpaces: true);
            values = betweenCommas.Count > 1 ? betweenCommas : values;
        }

        if (values.Count != attributes.Count)
        {
            throw reading.Error(
                line.Number,
                $"has {Phrases.Count(values.Count, "value")}, but the file declares {Phrases.Count(attributes.Count, "attribute")}.");
        }

        return [.. values];
    }

    /// <summary>What a sparse row leaves out is 0: for a nominal attribute its first category, for a date the start of 1970.</summary>
    private string[] ReadSparse(ArffLine line)
    {
        string[] values = [.. attributes.Select(attribute => attribute.FirstCategory ?? (attribute.Date is null ? "0" : OmittedDate))];
        int previous = -1;
        while (!line.TrySkip('}'))
        {
            string key = line.ReadWord();
            if (!int.TryParse(key, NumberStyles.None, null, out int index) || index <= previous || index >= values.Length)
            {
                throw line.Error(key == ""
                    ? "a sparse row does not end with '}'."
                    : Invariant($"{Phrases.Quote(key)} is no index above {previous} and below {values.Length}, as a sparse row needs."));
            }

            values[index] = line.ReadValue();
            previous = index;
            line.TrySkip(',');
        }

        line.TrySkip(',');
        RefuseWeight(line);
        return line.IsAtEnd ? values : throw line.Error("something follows the '}' that ends a sparse row.");
    }

    private static List<string> ReadValues(ArffLine line, bool mayHoldSpaces)
    {
        var values = new List<string>();
        while (!line.IsAtEnd)
        {
            RefuseWeight(line);
            if (line.TrySkip('}'))
            {
                throw line.Error("a '}' stands outside quotes, and closes nothing.");
            }

            values.Add(line.ReadValue(mayHoldSpaces));
            line.TrySkip(',');
        }

        return values;
    }

    private static void RefuseWeight(ArffLine line)
    {
        if (line.TrySkip('{'))
        {
            throw line.Error("the row has a weight in braces, which is not read. Make the weights an attribute.");
        }
    }

    private sealed record Attribute(string Name)
    {
        /// <summary>Null unless the attribute is nominal.</summary>
        public string? FirstCategory { get; init; }

        /// <summary>Null unless the attribute is a date.</summary>
        public ArffDate? Date { get; init; }

        public bool IsText { get; init; }
    }
}

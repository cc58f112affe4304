namespace CvFeatureSelection.Files;

/// <summary>The columns of a text file or a sheet, and where its rows begin.</summary>
internal sealed class Header
{
    // What pandas calls a column without a name, and then writes out as its name.
    private const string Unnamed = "Unnamed: ";

    private Header(int line, int firstRowLine, Heading[] headings, Reading reading)
    {
        Line = line;
        HasNames = firstRowLine > line;
        FirstRowLine = Math.Max(firstRowLine, reading.Options.DataLine ?? 0);
        Headings = headings;
        LeastCells = Array.FindLastIndex(headings, heading => heading.IsNamed) + 1;
    }

    /// <summary>The line that sets the number of columns: that of the names, or else the first row.</summary>
    public int Line { get; }

    /// <summary>Rows begin on this line or later.</summary>
    public int FirstRowLine { get; }

    public Heading[] Headings { get; }

    /// <summary>The cells that a row must have. It may lack those of unnamed columns at the right edge.</summary>
    public int LeastCells { get; }

    public bool HasNames { get; }

    public static string NameOfPlace(int position) => Invariant($"x{position}");

    /// <summary>Calls the columns x0, x1, ..., and takes the record for the first row.</summary>
    public static Header Absent(Record first, Reading reading)
    {
        FileLimits.CheckShape(reading.Name, 1, first.Cells.Length);
        int last = first.Cells.Length - 1;
        var headings = first.Cells.Select((cell, j) => new Heading(NameOfPlace(j), IsNamed: j < last || cell != ""));
        return new(first.Line, first.Line, [.. headings], reading);
    }

    /// <summary>Takes the record's cells for names.</summary>
    /// <param name="record">The names.</param>
    /// <param name="lastLine">The line of the last record that belongs to the header.</param>
    /// <param name="reading">The file.</param>
    public static Header Of(Record record, int lastLine, Reading reading) =>
        new(record.Line, lastLine + 1, Name(record.Cells, record.Line, reading), reading);

    /// <summary>Headings that differ from one another.</summary>
    /// <param name="names">The tidied names that the file gives.</param>
    /// <param name="line">Where it gives them.</param>
    /// <param name="reading">The file.</param>
    public static Heading[] Name(IReadOnlyList<string> names, int? line, Reading reading)
    {
        FileLimits.CheckShape(reading.Name, 1, names.Count);
        var given = names.ToHashSet();
        var positions = new Dictionary<string, int>();
        var headings = new Heading[names.Count];
        var renamed = new List<string>();
        for (int j = 0; j < names.Count; j++)
        {
            string wanted = names[j] == "" ? Invariant($"{Unnamed}{j}") : names[j];
            bool isNamed = !wanted.StartsWith(Unnamed, StringComparison.Ordinal);
            string name = wanted;
            if (positions.TryGetValue(wanted, out int earlier))
            {
                if (isNamed && reading.Options.NeedsOwnNames)
                {
                    string fault = Invariant($"columns {earlier + 1} and {j + 1} are both named {Phrases.Quote(wanted)}.");
                    throw line is null ? new InvalidDataException($"{reading.Name}: {fault}") : reading.ErrorIn(line.Value, fault);
                }

                name = Invariant($"{wanted} (column {j + 1})");
                while (given.Contains(name))
                {
                    name += "'";
                }

                renamed.Add(name);
            }

            positions.Add(name, j);
            headings[j] = new(name, isNamed);
        }

        if (renamed.Count > 0)
        {
            reading.Note($"{reading.Name} repeats names, so the later columns are called {Phrases.List(renamed)}.");
        }

        return headings;
    }
}

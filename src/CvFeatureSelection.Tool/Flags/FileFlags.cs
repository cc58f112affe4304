using System.CommandLine;
using System.Text;

namespace CvFeatureSelection.Tool;

/// <summary>The data file, and the flags that say how to read it.</summary>
internal sealed class FileFlags(Subcommand command)
{
    private const string StandardInput = "-";

    private readonly Argument<string> path = command.File(
        "data",
        "A CSV, Excel, Parquet, Arrow, JSON Lines, .npy, ARFF or LIBSVM file, also packed with gzip or zip; a folder of Parquet parts; "
        + "or - for standard input.");
    private readonly Option<string?> sheet = command.Flag<string?>("--sheet name", "The sheet of a workbook. [default: detected]");
    private readonly Option<Encoding?> encoding = command.Flag(
        "--encoding name", "The file's encoding. [default: detected]", "an encoding such as utf-8 or windows-1250", FindEncoding);
    private readonly Option<char?> delimiter = command.Flag(
        "--delimiter char", "What stands between cells. [default: detected]", "tab, space or a punctuation mark", FindDelimiter);
    private readonly Option<char?> decimalMark = command.Flag<char?>(
        "--decimal point|comma", "The decimal mark. [default: detected]", "point or comma",
        text => text switch { "point" or "." => '.', "comma" or "," => ',', _ => null });
    private readonly Option<int?> headerLine =
        command.Integer("--header-line n", "The line of the column names, or 0 for none. [default: detected]", least: 0);
    private readonly Option<int?> dataLine =
        command.Integer("--data-line n", "The line of the first row. [default: the first that holds no units or questions]", least: 1);
    private readonly Option<bool> transpose =
        command.Flag<bool>("--transpose", "The file has a sample in each column. [default: if the label is in the first column]");
    private readonly Option<bool> noTranspose = command.Flag<bool>("--no-transpose", "The file has a sample in each row.");
    private readonly Option<bool> keepSummaryRows =
        command.Flag<bool>("--keep-summary-rows", "Take rows that look like totals or averages for data.");

    public static OptionNames Names { get; } = new()
    {
        Encoding = "--encoding",
        DecimalMark = "--decimal",
        HeaderLine = "--header-line",
        DataLine = "--data-line",
        Sheet = "--sheet",
        Transpose = "--transpose",
        NoTranspose = "--no-transpose",
        KeepSummaryRows = "--keep-summary-rows",
        Categorical = "--categorical",
        Numeric = "--numeric",
    };

    /// <summary>A path to what will be read, also if that comes by standard input.</summary>
    public string Source(ParseResult args, Terminal terminal) => Path(args) == StandardInput ? terminal.InputPath : Path(args);

    /// <summary>Reads a table whose warnings the selection will give.</summary>
    public CellTable ReadForSelection(string[] known, ParseResult args, Terminal terminal, CancellationToken cancellation) =>
        Read(Options(args, terminal) with { KnownColumns = known }, args, terminal, cancellation);

    /// <summary>Reads a matrix. A file that lacks a header or repeats a name is refused, and no names are made up.</summary>
    public CellTable ReadMatrix(IReadOnlyList<string> known, ParseResult args, Terminal terminal, CancellationToken cancellation) =>
        Warn(Read(Options(args, terminal) with { KnownColumns = known, NeedsOwnNames = true }, args, terminal, cancellation), terminal);

    /// <summary>Reads the rows that a model is to score.</summary>
    public CellTable ReadFor(TableModel model, ParseResult args, Terminal terminal, CancellationToken cancellation) =>
        Warn(Read(Options(args, terminal).For(model), args, terminal, cancellation), terminal);

    private static CellTable Warn(CellTable table, Terminal terminal)
    {
        foreach (var warning in table.Warnings)
        {
            terminal.Warn(FlagWording.WithKind(warning));
        }

        return table;
    }

    private TableFileOptions Options(ParseResult args, Terminal terminal) => new()
    {
        Encoding = args.GetValue(encoding),
        Delimiter = args.GetValue(delimiter),
        DecimalMark = args.GetValue(decimalMark),
        HeaderLine = args.GetValue(headerLine),
        DataLine = args.GetValue(dataLine),
        Transpose = (args.GetValue(transpose), args.GetValue(noTranspose)) switch
        {
            (true, true) => throw new InputException($"{transpose.Name} and {noTranspose.Name} contradict each other."),
            (false, false) => null,
            var (wanted, _) => wanted,
        },
        KeepSummaryRows = args.GetValue(keepSummaryRows),
        Sheet = args.GetValue(sheet),
        OnNote = terminal.Note,
        NotesWarnings = false,
        Names = Names,
    };

    private CellTable Read(TableFileOptions options, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        if (Path(args) != StandardInput)
        {
            return FileFormats.Read(new Reading(Path(args), options, cancellation));
        }

        var ofInput = new Reading("standard input", options, cancellation);
        using var input = terminal.OpenInput?.Invoke()
            ?? throw new InputException("The file - is standard input, but nothing is piped in.");
        return FileFormats.Read(ByteSource.FromStream(input, ofInput), ofInput);
    }

    private string Path(ParseResult args) => args.GetRequiredValue(path);

    private static char? FindDelimiter(string text) => text switch
    {
        "tab" or @"\t" => '\t',
        "space" => ' ',
        [var mark] when TableFileOptions.CanDelimit(mark) => mark,
        _ => null,
    };

    private static Encoding? FindEncoding(string name)
    {
        try
        {
            var pages = CodePagesEncodingProvider.Instance;
            string number = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(number, out int page)
                ? pages.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : pages.GetEncoding(name) ?? Encoding.GetEncoding(name == "utf8" ? "utf-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}

using System.CommandLine;
using System.Text;

namespace CvFeatureSelection.Tool;

/// <summary>The data file, and the flags that say how to read it.</summary>
internal sealed class FileFlags(Subcommand command)
{
    private const string StandardInput = "-";

    private readonly Argument<string> path =
        command.File("data", "A CSV, Excel, Parquet, ARFF or LIBSVM file, also packed with gzip or zip; or - for standard input.");
    private readonly Option<string?> sheet = command.Flag<string?>("--sheet name", "The sheet of a workbook. [default: the first]");
    private readonly Option<Encoding?> encoding = command.Flag(
        "--encoding name", "The file's encoding. [default: detected]", "an encoding such as utf-8 or windows-1250", FindEncoding);
    private readonly Option<char?> delimiter = command.Flag(
        "--delimiter char", "What stands between cells. [default: detected]", "tab, space or a punctuation mark", FindDelimiter);
    private readonly Option<char?> decimalMark = command.Flag<char?>(
        "--decimal point|comma", "The decimal mark. [default: detected]", "point or comma",
        text => text switch { "point" or "." => '.', "comma" or "," => ',', _ => null });
    private readonly Option<int?> headerLine =
        command.Integer("--header-line n", "The line of the column names, or 0 for none. [default: detected]", least: 0);

    public static OptionNames Names { get; } = new("--encoding", "--decimal", "--header-line", "--sheet");

    /// <summary>A path to what will be read, also if that comes by standard input.</summary>
    public string Source(ParseResult args, Terminal terminal) => Path(args) == StandardInput ? terminal.InputPath : Path(args);

    /// <param name="args">The command line.</param>
    /// <param name="needsOwnNames">Whether to refuse a file that lacks a header or repeats a name, instead of making names up.</param>
    /// <param name="terminal">Takes the notes, and gives standard input.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public CellTable Read(ParseResult args, bool needsOwnNames, Terminal terminal, CancellationToken cancellation) =>
        Read(Options(args, terminal) with { NeedsOwnNames = needsOwnNames }, args, terminal, cancellation);

    /// <summary>Reads the rows that a model is to score.</summary>
    public CellTable ReadFor(TableModel model, ParseResult args, Terminal terminal, CancellationToken cancellation) =>
        Read(Options(args, terminal).For(model), args, terminal, cancellation);

    private TableFileOptions Options(ParseResult args, Terminal terminal) => new()
    {
        Encoding = args.GetValue(encoding),
        Delimiter = args.GetValue(delimiter),
        DecimalMark = args.GetValue(decimalMark),
        HeaderLine = args.GetValue(headerLine),
        Sheet = args.GetValue(sheet),
        OnNote = terminal.Note,
        Names = Names,
    };

    private CellTable Read(TableFileOptions options, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        if (Path(args) != StandardInput)
        {
            var ofFile = new Reading(Path(args), options, cancellation);
            return FileFormats.Read(ByteSource.FromFile(ofFile), ofFile);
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

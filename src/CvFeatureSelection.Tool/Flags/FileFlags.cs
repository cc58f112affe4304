using System.CommandLine;
using System.Text;
using CvFeatureSelection.Tool.Files;
using CvFeatureSelection.Tool.Output;

namespace CvFeatureSelection.Tool.Commands;

/// <summary>The data file, and the flags that say how to read it.</summary>
internal sealed class FileFlags(Subcommand command)
{
    private readonly Argument<string> path = command.File("data", "A CSV, TSV or LIBSVM file.");
    private readonly Option<bool> dropMissing = command.Flag<bool>("--drop-missing", "Drop rows with missing values, and count them.");
    private readonly Option<Encoding?> encoding = command.Flag(
        "--encoding name", "The file's encoding. [default: detected]", "an encoding such as utf-8 or windows-1250", FindEncoding);
    private readonly Option<char?> delimiter = command.Flag(
        "--delimiter char", "What stands between cells. [default: detected]", "tab, space or a punctuation mark", FindDelimiter);
    private readonly Option<char?> decimalMark = command.Flag<char?>(
        "--decimal point|comma", "The decimal mark. [default: detected]", "point or comma",
        text => text switch { "point" or "." => '.', "comma" or "," => ',', _ => null });
    private readonly Option<int?> headerLine =
        command.Integer("--header-line n", "The line of the column names, or 0 for none. [default: detected]", least: 0);

    public string Path(ParseResult args) => args.GetRequiredValue(path);

    public bool DropMissing(ParseResult args) => args.GetValue(dropMissing);

    public Table Read(ParseResult args, Terminal terminal, CancellationToken cancellation) => Table.Read(
        Path(args),
        new(args.GetValue(encoding), args.GetValue(delimiter), args.GetValue(decimalMark), args.GetValue(headerLine)),
        terminal.Note,
        cancellation);

    private static char? FindDelimiter(string text) => text switch
    {
        "tab" or @"\t" or "\t" => '\t',
        "space" => ' ',
        [>= ' ' and <= '~' and not '"' and var mark] when !char.IsAsciiLetterOrDigit(mark) => mark,
        _ => null,
    };

    private static Encoding? FindEncoding(string name)
    {
        try
        {
            var pages = CodePagesEncodingProvider.Instance;
            return int.TryParse(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name, out int page)
                ? pages.GetEncoding(page) ?? Encoding.GetEncoding(page)
                : pages.GetEncoding(name) ?? Encoding.GetEncoding(name == "utf8" ? "utf-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}

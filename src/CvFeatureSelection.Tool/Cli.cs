using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace CvFeatureSelection.Tool;

/// <summary>Runs a command line, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class Cli
{
    public const int Success = 0;
    public const int Failure = 1;
    public const int BadInput = 2;
    public const int Interrupted = 130;

    public static int Run(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        // Flags, messages and files read the same in every locale.
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            int code = Invoke(Parse(args is [] ? ["--help"] : args), terminal, cancellation);
            return terminal.OutputFailure is { } failure
                ? throw new IOException($"Cannot write to standard output: {failure.Message.TrimEnd('.')}.", failure)
                : code;
        }
        catch (Exception error)
        {
            return Explain(error is AggregateException several ? several.Flatten().InnerExceptions[0] : error, terminal);
        }
    }

    private static int Invoke(ParseResult parsed, Terminal terminal, CancellationToken cancellation)
    {
        if (parsed is { Action: null, CommandResult.Command: Subcommand command })
        {
            command.Run(parsed, terminal, cancellation);
            return Success;
        }

        return parsed.Invoke(new() { Output = terminal.Out, EnableDefaultExceptionHandler = false });
    }

    private static ParseResult Parse(string[] args)
    {
        var root = new RootCommand("Finds the provably best columns for a prediction, by cross-validation.")
        {
            new SelectCommand(),
            new PredictCommand(),
            new EvaluateCommand(),
            new ConvertCommand(),
            new FitCommand(),
            new CompareCommand(),
            new ExportCommand(),
        };

        // Without response files, a column's name may begin with @.
        var parsed = root.Parse(args, new() { ResponseFileTokenReplacer = null });
        string faults = MisplacedFlag(parsed, args) ?? string.Join(" ", parsed.Errors.Select(error => error.Message).Distinct());
        if (faults != "")
        {
            string help = parsed.CommandResult.Command is Subcommand named ? $"cvfs {named.Name} --help" : "cvfs --help";
            throw new InputException($"{faults} See '{help}'.");
        }

        return parsed;
    }

    /// <summary>The parser takes a mistyped flag for a file, and the flag after a forgotten value for that value.</summary>
    private static string? MisplacedFlag(ParseResult parsed, string[] args)
    {
        if (parsed.CommandResult.Command is not Subcommand command)
        {
            return null;
        }

        var flags = args.TakeWhile(arg => arg != "--").Where(arg => arg.StartsWith("--", StringComparison.Ordinal)).ToHashSet();
        var known = command.Options.SelectMany(option => option.Aliases.Append(option.Name)).Append("--help").ToHashSet();
        if (flags.Select(flag => flag.Split('=', ':')[0]).FirstOrDefault(flag => !known.Contains(flag)) is { } unknown)
        {
            return $"There is no flag {Phrases.Quote(unknown)}.";
        }

        var given = parsed.CommandResult.Children.OfType<OptionResult>();
        var starved = given.FirstOrDefault(option => option.Tokens.Any(token => flags.Contains(token.Value)));
        return starved is null ? null : $"{starved.Option.Name} needs a value.";
    }

    private static int Explain(Exception error, Terminal terminal)
    {
        switch (error)
        {
            case OperationCanceledException:
                terminal.Tell("Interrupted before there was a result. Nothing was written.");
                return Interrupted;
            case EmptyAnswerException empty:
                terminal.Tell($"Error: {empty.Message}");
                return empty.WasInterrupted ? Interrupted : Failure;
            case InputException input:
                foreach (string problem in input.Problems)
                {
                    terminal.Tell($"Error: {problem}");
                }

                return BadInput;
            case ArgumentException or InvalidDataException or FileNotFoundException:
                terminal.Tell($"Error: {FlagWording.Of(error)}");
                return BadInput;
            case OutOfMemoryException:
                terminal.Tell("Error: There is not enough memory. Use fewer rows, columns or --threads, or a machine with more memory.");
                return Failure;
            case IOException or UnauthorizedAccessException or GurobiException:
                terminal.Tell($"Error: {error.Message}");
                return Failure;
            default:
                terminal.Tell($"Error: {error.GetType().Name}: {error.Message}");
                return Failure;
        }
    }
}

using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.RegularExpressions;
using CvFeatureSelection.Tool.Commands;
using CvFeatureSelection.Tool.Output;

namespace CvFeatureSelection.Tool;

/// <summary>Runs a command line, and turns whatever goes wrong into a message and an exit code.</summary>
internal static partial class Cli
{
    public const int Success = 0, Failure = 1, BadInput = 2, Interrupted = 130;

    public static int Run(string[] args, Terminal terminal, CancellationToken cancellation)
    {
        // Flags, messages and files read the same in every locale.
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        var root = new RootCommand("Finds the provably best feature subset for a linear classifier, by cross-validation.")
        {
            new FitCommand(),
            new PredictCommand(),
            new CompareCommand(),
            new ExportCommand(),
        };

        try
        {
            // Without response files, a column's name may begin with @.
            var parsed = root.Parse(args is [] ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
            string faults = MisplacedFlag(parsed, args) ?? string.Join(" ", parsed.Errors.Select(error => error.Message).Distinct());
            if (faults != "")
            {
                string help = parsed.CommandResult.Command is Subcommand named ? $"cvfs {named.Name} --help" : "cvfs --help";
                throw new InputException($"{faults} See '{help}'.");
            }

            if (parsed is { Action: null, CommandResult.Command: Subcommand command })
            {
                command.Run(parsed, terminal, cancellation);
                return Success;
            }

            return parsed.Invoke(new() { Output = terminal.Out, EnableDefaultExceptionHandler = false });
        }
        catch (OperationCanceledException)
        {
            terminal.Tell("Interrupted before there was a result. Nothing was written.");
            return Interrupted;
        }
        catch (Exception error)
        {
            bool badInput = error is InputException or ArgumentException or InvalidDataException;
            bool foreseen = badInput || error is IOException or UnauthorizedAccessException or GurobiException;
            string message = foreseen ? ParameterName().Replace(error.Message, "") : $"{error.GetType().Name}: {error.Message}";
            terminal.Tell($"Error: {message}");
            return badInput ? BadInput : Failure;
        }
    }

    /// <summary>The parser takes a mistyped flag for a file, and the flag after a forgotten value for that value.</summary>
    private static string? MisplacedFlag(ParseResult parsed, string[] args)
    {
        if (parsed.CommandResult.Command is not Subcommand command)
        {
            return null;
        }

        var flags = args.TakeWhile(arg => arg != "--").Where(arg => arg.StartsWith("--", StringComparison.Ordinal)).ToHashSet();
        var known = command.Options.Select(option => option.Name).Append("--help").ToHashSet();
        return flags.Select(flag => flag.Split('=', ':')[0]).FirstOrDefault(flag => !known.Contains(flag)) is { } unknown
            ? $"There is no flag {Words.Quote(unknown)}."
            : parsed.CommandResult.Children.OfType<OptionResult>()
                .Where(option => option.Tokens.Any(token => flags.Contains(token.Value)))
                .Select(option => $"{option.Option.Name} needs a value.").FirstOrDefault();
    }

    [GeneratedRegex(@" \(Parameter '\w+'\)(\s+Actual value was .*)?$")]
    private static partial Regex ParameterName();
}

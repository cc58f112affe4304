using System.CommandLine;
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
            if (parsed.Errors.Count > 0)
            {
                string help = parsed.CommandResult.Command is Subcommand named ? $"cvfs {named.Name} --help" : "cvfs --help";
                throw new InputException($"{string.Join(" ", parsed.Errors.Select(error => error.Message).Distinct())} See '{help}'.");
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

    [GeneratedRegex(@" \(Parameter '\w+'\)(\s+Actual value was .*)?$")]
    private static partial Regex ParameterName();
}

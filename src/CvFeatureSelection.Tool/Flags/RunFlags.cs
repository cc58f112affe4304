using System.CommandLine;
using Microsoft.Extensions.Logging;

namespace CvFeatureSelection.Tool;

/// <summary>How a search is run, whatever it searches: its time, its threads, its solver and its log.</summary>
/// <param name="command">The command.</param>
/// <param name="defaultSeconds">The time limit that the library has for it.</param>
internal sealed class RunFlags(Subcommand command, int defaultSeconds)
{
    /// <summary>The flag whose values may be a licence's secrets.</summary>
    public const string GurobiParameter = "--gurobi-param";

    private readonly Option<TimeSpan?> timeLimit = command.Flag(
        "--time-limit seconds|none",
        $"The limit on a fit. [default: {defaultSeconds}, or less if a proof is out of reach]",
        "seconds or none",
        Flags.Duration);
    private readonly Option<double?> gap = command.Flag<double?>(
        "--gap fraction",
        "Stop once no subset can be better by more than this share of the loss. [default: 0]",
        "a number from 0 to below 1, such as 0.001",
        text => Flags.Amount(text) is < 1 and double fraction ? fraction : null);
    private readonly Option<int?> threads = command.Integer("--threads n", "The most threads to use. [default: every core]", least: 1);
    private readonly Option<string?> solver =
        command.Choice("--solver", "What proves the optimum. [default: built-in]", "built-in", "gurobi");
    private readonly Option<string?> assembly =
        command.Flag<string?>("--gurobi-path path", "Gurobi's installation folder, or its .NET assembly. [default: GUROBI_HOME]");
    private readonly Option<string[]> parameters = command.Flag<string[]>($"{GurobiParameter} name=value", "Any Gurobi parameter.");
    private readonly Option<bool> verbose = command.Flag<bool>("--verbose", "Show the solver's log instead of the progress line.");

    public Option Solver => solver;
    public Option Gap => gap;

    public bool IsVerbose(ParseResult args) => args.GetValue(verbose);

    /// <summary>The time for work that only a report wants: the lesser of its usual time and the user's limit.</summary>
    public TimeSpan ReportTime(ParseResult args, Terminal terminal, TimeSpan usual)
    {
        var time = terminal.ReportTimeLimit ?? usual;
        return args.GetValue(timeLimit) is { } limit && limit != Timeout.InfiniteTimeSpan && limit < time ? limit : time;
    }

    public void Check(ParseResult args)
    {
        if (!UsesGurobi(args))
        {
            args.Forbid("needs --solver gurobi", assembly, parameters);
        }
        else
        {
            args.Forbid($"applies only to the built-in solver; for Gurobi, give {GurobiParameter} MIPGap=value", gap);
        }
    }

    public Settings Apply(Settings settings, ParseResult args, Terminal terminal) => settings
        .If(args.GetValue(timeLimit), (s, limit) => s.WithTimeLimit(limit))
        .If(args.GetValue(threads), (s, count) => s.WithThreads(count))
        .If(IsVerbose(args), s => s.WithLogger(new TerminalLogger(terminal, LogLevel.Debug)));

    public CvOptions Apply(CvOptions options, ParseResult args) => options
        .If(args.GetValue(gap), (o, tolerance) => o.WithGapTolerance(tolerance))
        .If(UsesGurobi(args), o => o.UseGurobi(Gurobi(args)));

    public TableSelector Apply(TableSelector selector, ParseResult args, Terminal terminal)
    {
        var options = selector.Options;
        return new(options with { Settings = Apply(options.Settings, args, terminal), Search = Apply(options.Search, args) });
    }

    private bool UsesGurobi(ParseResult args) => args.GetValue(solver) == "gurobi";

    private GurobiOptions Gurobi(ParseResult args)
    {
        var options = new GurobiOptions { AssemblyPath = args.GetValue(assembly) };
        foreach (string entry in args.GetValue(parameters) ?? [])
        {
            // The entry is not quoted, since it may be a licence's secret.
            if (entry.Split('=', 2) is not [not "" and var name, var value])
            {
                throw new InputException($"{parameters.Name} must be name=value.");
            }

            options.Parameters[name] = value;
        }

        return options;
    }
}

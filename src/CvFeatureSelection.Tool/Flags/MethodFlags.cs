using System.CommandLine;
using CvFeatureSelection.Tool.Data;
using CvFeatureSelection.Tool.Output;
using Microsoft.Extensions.Logging;

namespace CvFeatureSelection.Tool.Commands;

/// <summary>Builds any of the six methods from the flags that <c>fit</c> and <c>compare</c> share.</summary>
internal sealed class MethodFlags(Subcommand command)
{
    public const string CvSvm = "cv-svm", CvLsSvm = "cv-ls-svm", L1Svm = "l1-svm", SvmRfe = "svm-rfe", LrAic = "lr-aic", LrBic = "lr-bic";
    public const string OnlyCv = $"applies only to {CvSvm} and {CvLsSvm}";
    public static readonly string[] Names = [CvSvm, CvLsSvm, L1Svm, SvmRfe, LrAic, LrBic];

    private readonly SelectorFlags common = new(command);
    private readonly CvFlags cv = new(command);
    private readonly Option<bool> oneError =
        command.Flag<bool>("--one-standard-error", "Select the smallest subset within one standard error of the best.");
    private readonly Option<bool> refit = command.Flag<bool>("--refit", "Train the model on all rows instead of averaging the folds.");
    private readonly Option<double[]?> c =
        command.Flag("--c numbers", "C of l1-svm and svm-rfe. [default: tuned]", "numbers above 0, such as 0.1,1,10", Flags.Grid);
    private readonly Option<int?> size = command.Integer("--rfe-features n", "How many features svm-rfe keeps. [default: tuned]", least: 1);
    private readonly Option<double?> step = command.Flag<double?>(
        "--rfe-step fraction", "The share that svm-rfe drops in a round. [default: one feature]", "a number from 0 to below 1",
        text => Flags.Amount(text) is < 1 and double fraction ? fraction : null);
    private readonly Option<TimeSpan?> timeLimit = command.Flag(
        "--time-limit seconds|none", "The limit on a fit. [default: 300, or less if a proof is out of reach]", "seconds or none", Duration);
    private readonly Option<int?> threads = command.Integer("--threads n", "The most threads to use. [default: every core]", least: 1);
    private readonly Option<string?> solver =
        command.Choice("--solver", "What proves the optimum. [default: built-in]", "built-in", "gurobi");
    private readonly Option<string?> assembly =
        command.Flag<string?>("--gurobi-path path", "Gurobi's .NET assembly or its folder. [default: under GUROBI_HOME]");
    private readonly Option<string[]> parameters = command.Flag<string[]>("--gurobi-param name=value", "Any Gurobi parameter.");
    private readonly Option<bool> verbose = command.Flag<bool>("--verbose", "Show the solver's log instead of the progress line.");

    public Option<int?> Seed => common.Seed;

    public static string? Find(string text) => Array.Find(Names, name => name.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase));

    public static bool IsCv(string method) => method is CvSvm or CvLsSvm;

    public bool IsVerbose(ParseResult args) => args.GetValue(verbose);

    /// <summary>The lesser of <paramref name="time"/> and the user's limit.</summary>
    public TimeSpan WithinTimeLimit(ParseResult args, TimeSpan time) =>
        args.GetValue(timeLimit) is { } limit && limit != Timeout.InfiniteTimeSpan && limit < time ? limit : time;

    /// <summary>Whether the flags set the CV methods a problem that the others cannot be set.</summary>
    public bool IsConstrained(ParseResult args) => cv.Constraints.Any(args.Has);

    /// <summary>Refuses the flags that none of the methods takes.</summary>
    public void Check(ParseResult args, TrainingData data, params string[] methods)
    {
        args.Forbid(OnlyCv, methods.Any(IsCv) ? [] : [.. cv.All, oneError, refit, solver]);
        args.Forbid($"applies only to {L1Svm} and {SvmRfe}", methods.Any(method => method is L1Svm or SvmRfe) ? [] : [c]);
        args.Forbid($"applies only to {SvmRfe}", methods.Contains(SvmRfe) ? [] : [size, step]);
        args.Forbid("needs --solver gurobi", args.GetValue(solver) == "gurobi" ? [] : [assembly, parameters]);
        if (data.Weights is not null && !methods.Any(IsCv))
        {
            throw new InputException($"--weight-column {OnlyCv}.");
        }
    }

    public IFeatureSelector Build(string method, ParseResult args, TrainingData data, Terminal terminal)
    {
        T Common<T>(T selector)
            where T : FeatureSelector<T> => common.Apply(selector, args, data)
            .If(args.GetValue(timeLimit), (s, limit) => s.WithTimeLimit(limit))
            .If(args.GetValue(threads), (s, count) => s.WithThreads(count))
            .If(IsVerbose(args), s => s.WithLogger(new TerminalLogger(terminal, LogLevel.Debug)));

        T Cv<T>(T selector)
            where T : CvSelector<T> => cv.Apply(Common(selector), args, data)
            .If(args.GetValue(oneError), s => s.WithOneStandardErrorRule())
            .If(args.GetValue(refit), s => s.WithRefit())
            .If(args.GetValue(solver) == "gurobi", s => s.UseGurobi(Gurobi(args)));

        T Svm<T>(T selector)
            where T : SvmSelector<T> => Common(selector).If(args.GetList(c), (s, grid) => s.WithCGrid(grid));

        return method switch
        {
            CvSvm => Cv(new CvSvmSelector()),
            CvLsSvm => Cv(new CvLsSvmSelector()),
            L1Svm => Svm(new L1SvmSelector()),
            SvmRfe => Svm(new SvmRfeSelector())
                .If(args.GetValue(size), (s, count) => s.WithFeatureCount(count))
                .If(args.GetValue(step), (s, fraction) => s.WithStep(fraction)),
            LrAic => Common(new LrAicSelector()),
            _ => Common(new LrBicSelector()),
        };
    }

    private static TimeSpan? Duration(string text) => text == "none" || Flags.Amount(text) > int.MaxValue ? Timeout.InfiniteTimeSpan
        : Flags.Amount(text) is { } seconds ? TimeSpan.FromSeconds(seconds)
        : null;

    private GurobiOptions Gurobi(ParseResult args)
    {
        var options = new GurobiOptions { AssemblyPath = args.GetValue(assembly) };
        foreach (string[] pair in (args.GetValue(parameters) ?? []).Select(entry => entry.Split('=', 2)))
        {
            // The entry is not quoted, since it may be a licence's secret.
            options.Parameters[pair[0]] = pair is [not "", var value] ? value
                : throw new InputException($"{parameters.Name} must be name=value.");
        }

        return options;
    }
}

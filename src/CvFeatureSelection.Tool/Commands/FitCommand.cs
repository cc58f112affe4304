using System.CommandLine;
using System.Diagnostics;
using CvFeatureSelection.Tool.Data;
using CvFeatureSelection.Tool.Output;

namespace CvFeatureSelection.Tool.Commands;

/// <summary><c>cvfs fit</c>.</summary>
internal sealed class FitCommand : Subcommand
{
    private const int ReportedAlternatives = 10, ReportSeconds = 10;

    private readonly DataFlags dataFlags;
    private readonly MethodFlags methodFlags;
    private readonly Option<string?> method, modelPath, reportPath;
    private readonly Option<int?> alternatives;
    private readonly Option<bool> json, sizes, effects;

    public FitCommand()
        : base("fit", "Select features and fit a classifier. Ctrl-C keeps the best subset so far.")
    {
        modelPath = Flag<string?>("--out model.json", "Save the model, for cvfs predict or the library.");
        reportPath = Flag<string?>("--report report.html", "Write a page with the weights, the loss by size and the alternatives.");
        json = Flag<bool>("--json", "Print the result as JSON.");
        dataFlags = new(this);
        method = Flag("--method name", $"{string.Join(", ", MethodFlags.Names)}. [default: {MethodFlags.CvSvm}]",
            $"one of {string.Join(", ", MethodFlags.Names)}", MethodFlags.Find);
        alternatives = Integer("--alternatives n", "Find this many best subsets, the winner included. [default: 1]", 1, 10_000);
        sizes = Flag<bool>("--best-of-each-size", "Also find the best subset of each size.");
        effects = Flag<bool>("--effects", "Show how the loss rises when one feature alone is added or dropped.");
        methodFlags = new(this);
    }

    public override void Run(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        string name = args.GetValue(method) ?? MethodFlags.CvSvm, source = dataFlags.Path(args);
        args.Forbid(MethodFlags.OnlyCv, MethodFlags.IsCv(name) ? [] : [alternatives, sizes, effects]);
        OutputFile.Check([source], args.GetValue(modelPath), args.GetValue(reportPath));
        var data = dataFlags.Read(args, terminal, cancellation);
        methodFlags.Check(args, data, name);

        var progress = new Latest<SearchProgress>();
        var selector = methodFlags.Build(name, args, data, terminal) switch
        {
            CvSvmSelector hinge => WithDetails(hinge, args).WithProgress(progress),
            CvLsSvmSelector squared => WithDetails(squared, args).WithProgress(progress),
            var other => other,
        };
        string Describe() => progress.Value is not { } now ? $"{selector.Name} is running"
            : $"{Words.Count(now.SelectedIndices.Count, "feature")}, "
                + $"loss {now.UpperBound:G6}, lower bound {now.LowerBound:G6}, gap {now.Gap:0.##%}"
                + (now.Gap == 0 && args.GetValue(sizes) ? "; then each size" : "");
        var clock = Stopwatch.StartNew();
        var result = terminal.Watch(() => selector.Fit(data.X, data.Y, cancellation), Describe, methodFlags.IsVerbose(args));
        clock.Stop();

        // The result is shown first, so that it is not lost if a file cannot be written.
        if (args.GetValue(json))
        {
            JsonOutput.Write(terminal, result, data);
        }
        else
        {
            TextOutput.Write(terminal, result, data);
            if (result is CvSelectionResult<string> cv && (args.Has(alternatives) || args.Has(sizes) || args.Has(effects)))
            {
                TextOutput.WriteDetails(terminal, cv);
            }
        }

        foreach (var warning in result.Warnings)
        {
            terminal.Tell($"Warning: {warning}");
        }

        if (args.GetValue(modelPath) is { } model)
        {
            Variable.Save(data.Variables, result.Model).Save(model);
            terminal.Tell($"Wrote {model}.");
        }

        if (args.GetValue(reportPath) is { } report)
        {
            var survey = (methodFlags.Build(name, args, data, terminal), result) switch
            {
                (CvSvmSelector hinge, CvSelectionResult<string> cv) => Survey(hinge, cv),
                (CvLsSvmSelector squared, CvSelectionResult<string> cv) => Survey(squared, cv),
                _ => null,
            };
            string html = HtmlReport.Render(Path.GetFileName(source), result, survey, data, terminal.Notes);
            OutputFile.Write(report, page => page.Write(html));
            terminal.Tell($"Wrote {report}.");
        }

        // Proving every size can take far longer than the answer did, so what only the report wants gets a short search of its own.
        SubsetSurvey Survey<T>(T fresh, CvSelectionResult<string> answer)
            where T : CvSelector<T>
        {
            bool hasSizes = args.GetValue(sizes), hasAlternatives = args.Has(alternatives);
            if (cancellation.IsCancellationRequested || (hasSizes && hasAlternatives))
            {
                return new(answer.BestOfEachSize, answer.Alternatives);
            }

            var limit = methodFlags.WithinTimeLimit(args, clock.Elapsed + TimeSpan.FromSeconds(ReportSeconds));
            terminal.Tell($"Searching up to {limit.TotalSeconds:0.#} s for the report's other subsets. Ctrl-C cuts that short.");
            var more = fresh.WithGamma(answer.Gamma).WithTimeLimit(limit)
                .If(!hasSizes, s => s.WithBestOfEachSize())
                .If(!hasAlternatives, s => s.WithAlternatives(ReportedAlternatives))
                .Fit(data.X, data.Y, cancellation);
            return new((hasSizes ? answer : more).BestOfEachSize, (hasAlternatives ? answer : more).Alternatives);
        }
    }

    private T WithDetails<T>(T selector, ParseResult args)
        where T : CvSelector<T> => selector
        .If(args.GetValue(alternatives), (s, count) => s.WithAlternatives(count))
        .If(args.GetValue(sizes), s => s.WithBestOfEachSize())
        .If(args.GetValue(effects), s => s.WithFeatureEffects());
}

using System.CommandLine;

namespace CvFeatureSelection.Tool;

/// <summary><c>cvfs fit</c>.</summary>
internal sealed class FitCommand : Subcommand
{
    private const int MostAlternatives = 10_000;
    private const int ReportedAlternatives = 10;
    private static readonly TimeSpan ReportTime = TimeSpan.FromSeconds(10);

    private readonly DataFlags dataFlags;
    private readonly MethodFlags methodFlags;
    private readonly Option<string?> method;
    private readonly Option<string?> modelPath;
    private readonly Option<string?> reportPath;
    private readonly Option<int?> alternatives;
    private readonly Option<bool> json;
    private readonly Option<bool> sizes;
    private readonly Option<bool> effects;

    public FitCommand()
        : base("fit", "Select features and fit a classifier. Ctrl-C keeps the best subset so far.")
    {
        modelPath = Flag<string?>("--out model.json", "Save the model, for cvfs predict or the library.");
        reportPath = Flag<string?>("--report report.html", "Write a page with the weights, the loss by size and the alternatives.");
        json = Flag<bool>("--json", "Print the result as JSON.");
        dataFlags = new(this);
        method = Flag("--method name", $"{string.Join(", ", MethodFlags.Names)}. [default: {MethodFlags.CvSvm}]",
            $"one of {string.Join(", ", MethodFlags.Names)}", MethodFlags.Find);
        alternatives = Integer("--alternatives n", "Find this many best subsets, the winner included. [default: 1]", 1, MostAlternatives);
        sizes = Flag<bool>("--best-of-each-size", "Also find the best subset of each size.");
        effects = Flag<bool>("--effects", "Show how the loss rises when one feature alone is added or dropped.");
        methodFlags = new(this);
    }

    public override void Run(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        string name = args.GetValue(method) ?? MethodFlags.CvSvm;
        if (!MethodFlags.IsCv(name))
        {
            args.Forbid(MethodFlags.OnlyCv, alternatives, sizes, effects);
        }

        OutputFile.Check([dataFlags.Path(args)], args.GetValue(modelPath), args.GetValue(reportPath));
        var data = dataFlags.Read(args, terminal, cancellation);
        methodFlags.Check(args, data, name);
        methodFlags.NoteUnused(args, terminal, [name], hasOuterFolds: false);
        var selector = methodFlags.Build(name, args, data, terminal);
        var result = Fit(selector, data, args, terminal, cancellation);

        // The result is shown first, so that it is not lost if a file cannot be written.
        Show(result, data, args, terminal);
        if (args.GetValue(modelPath) is { } path)
        {
            var model =
                result.Model.If(InputColumn.ToMetadata(data.Inputs), (m, inputs) => m.WithMetadata(InputColumn.MetadataKey, inputs));
            model.Save(path);
            terminal.Tell($"Wrote {path}.");
        }

        if (args.GetValue(reportPath) is { } report)
        {
            var survey = (selector, result) switch
            {
                (CvSvmSelector hinge, CvSelectionResult<string> cv) => Survey(hinge, cv, data, args, terminal, cancellation),
                (CvLsSvmSelector squared, CvSelectionResult<string> cv) => Survey(squared, cv, data, args, terminal, cancellation),
                _ => null,
            };
            string html = HtmlReport.Render(Path.GetFileName(data.Source), result, survey, data, [.. terminal.Warnings, .. terminal.Notes]);
            OutputFile.Write(report, terminal, page => page.Write(html));
        }
    }

    private SelectionResult<string> Fit(
        IFeatureSelector selector, TrainingData data, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var progress = new Latest<SearchProgress>();
        selector = selector switch
        {
            CvSvmSelector hinge => WithDetails(hinge, args).WithProgress(progress),
            CvLsSvmSelector squared => WithDetails(squared, args).WithProgress(progress),
            _ => selector,
        };
        return terminal.Watch(() => selector.Fit(data.X, data.Y, cancellation), Describe, methodFlags.IsVerbose(args));

        string Describe()
        {
            if (progress.Value is not { } now)
            {
                return $"{selector.Name} is running";
            }

            string next = now.Gap == 0 && args.GetValue(sizes) ? "; then each size" : "";
            return $"{Phrases.Count(now.SelectedIndices.Count, "feature")}, {Summary.Bounds(now)}{next}";
        }
    }

    private void Show(SelectionResult<string> result, TrainingData data, ParseResult args, Terminal terminal)
    {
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
    }

    /// <summary>Proving every size can take far longer than the answer did, so what only the report wants gets a short search.</summary>
    private SubsetSurvey Survey<T>(
        T selector, CvSelectionResult<string> answer, TrainingData data, ParseResult args, Terminal terminal,
        CancellationToken cancellation)
        where T : CvSelector<T>
    {
        bool hasSizes = args.GetValue(sizes);
        bool hasAlternatives = args.Has(alternatives);
        if (cancellation.IsCancellationRequested || (hasSizes && hasAlternatives))
        {
            return new(answer.BestOfEachSize, answer.Alternatives);
        }

        var limit = methodFlags.WithinTimeLimit(args, answer.Elapsed + ReportTime);
        terminal.Tell($"Searching up to {limit.TotalSeconds:0.#} s for the report's other subsets. Ctrl-C cuts that short.");
        var more = selector.WithGamma(answer.Gamma).WithTimeLimit(limit)
            .If(!hasSizes, s => s.WithBestOfEachSize())
            .If(!hasAlternatives, s => s.WithAlternatives(ReportedAlternatives))
            .Fit(data.X, data.Y, cancellation);
        return new(hasSizes ? answer.BestOfEachSize : more.BestOfEachSize, hasAlternatives ? answer.Alternatives : more.Alternatives);
    }

    private T WithDetails<T>(T selector, ParseResult args)
        where T : CvSelector<T> => selector
        .If(args.GetValue(alternatives), (s, count) => s.WithAlternatives(count))
        .If(args.GetValue(sizes), s => s.WithBestOfEachSize())
        .If(args.GetValue(effects), s => s.WithFeatureEffects());
}

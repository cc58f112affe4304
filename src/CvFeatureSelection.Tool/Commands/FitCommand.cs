using System.CommandLine;
using CvFeatureSelection.Tool.Data;
using CvFeatureSelection.Tool.Output;

namespace CvFeatureSelection.Tool.Commands;

/// <summary><c>cvfs fit</c>.</summary>
internal sealed class FitCommand : Subcommand
{
    private const int ReportedAlternatives = 10;

    private readonly DataFlags dataFlags;
    private readonly MethodFlags methodFlags;
    private readonly Option<string?> method, modelPath, reportPath;
    private readonly Option<int?> alternatives;
    private readonly Option<bool> json, sizes, effects;

    public FitCommand()
        : base("fit", "Select features and fit a classifier. Ctrl-C keeps the best subset so far.")
    {
        modelPath = Flag<string?>("--out model.json", "Save the model, for cvfs predict or the library.");
        reportPath = Flag<string?>(
            "--report report.html", $"Write a page; implies --best-of-each-size and {ReportedAlternatives} alternatives.");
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
                + (now.Gap == 0 && WantsSizes(args) ? "; then each size" : "");
        var result = terminal.Watch(() => selector.Fit(data.X, data.Y, cancellation), Describe, methodFlags.IsVerbose(args));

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
            OutputFile.Write(report, page => page.Write(HtmlReport.Render(Path.GetFileName(source), result, data, terminal.Notes)));
            terminal.Tell($"Wrote {report}.");
        }
    }

    private bool WantsSizes(ParseResult args) => args.GetValue(sizes) || args.Has(reportPath);

    private T WithDetails<T>(T selector, ParseResult args)
        where T : CvSelector<T> => selector
        .If(args.GetValue(alternatives) ?? (args.Has(reportPath) ? ReportedAlternatives : null), (s, count) => s.WithAlternatives(count))
        .If(WantsSizes(args), s => s.WithBestOfEachSize())
        .If(args.GetValue(effects), s => s.WithFeatureEffects());
}

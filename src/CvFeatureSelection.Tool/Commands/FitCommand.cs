using System.CommandLine;

namespace CvFeatureSelection.Tool;

/// <summary><c>cvfs fit</c>.</summary>
internal sealed class FitCommand : Subcommand
{
    private const int MostAlternatives = 10_000;
    private const int ReportedAlternatives = 10;
    private static readonly TimeSpan ReportTime = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan OuterFoldTime = TimeSpan.FromSeconds(4);

    private readonly DataFlags dataFlags;
    private readonly MethodFlags methodFlags;
    private readonly CheckpointFlags checkpointFlags;
    private readonly Option<string?> method;
    private readonly Option<string?> modelPath;
    private readonly Option<string?> reportPath;
    private readonly Option<int?> alternatives;
    private readonly Option<bool> json;
    private readonly Option<bool> sizes;
    private readonly Option<bool> effects;

    public FitCommand()
        : base("fit", "Select features of a complete matrix, by any method. Ctrl-C keeps the best subset so far.")
    {
        modelPath = Flag<string?>("--out model.json", "Save the model, for cvfs predict or the library.");
        reportPath = Flag<string?>("--report report.html", "Write a page with the accuracy, the weights and the alternatives.");
        json = Flag<bool>("--json", "Print the result as JSON.");
        dataFlags = new(this);
        method = Flag("--method name", $"{string.Join(", ", MethodFlags.Names)}. [default: {MethodFlags.CvSvm}]",
            $"one of {string.Join(", ", MethodFlags.Names)}", text => MethodFlags.Find(text, MethodFlags.Names));
        alternatives = Integer("--alternatives n", "Find this many best subsets, the winner included. [default: 1]", 1, MostAlternatives);
        sizes = Flag<bool>("--best-of-each-size", "Also find the best subset of each size.");
        effects = Flag<bool>("--effects", "Show how the loss rises when one feature alone is added or dropped.");
        checkpointFlags = new(this);
        methodFlags = new(this);
    }

    public override void Run(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        string name = args.GetValue(method) ?? MethodFlags.CvSvm;
        if (!MethodFlags.IsCv(name))
        {
            args.Forbid(MethodFlags.OnlyCv, alternatives, sizes, effects, checkpointFlags.File);
        }

        checkpointFlags.Check(args);
        string?[] outputs = [args.GetValue(modelPath), args.GetValue(reportPath)];
        OutputFile.Check([dataFlags.Source(args, terminal)], outputs, checkpointFlags.Path(args));
        var data = dataFlags.Read(args, MethodFlags.LabelKindOf(name), terminal, cancellation);
        methodFlags.Check(args, data, name);
        methodFlags.NoteUnused(args, terminal, [name], hasOuterFolds: false);
        var cvMethod = MethodFlags.IsCv(name) ? methodFlags.BuildCv(name, args, data, terminal) : null;
        var fit = cvMethod is null
            ? FitBaseline(methodFlags.Build(name, args, data, terminal), data, args, terminal, cancellation)
            : Fit(cvMethod, data, args, terminal, cancellation);
        if (EmptyAnswerException.Of(fit, cancellation) is { } empty)
        {
            // A script still learns the status.
            if (args.GetValue(json))
            {
                JsonOutput.Write(terminal, fit, data);
            }

            throw empty;
        }

        if (args.Has(modelPath))
        {
            fit = Calibrate(fit, args, terminal, cancellation);
        }

        // The result is shown first, so that it is not lost if a file cannot be written.
        Show(fit, data, args, terminal);
        if (args.GetValue(modelPath) is { } path)
        {
            OutputFile.Write(path, terminal, file => file.Write(fit.ToJson(InputColumn.ToMetadata(data.Inputs))));
        }

        if (args.GetValue(reportPath) is { } report)
        {
            var page = new FitPage(fit, data)
            {
                Estimate = Estimate(name, cvMethod, data, args, terminal, cancellation),
                Others = cvMethod is null ? null : FindOthers(cvMethod, (ICvResult)fit.Result, data, args, terminal, cancellation),
            };
            string html = page.Render(RepeatCommand.Of(args, methodFlags.Seed), [.. terminal.Warnings, .. terminal.Notes]);
            OutputFile.Write(report, terminal, file => file.Write(html));
        }
    }

    private FitOutcome FitBaseline(
        IFeatureSelector selector, TrainingData data, ParseResult args, Terminal terminal, CancellationToken cancellation) =>
        FitOutcome.Of(terminal.Watch(
            () => selector.Fit(data.X, data.Y, cancellation), () => $"{selector.Name} is running", methodFlags.Run.IsVerbose(args)));

    private FitOutcome Fit(CvMethod cvMethod, TrainingData data, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var progress = new Latest<SearchProgress>();
        var options = cvMethod.Options.If(args.GetValue(alternatives), (o, count) => o.WithAlternatives(count)) with
        {
            BestOfEachSize = args.GetValue(sizes),
            FeatureEffects = args.GetValue(effects),
            Progress = progress,
        };
        var detailed = cvMethod with { Options = checkpointFlags.Apply(options, args) };
        return terminal.Watch(() => CvTasks.Fit(detailed, data, cancellation), Describe, methodFlags.Run.IsVerbose(args));

        string Describe()
        {
            if (progress.Value is not { } now)
            {
                return $"{cvMethod.Name} is running";
            }

            string next = now.Gap == 0 && args.GetValue(sizes) ? "; then each size" : "";
            return $"{Phrases.Count(now.SelectedIndices.Count, "feature")}, {Summary.Bounds(now)}{next}";
        }
    }

    /// <summary>Only a model that is saved needs its probabilities, which for many classes can take longer than the search.</summary>
    private FitOutcome Calibrate(FitOutcome fit, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        if (fit.Calibrate is not { } calibrate)
        {
            return fit;
        }

        string phase = $"calibrating the probabilities of {fit.Scores.Length} classes";
        var warning = terminal.Watch(() => calibrate(cancellation), () => phase, methodFlags.Run.IsVerbose(args));
        return warning is null ? fit : fit with { Warnings = [.. fit.Warnings, warning] };
    }

    private void Show(FitOutcome fit, TrainingData data, ParseResult args, Terminal terminal)
    {
        if (args.GetValue(json))
        {
            JsonOutput.Write(terminal, fit, data);
        }
        else
        {
            TextOutput.Write(terminal, fit, data);
            if (fit.Result is ICvResult cv && (args.Has(alternatives) || args.Has(sizes) || args.Has(effects)))
            {
                TextOutput.WriteDetails(terminal, cv, fit.Features.Names);
            }
        }

        foreach (var warning in fit.Warnings)
        {
            terminal.Tell($"Warning: {FlagWording.Of(warning)}");
        }
    }

    /// <summary>Null if the user interrupts it, or if the rows do not allow outer folds.</summary>
    private FitEstimate? Estimate(
        string name, CvMethod? cvMethod, TrainingData data, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var limit = methodFlags.Run.ReportTime(args, terminal, OuterFoldTime);
        var nested = new NestedCrossValidation().If(args.GetValue(methodFlags.Seed), (n, seed) => n.WithSeed(seed));
        try
        {
            cancellation.ThrowIfCancellationRequested();
            terminal.Tell($"Scoring the method on unseen rows for the report, up to {limit.TotalSeconds:0.#} s a fold. Ctrl-C skips that.");
            return cvMethod is null
                ? FitEstimate.Of(nested.Evaluate(methodFlags.Build(name, args, data, terminal, limit), data.X, data.Y, cancellation))
                : CvTasks.Estimate(cvMethod with { Settings = cvMethod.Settings.WithTimeLimit(limit) }, nested, data, cancellation);
        }
        catch (OperationCanceledException)
        {
            return null;
        }
        catch (ArgumentException error)
        {
            terminal.Note($"The report has no scores on unseen rows: {FlagWording.Of(error)}");
            return null;
        }
    }

    /// <summary>Proving every size can take far longer than the answer did, so what only the report wants gets a short search.</summary>
    private OtherSubsets FindOthers(
        CvMethod cvMethod, ICvResult answer, TrainingData data, ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        bool hasSizes = args.GetValue(sizes);
        bool hasAlternatives = args.Has(alternatives);
        if (cancellation.IsCancellationRequested || (hasSizes && hasAlternatives))
        {
            return new(answer.BestOfEachSize, answer.Alternatives);
        }

        var limit = methodFlags.Run.ReportTime(args, terminal, answer.Elapsed + ReportTime);
        terminal.Tell($"Searching up to {limit.TotalSeconds:0.#} s for the report's other subsets. Ctrl-C cuts that short.");
        var options = cvMethod.Options.WithGamma(answer.Gamma) with
        {
            BestOfEachSize = !hasSizes,
            Alternatives = hasAlternatives ? 1 : ReportedAlternatives,
        };
        var brief = cvMethod with { Settings = cvMethod.Settings.WithTimeLimit(limit), Options = options };
        var more = (ICvResult)CvTasks.Fit(brief, data, cancellation).Result;
        return new(hasSizes ? answer.BestOfEachSize : more.BestOfEachSize, hasAlternatives ? answer.Alternatives : more.Alternatives);
    }
}

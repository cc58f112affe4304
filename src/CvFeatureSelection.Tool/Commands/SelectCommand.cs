using System.CommandLine;
using System.Diagnostics;

namespace CvFeatureSelection.Tool;

/// <summary><c>cvfs select</c>: <see cref="TableSelector"/>, with its options as flags.</summary>
internal sealed class SelectCommand : Subcommand
{
    private static readonly TimeSpan SensitivityTime = TimeSpan.FromSeconds(10);

    private readonly Option<string?> modelPath;
    private readonly Option<string?> reportPath;
    private readonly Option<string?> tablePath;
    private readonly Option<string[]> keep;
    private readonly Option<bool> json;
    private readonly ColumnFlags columnFlags;
    private readonly TableFlags tableFlags;
    private readonly RunFlags runFlags;
    private readonly CheckpointFlags checkpointFlags;
    private readonly FileFlags fileFlags;

    public SelectCommand()
        : base("select", "Find the best columns of any ordinary file: start with --label and --auto. Ctrl-C keeps the best so far.")
    {
        modelPath = Flag<string?>("--out model.json", "Save the model, for cvfs predict or the library.");
        reportPath = Flag<string?>("--report report.html", "Write a page that explains and defends the choice.");
        tablePath = Flag<string?>("--out-table kept.csv", "Write the file cut down to the selected columns and the label.");
        keep = Flag<string[]>("--keep columns", "More columns for --out-table, such as an id.");
        json = Flag<bool>("--json", "Print the result as JSON.");
        columnFlags = new(this);
        tableFlags = new(this);
        runFlags = new(this, (int)TableOptions.DefaultTimeLimit.TotalSeconds);
        checkpointFlags = new(this);
        fileFlags = new(this);
    }

    public override void Run(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        Check(args, terminal);
        var cells = terminal.Meanwhile(
            "reading the file", () => fileFlags.ReadForSelection(columnFlags.NamesOfLabel(args), args, terminal, cancellation));
        var label = columnFlags.Label(args, cells);
        var kept = cells.GetAll(args.GetValue(keep) ?? [], keep.Name);

        // The effects of single columns tell why each of the others was not selected.
        var selector = new TableSelector().WithColumnEffects();
        selector = columnFlags.Apply(selector, args, cells);
        selector = tableFlags.Apply(selector, args, cells);
        selector = runFlags.Apply(selector, args, terminal);
        selector = new(selector.Options with { Search = checkpointFlags.Apply(selector.Options.Search, args) });
        var table = terminal.Meanwhile(
            "reading the columns", () => ColumnTyping.ToFeatureTable(cells, asText: columnFlags.Ignored(args, cells)));
        cancellation.ThrowIfCancellationRequested();

        var result = Fit(selector, table, label.Name, cells.Name, runFlags.IsVerbose(args), terminal, cancellation);
        if (EmptyAnswerException.Of(result) is { } empty)
        {
            // A script still learns the status.
            if (args.GetValue(json))
            {
                SelectJson.Write(terminal, result);
            }

            throw empty;
        }

        if (args.Has(modelPath) && result.Model.Terms.OfType<InteractionTerm>().FirstOrDefault() is { } term)
        {
            terminal.Note($"The saved model holds {term.LandmarkCount} landmarks, which can be single training rows' values in "
                + $"{Phrases.Some([.. term.Columns])}. Share it as you would share those rows.");
        }

        // The result is shown first, so that it is not lost if a file cannot be written.
        Show(result, selector.Options, args, terminal);
        if (args.GetValue(modelPath) is { } model)
        {
            OutputFile.Write(model, terminal, file => file.Write(ModelColumns.Mark(result.Model, cells).ToJson()));
        }

        if (args.GetValue(tablePath) is { } cutDown)
        {
            var selected = cells.Columns.Where(column => result.SelectedColumns.Contains(column.Name));
            OutputFile.Write(cutDown, terminal, file => CutDownTable.Write(file, cutDown, cells, [.. selected, label, .. kept]));
        }

        if (args.GetValue(reportPath) is { } report)
        {
            // The analysis is among additive models, and so says nothing of the columns of a Gaussian term.
            SelectionSensitivity? sensitivity = null;
            if (result.Additive is null)
            {
                var limit = runFlags.ReportTime(args, terminal, SensitivityTime);
                terminal.Tell(
                    $"Searching up to {limit.TotalSeconds:0.#} s for the report's stand-ins and smaller sets. Ctrl-C cuts that short.");
                sensitivity = selector.AnalyzeSensitivity(table, result, limit, cancellation);
            }

            string page = new SelectPage(result, sensitivity, FlagWording.FlagFor)
                .Render(Path.GetFileName(cells.Name), RepeatCommand.Of(args, tableFlags.Seed), terminal.Notes);
            OutputFile.Write(report, terminal, file => file.Write(page));
        }
    }

    private static TableSelectionResult Fit(
        TableSelector selector, FeatureTable table, string label, string source, bool logs, Terminal terminal,
        CancellationToken cancellation)
    {
        // The screening is announced before the progress line takes the screen.
        var progress = new Latest<TableProgress>();
        var clock = Stopwatch.StartNew();
        var fit = selector.WithProgress(progress).FitAsync(table, label, cancellation);
        terminal.Meanwhile("screening the columns", () => Task.WaitAny([progress.First, fit], CancellationToken.None));
        if (progress.Value is { } screened)
        {
            SelectText.Announce(terminal, source, screened.Screening, selector.Options);
        }

        var result = terminal.Watch(fit, () => SelectText.Progress(progress.Value, clock.Elapsed), logs);
        terminal.Tell($"Done in {result.Elapsed.TotalSeconds:0.0} s.");
        return result;
    }

    private void Check(ParseResult args, Terminal terminal)
    {
        runFlags.Check(args);
        checkpointFlags.Check(args);
        if (!args.Has(tablePath))
        {
            args.Forbid($"needs {tablePath.Name}", keep);
        }

        CutDownTable.CheckName(args.GetValue(tablePath), tablePath.Name);
        string?[] outputs = [args.GetValue(modelPath), args.GetValue(reportPath), args.GetValue(tablePath)];
        OutputFile.Check([fileFlags.Source(args, terminal)], outputs, checkpointFlags.Path(args));
    }

    private void Show(TableSelectionResult result, TableOptions options, ParseResult args, Terminal terminal)
    {
        if (!args.GetValue(json))
        {
            SelectText.Write(terminal, result, options.Interactions);
            return;
        }

        SelectJson.Write(terminal, result);
        foreach (var warning in SelectSummary.WarningsToShow(result))
        {
            terminal.Tell($"Warning: {FlagWording.Of(warning)}");
        }
    }
}

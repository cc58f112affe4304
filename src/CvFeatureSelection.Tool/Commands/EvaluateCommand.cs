using System.CommandLine;

namespace CvFeatureSelection.Tool;

/// <summary><c>cvfs evaluate</c>: <see cref="TableModel.Evaluate"/> on a file.</summary>
internal sealed class EvaluateCommand : Subcommand
{
    private readonly Argument<string> modelPath;
    private readonly Option<string?> reportPath;
    private readonly Option<bool> json;
    private readonly CutFlags cutFlags;
    private readonly DateOrderFlags dateFlags;
    private readonly FileFlags fileFlags;

    public EvaluateCommand()
        : base("evaluate", "Score a saved model on rows whose label is known, beside what its training promised.")
    {
        modelPath = File("model", "A model saved by cvfs select or by a TableSelector.");
        reportPath = Flag<string?>("--report report.html", "Write a page with the scores and their figures.");
        json = Flag<bool>("--json", "Print the result as JSON.");
        cutFlags = new(this);
        dateFlags = new(this);
        fileFlags = new(this);
    }

    public override void Run(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        string source = args.GetRequiredValue(modelPath);
        OutputFile.Check([source, fileFlags.Source(args, terminal)], [args.GetValue(reportPath)]);
        var model = cutFlags.Apply(SavedModel.LoadTableModel(source, this, cancellation), args);
        var cells = fileFlags.ReadFor(model, args, terminal, cancellation);
        var table = dateFlags.Apply(new ModelColumns(model, cells, isLabelled: true, terminal), args);
        var evaluation = new TableEvaluation(model, table, new(table, isTrusted: false));

        cancellation.ThrowIfCancellationRequested();
        if (args.GetValue(json))
        {
            EvaluationOutput.WriteJson(terminal, evaluation, table);
        }
        else
        {
            EvaluationOutput.WriteText(terminal, evaluation);
        }

        if (args.GetValue(reportPath) is { } report)
        {
            string page = new EvaluationPage(evaluation, cutFlags.MissCost(model, args), FlagWording.FlagFor)
                .Render(Path.GetFileName(cells.Name), terminal.Notes);
            OutputFile.Write(report, terminal, file => file.Write(page));
        }
    }
}

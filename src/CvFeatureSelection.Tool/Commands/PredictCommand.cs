using System.CommandLine;

namespace CvFeatureSelection.Tool;

/// <summary><c>cvfs predict</c>.</summary>
internal sealed class PredictCommand : Subcommand
{
    private readonly Argument<string> modelPath;
    private readonly FileFlags fileFlags;
    private readonly Option<string?> outPath;
    private readonly Option<string[]> keep;
    private readonly Option<Cut?> cut;
    private readonly Option<bool> allowUnknown;
    private readonly Option<bool> dropMissing;

    public PredictCommand()
        : base("predict", "Score rows with a saved model. Columns are matched by name.")
    {
        modelPath = File("model", "A model saved by cvfs select, cvfs fit or by the library.");
        outPath = Flag<string?>("--out predictions.csv", "Write to this file. [default: standard output]");
        keep = Flag<string[]>("--keep columns", "Columns to copy to the output, such as an id.");
        cut = Flag(
            "--cut probability|base-rate",
            "Predict the positive class from this probability on, with a model from cvfs select.",
            "base-rate, or a number between 0 and 1",
            Cut.Parse);
        allowUnknown = Flag<bool>("--allow-unknown", "Score a category that the model has not seen as none of its categories.");
        dropMissing = Flag<bool>("--drop-missing", "Drop rows with missing values, and count them.");
        fileFlags = new(this);
    }

    public override void Run(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        string source = args.GetRequiredValue(modelPath);
        OutputFile.Check([source, fileFlags.Source(args, terminal)], [args.GetValue(outPath)]);
        var model = SavedModel.Load(source, cancellation);
        if (model is not SavedTableModel)
        {
            args.Forbid("needs a model from cvfs select", cut);
        }

        var table = fileFlags.Read(args, model.NeedsOwnNames, terminal, cancellation);
        var kept = table.GetAll(args.GetValue(keep) ?? [], keep.Name);
        var options = new PredictOptions(args.GetValue(dropMissing), args.GetValue(allowUnknown), args.GetValue(cut));
        var predictions = model.Predict(table, options, terminal);

        cancellation.ThrowIfCancellationRequested();
        if (args.GetValue(outPath) is { } path)
        {
            AtomicFile.Write(path, file => PredictionCsv.Write(file, predictions, kept));
            terminal.Tell($"Wrote {Phrases.Count(predictions.Rows.Length, "prediction")} to {path}.");
        }
        else
        {
            PredictionCsv.Write(terminal.Out, predictions, kept);
        }
    }
}

using System.CommandLine;

namespace CvFeatureSelection.Tool;

/// <summary><c>cvfs predict</c>.</summary>
internal sealed class PredictCommand : Subcommand
{
    private readonly Argument<string> modelPath;
    private readonly FileFlags fileFlags;
    private readonly Option<string?> outPath;
    private readonly Option<string[]> keep;
    private readonly CutFlags cutFlags;
    private readonly Option<double?> interval;
    private readonly Option<int?> reasons;
    private readonly DateOrderFlags dateFlags;
    private readonly Option<bool> allowUnknown;
    private readonly Option<bool> dropMissing;

    public PredictCommand()
        : base("predict", "Score rows with a saved model. Columns are matched by name.")
    {
        modelPath = File("model", "A model saved by cvfs select, cvfs fit or by the library.");
        outPath = Flag<string?>("--out predictions.csv", "Write to this file. [default: standard output]");
        keep = Flag<string[]>("--keep columns", "Columns to copy to the output, such as an id.");
        cutFlags = new(this);
        interval = Flag(
            "--interval coverage",
            "Add a range that holds the number with this chance, such as 0.9.",
            "a number between 0 and 1",
            text => Flags.Positive(text) is < 1 and var coverage ? coverage : default(double?));
        reasons = Integer("--reasons n", "Add the n columns that moved each prediction most, with their cells and effects.", least: 1);
        dateFlags = new(this);
        allowUnknown = Flag<bool>("--allow-unknown", "Score a category that the model has not seen as none of its categories.");
        dropMissing = Flag<bool>("--drop-missing", "Drop rows with missing values, and count them.");
        fileFlags = new(this);
    }

    public override void Run(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        string source = args.GetRequiredValue(modelPath);
        OutputFile.Check([source, fileFlags.Source(args, terminal)], [args.GetValue(outPath)]);
        var saved = SavedModel.Load(source, cancellation);
        var model = saved is SavedTableModel ofTable ? cutFlags.Apply(ofTable.Model, args) : null;
        if (model is null)
        {
            args.Forbid("needs a model from cvfs select", [.. cutFlags.All, interval, reasons, .. dateFlags.All]);
        }

        var table = saved is SavedMatrixModel { Columns: var needed }
            ? fileFlags.ReadMatrix(needed, args, terminal, cancellation)
            : fileFlags.ReadFor(model!, args, terminal, cancellation);
        var kept = table.GetAll(args.GetValue(keep) ?? [], keep.Name);
        var predictions = saved is SavedMatrixModel ofMatrix
            ? ofMatrix.Predict(table, new(args.GetValue(dropMissing), args.GetValue(allowUnknown)), terminal)
            : Predict(model!, table, args, terminal);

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

    private Predictions Predict(TableModel model, CellTable table, ParseResult args, Terminal terminal)
    {
        if (args.GetValue(dropMissing) || args.GetValue(allowUnknown))
        {
            terminal.Note("--drop-missing and --allow-unknown have no effect on this model, which scores every row.");
        }

        var rows = new NewRows(dateFlags.Apply(new ModelColumns(model, table, isLabelled: false, terminal), args), isTrusted: false);
        var predicted = model.PredictRows(rows);
        foreach (var warning in predicted.Warnings)
        {
            terminal.Warn(FlagWording.WithKind(warning));
        }

        var ofIntervals = args.GetValue(interval) is { } coverage ? TableColumns.Of(Intervals(predicted, coverage)) : [];
        var ofReasons = args.GetValue(reasons) is { } count ? TableColumns.Of(new ReasonRanking(model, rows, count)) : [];
        return new(table.AllRows(), [.. TableColumns.Of(predicted), .. ofIntervals, .. ofReasons]);
    }

    private IReadOnlyList<PredictionInterval> Intervals(TablePrediction predicted, double coverage)
    {
        try
        {
            return predicted.Intervals(coverage);
        }
        catch (InvalidOperationException lack)
        {
            throw new InputException($"{interval.Name}: {lack.Message}");
        }
    }
}

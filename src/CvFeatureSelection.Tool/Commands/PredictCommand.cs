using System.CommandLine;
using System.Text;
using CvFeatureSelection.Tool.Data;
using CvFeatureSelection.Tool.Files;
using CvFeatureSelection.Tool.Output;

namespace CvFeatureSelection.Tool.Commands;

/// <summary><c>cvfs predict</c>.</summary>
internal sealed class PredictCommand : Subcommand
{
    private readonly Argument<string> modelPath;
    private readonly FileFlags fileFlags;
    private readonly Option<string?> outPath;
    private readonly Option<string[]> keep;
    private readonly Option<bool> allowUnknown;

    public PredictCommand()
        : base("predict", "Classify rows with a saved model. Columns are matched by name.")
    {
        modelPath = File("model", "A model saved by cvfs fit or by the library.");
        outPath = Flag<string?>("--out predictions.csv", "Write to this file. [default: standard output]");
        keep = Flag<string[]>("--keep columns", "Columns to copy to the output, such as an id.");
        allowUnknown = Flag<bool>("--allow-unknown", "Score a category that the model has not seen as none of its categories.");
        fileFlags = new(this);
    }

    public override void Run(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        string source = args.GetRequiredValue(modelPath);
        OutputFile.Check([source, fileFlags.Path(args)], args.GetValue(outPath));
        var model = Load(source, terminal);
        var table = fileFlags.Read(args, terminal, cancellation);
        var kept = table.GetAll(args.GetValue(keep) ?? [], keep.Name);
        var data = new NewData(table, model, fileFlags.DropMissing(args), args.GetValue(allowUnknown), terminal.Note);

        cancellation.ThrowIfCancellationRequested();
        if (args.GetValue(outPath) is { } path)
        {
            OutputFile.Write(path, file => PredictionCsv.Write(file, model, data, kept));
            terminal.Tell($"Wrote {Words.Count(data.Rows.Length, "prediction")} to {path}.");
        }
        else
        {
            PredictionCsv.Write(terminal.Out, model, data, kept);
        }
    }

    private static LinearModel<string> Load(string path, Terminal terminal)
    {
        try
        {
            return LinearModel.FromJson<string>(TextFile.Read(path, Encoding.UTF8, terminal.Note));
        }
        catch (InvalidDataException error)
        {
            throw new InputException($"{path}: {error.Message}");
        }
    }
}

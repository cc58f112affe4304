using System.CommandLine;

namespace CvFeatureSelection.Tool;

/// <summary><c>cvfs convert</c>: a saved model as ONNX or as SQL.</summary>
internal sealed class ConvertCommand : Subcommand
{
    private readonly Argument<string> modelPath;
    private readonly Option<string> outPath;
    private readonly Option<string?> table;
    private readonly Option<string[]> keep;
    private readonly CutFlags cutFlags;

    public ConvertCommand()
        : base("convert", "Write a saved model as ONNX, or as a SQL query.")
    {
        modelPath = File("model", "A model saved by cvfs select or by a TableSelector.");
        outPath = Flag<string>("--out model.onnx", "The file to write; its name ends in .onnx or .sql.");
        outPath.Required = true;
        table = Flag<string?>("--table name", "For SQL: the table or view whose rows the query scores.");
        keep = Flag<string[]>("--keep column", "For SQL: a column to copy to the result, such as a key. Repeat it for more.");
        cutFlags = new(this);
    }

    public override void Run(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        string source = args.GetRequiredValue(modelPath), path = args.GetRequiredValue(outPath);
        bool isSql = Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".SQL" => true,
            ".ONNX" => false,
            _ => throw new InputException($"{outPath.Name} must name a .onnx or a .sql file, not {path}."),
        };
        if (!isSql)
        {
            args.Forbid("applies only to a .sql file", table, keep);
        }
        else if (string.IsNullOrEmpty(args.GetValue(table)))
        {
            throw new InputException($"SQL needs the name of the table to score. Pass {table.Name}.");
        }

        OutputFile.Check([source], [path]);
        var model = cutFlags.Apply(SavedModel.LoadTableModel(source, this, cancellation), args);
        try
        {
            if (isSql)
            {
                string query = model.ToSql(args.GetValue(table)!, args.GetValue(keep) ?? []);
                AtomicFile.Write(path, file => file.WriteLine(query));
            }
            else
            {
                model.SaveOnnx(path);
            }
        }
        catch (NotSupportedException refusal)
        {
            throw new InputException(refusal.Message);
        }

        terminal.Tell($"Wrote {path}.");
    }
}

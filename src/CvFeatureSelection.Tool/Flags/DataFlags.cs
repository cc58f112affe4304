using System.CommandLine;

namespace CvFeatureSelection.Tool;

/// <summary>A training file, and the flags that say what its columns are for.</summary>
internal sealed class DataFlags(Subcommand command)
{
    public const string LabelHelp = "The column to predict: its name, its position from 1, or last. [default: label]";

    private readonly Option<string?> label = command.Flag<string?>("--label column", LabelHelp);
    private readonly Option<string[]> ignore = command.Flag<string[]>("--ignore columns", "Columns to leave out, such as id,date.");
    private readonly Option<string[]> categorical =
        command.Flag<string[]>("--categorical columns", "Columns to expand, whatever they hold.");
    private readonly Option<string?> fold = command.Flag<string?>("--fold-column column", "The column that gives each row's fold.");
    private readonly Option<string?> group = command.Flag<string?>("--group-column column", "Rows that agree here stay in one fold.");
    private readonly Option<string?> weight = command.Flag<string?>("--weight-column column", "The column of row weights.");
    private readonly Option<bool> dropMissing = command.Flag<bool>("--drop-missing", "Drop rows with missing values, and count them.");
    private readonly FileFlags file = new(command);

    public string Source(ParseResult args, Terminal terminal) => file.Source(args, terminal);

    public TrainingData Read(ParseResult args, LabelKind labelKind, Terminal terminal, CancellationToken cancellation)
    {
        var table = file.ReadMatrix(ColumnLookup.NamesOfLabel(args.GetValue(label)), args, terminal, cancellation);
        CellColumn? One(Option<string?> flag) => args.GetValue(flag) is { } name ? table.Get(name, flag.Name) : null;
        CellColumn[] All(Option<string[]> flag) => table.GetAll(args.GetValue(flag) ?? [], flag.Name);

        var roles = new AssignedColumns(table.GetLabel(args.GetValue(label)))
        {
            Fold = One(fold),
            Group = One(group),
            Weight = One(weight),
            Ignored = All(ignore),
            Categorical = All(categorical),
        };
        var data = new TrainingData(table, roles, labelKind, args.GetValue(dropMissing), terminal);
        cancellation.ThrowIfCancellationRequested();
        return data;
    }
}

using System.CommandLine;
using CvFeatureSelection.Tool.Data;
using CvFeatureSelection.Tool.Files;
using CvFeatureSelection.Tool.Output;

namespace CvFeatureSelection.Tool.Commands;

/// <summary>A training file, and the flags that say what its columns are for.</summary>
internal sealed class DataFlags(Subcommand command)
{
    private readonly Option<string?> label = command.Flag<string?>("--label column", "The column of the two classes. [default: label]");
    private readonly Option<string[]> ignore = command.Flag<string[]>("--ignore columns", "Columns to leave out, such as id,date.");
    private readonly Option<string[]> categorical =
        command.Flag<string[]>("--categorical columns", "Columns to expand, whatever they hold.");
    private readonly Option<string?> fold = command.Flag<string?>("--fold-column column", "The column that gives each row's fold.");
    private readonly Option<string?> group = command.Flag<string?>("--group-column column", "Rows that agree here stay in one fold.");
    private readonly Option<string?> weight = command.Flag<string?>("--weight-column column", "The column of row weights.");
    private readonly FileFlags file = new(command);

    public string Path(ParseResult args) => file.Path(args);

    public TrainingData Read(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        var table = file.Read(args, terminal, cancellation);
        Column? One(Option<string?> flag) => args.GetValue(flag) is { } name ? table.Get(name, flag.Name) : null;
        Column[] All(Option<string[]> flag) => table.GetAll(args.GetValue(flag) ?? [], flag.Name);

        var roles = new ColumnRoles(
            One(label) ?? table.Get("label", "Name the classes' column with --label"),
            One(fold), One(group), One(weight), All(ignore), All(categorical));
        var data = new TrainingData(table, roles, file.DropMissing(args), terminal.Note);
        cancellation.ThrowIfCancellationRequested();
        return data;
    }
}

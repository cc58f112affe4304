using System.CommandLine;
using Microsoft.Extensions.Logging;

namespace CvFeatureSelection.Tool;

/// <summary><c>cvfs export</c>.</summary>
internal sealed class ExportCommand : Subcommand
{
    private readonly DataFlags dataFlags;
    private readonly SelectorFlags selectorFlags;
    private readonly CvFlags cvFlags;
    private readonly Option<string> modelPath;
    private readonly Option<string?> method;

    public ExportCommand()
        : base("export", "Write the selection problem as an LP or MPS file, for a mixed-integer solver.")
    {
        modelPath = Flag<string>("--out model.lp", "The file to write; its name ends in .lp or .mps.");
        modelPath.Required = true;
        dataFlags = new(this);
        method = Choice("--method", $"Whose problem to write. [default: {MethodFlags.CvSvm}]", MethodFlags.CvNames);
        selectorFlags = new(this);
        cvFlags = new(this);
    }

    public override void Run(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        string path = args.GetRequiredValue(modelPath);
        OutputFile.Check([dataFlags.Source(args, terminal)], [path]);
        string name = args.GetValue(method) ?? MethodFlags.CvSvm;
        var data = dataFlags.Read(args, MethodFlags.LabelKindOf(name), terminal, cancellation);
        selectorFlags.CheckFoldCount(args, data);

        var settings = selectorFlags.Read(args, data).WithLogger(new TerminalLogger(terminal, LogLevel.Warning));
        CvTasks.Export(cvFlags.Apply(MethodFlags.Plain(name) with { Settings = settings }, args, data), data, path, cancellation);
        terminal.Table(["Binary", "Feature"], data.X.Names.Select((feature, j) => new[] { $"z{j}", feature }), numeric: []);
        terminal.Tell($"Wrote {path}.");
    }
}

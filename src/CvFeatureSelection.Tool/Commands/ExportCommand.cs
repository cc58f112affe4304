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
        method = Choice("--method", $"The MILP or the MIQP. [default: {MethodFlags.CvSvm}]", MethodFlags.CvSvm, MethodFlags.CvLsSvm);
        selectorFlags = new(this);
        cvFlags = new(this);
    }

    public override void Run(ParseResult args, Terminal terminal, CancellationToken cancellation)
    {
        string path = args.GetRequiredValue(modelPath);
        OutputFile.Check([dataFlags.Path(args)], path);
        var data = dataFlags.Read(args, terminal, cancellation);
        selectorFlags.CheckFoldCount(args, data);

        void Export<T>(T selector)
            where T : CvSelector<T>
        {
            selector = selectorFlags.Apply(selector, args, data);
            selector = cvFlags.Apply(selector, args, data);
            selector.WithLogger(new TerminalLogger(terminal, LogLevel.Warning)).ExportModel(data.X, data.Y, path);
        }

        if (args.GetValue(method) == MethodFlags.CvLsSvm)
        {
            Export(new CvLsSvmSelector());
        }
        else
        {
            Export(new CvSvmSelector());
        }

        terminal.Table(["Binary", "Feature"], data.X.Names.Select((name, j) => new[] { $"z{j}", name }), numeric: []);
        terminal.Tell($"Wrote {path}.");
    }
}

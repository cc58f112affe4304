using System.CommandLine;

namespace CvFeatureSelection.Tool;

/// <summary>Where a command's main search is saved. The searches that only a report wants are not.</summary>
internal sealed class CheckpointFlags(Subcommand command)
{
    private readonly Option<string?> path =
        command.Flag<string?>("--checkpoint file", "Save the search as it runs, and resume from the file if it is there.");
    private readonly Option<TimeSpan?> interval = command.Flag(
        "--checkpoint-interval seconds",
        $"How often the search is saved. [default: {CheckpointOptions.DefaultInterval.TotalSeconds}]",
        "a number of seconds",
        text => Flags.Duration(text) is { Ticks: >= 0 } seconds ? seconds : (TimeSpan?)null);

    public Option File => path;

    public string? Path(ParseResult args) => args.GetValue(path);

    public void Check(ParseResult args)
    {
        if (!args.Has(path))
        {
            args.Forbid($"needs {path.Name}", interval);
        }
    }

    public CvOptions Apply(CvOptions options, ParseResult args) =>
        options.If(Path(args), (o, file) => o.WithCheckpoint(file, args.GetValue(interval) ?? CheckpointOptions.DefaultInterval));
}

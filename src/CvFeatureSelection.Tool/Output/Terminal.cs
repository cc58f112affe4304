using System.Diagnostics;
using Spectre.Console;

namespace CvFeatureSelection.Tool;

/// <summary>
/// Results go to standard output, and all else to standard error. Text is never read as markup, and its control
/// characters are spelled out. A stream that cannot be written stops nothing.
/// </summary>
#pragma warning disable CA1001 // The guards hold nothing but the caller's writers.
internal sealed class Terminal(TextWriter output, TextWriter error)
#pragma warning restore CA1001
{
    // A file or a pipe has no edge to wrap at.
    private const int WidthOfFile = 1000;

    private static readonly TimeSpan ScreenInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan FirstLogInterval = TimeSpan.FromSeconds(1);

    private readonly GuardedWriter guardedOutput = new(output);
    private readonly GuardedWriter guardedError = new(error);
    private readonly Lock telling = new();
    private readonly List<string> notes = [];
    private readonly List<string> warnings = [];

    public bool OutputIsScreen { get; init; }

    public bool ErrorIsScreen { get; init; }

    /// <summary>Opens standard input. Null if nothing is piped into it.</summary>
    public Func<Stream>? OpenInput { get; init; }

    /// <summary>A path that leads to the file behind standard input, on a system that has one.</summary>
    public string InputPath { get; init; } = "/dev/stdin";

    /// <summary>Replaces the limits on the work that only a report wants. Tests give it, so that no page depends on their speed.</summary>
    public TimeSpan? ReportTimeLimit { get; init; }

    public TextWriter Out => guardedOutput;

    /// <summary>Why some of the results could not be printed, or null.</summary>
    public Exception? OutputFailure => guardedOutput.Failure;

    /// <summary>What was assumed about the data, or left out of it.</summary>
    public IReadOnlyList<string> Notes => notes;

    /// <summary>The command's own warnings, beside those of a result.</summary>
    public IReadOnlyList<string> Warnings => warnings;

    public void Print(string line = "") => Out.WriteLine(SafeText.ForTerminal(line));

    /// <summary>Prints a line, which a screen breaks between words.</summary>
    public void Paragraph(string text)
    {
        if (OutputIsScreen)
        {
            Open(Out, isScreen: true).WriteLine(SafeText.ForTerminal(text));
        }
        else
        {
            Print(text);
        }
    }

    public void Tell(string line)
    {
        // The work of Meanwhile and its watcher both come here.
        lock (telling)
        {
            guardedError.WriteLine(SafeText.ForTerminal(line));
        }
    }

    public void Note(string note)
    {
        notes.Add(note);
        Tell($"Note: {note}");
    }

    public void Warn(string warning)
    {
        warnings.Add(warning.TrimEnd());
        Tell($"Warning: {warnings[^1]}");
    }

    /// <param name="header">The columns' titles.</param>
    /// <param name="rows">The cells.</param>
    /// <param name="numeric">The columns to align right, and never to wrap.</param>
    public void Table(string[] header, IEnumerable<string[]> rows, int[] numeric)
    {
        var table = new Table().Border(TableBorder.Rounded).BorderColor(Color.Grey);
        for (int j = 0; j < header.Length; j++)
        {
            var column = new TableColumn(new Text(SafeText.ForTerminal(header[j]), new Style(decoration: Decoration.Bold)));
            table.AddColumn(numeric.Contains(j) ? column.RightAligned().NoWrap() : column);
        }

        foreach (string[] row in rows)
        {
            table.AddRow(row.Select(cell => new Text(SafeText.ForTerminal(cell))));
        }

        Open(Out, OutputIsScreen).Write(table);
    }

    /// <summary>Runs work that may write notes, and says in lines of its own what it is doing if it takes a while.</summary>
    public T Meanwhile<T>(string doing, Func<T> work)
    {
        var clock = Stopwatch.StartNew();
        using var ended = new ManualResetEventSlim();
        var watcher = new Thread(() =>
        {
            for (var interval = FirstLogInterval / 2; !ended.Wait(interval); interval = LogInterval)
            {
                Tell($"{clock.Elapsed.TotalSeconds:F1} s: {doing}");
            }
        });
        watcher.Start();
        try
        {
            return work();
        }
        finally
        {
            ended.Set();
            watcher.Join();
        }
    }

    /// <summary>Runs work and shows how it goes: in place on a screen, and elsewhere as a line now and then.</summary>
    /// <param name="work">The work.</param>
    /// <param name="describe">Its state at any moment.</param>
    /// <param name="logs">Whether the work writes lines of its own, which a line redrawn in place would garble.</param>
    public T Watch<T>(Func<T> work, Func<string> describe, bool logs)
    {
        var clock = Stopwatch.StartNew();
        var task = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var result = Watch(task, describe, logs);
        Tell($"{clock.Elapsed.TotalSeconds:F1} s: {describe()}");
        return result;
    }

    /// <summary>The same for work that has been started, and without a last line.</summary>
    public T Watch<T>(Task<T> task, Func<string> describe, bool logs)
    {
        var clock = Stopwatch.StartNew();
        string Line() => SafeText.ForTerminal($"{clock.Elapsed.TotalSeconds:F1} s: {describe()}");
        bool Ends(TimeSpan within) => Task.WaitAny([task], within) >= 0;

        bool isShown = ErrorIsScreen && !logs && !Ends(ScreenInterval) && TryShowInPlace(Line, () => Ends(ScreenInterval));
        for (var interval = FirstLogInterval; !isShown && !Ends(interval); interval = LogInterval)
        {
            Tell(Line());
        }

        return task.GetAwaiter().GetResult();
    }

    private static IAnsiConsole Open(TextWriter writer, bool isScreen)
    {
        var console = AnsiConsole.Create(new()
        {
            Out = isScreen ? new ScreenOutput(writer) : new AnsiConsoleOutput(writer),
            Ansi = isScreen ? AnsiSupport.Detect : AnsiSupport.No,
            Interactive = isScreen ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        if (!isScreen)
        {
            console.Profile.Width = WidthOfFile;
        }

        return console;
    }

    private bool TryShowInPlace(Func<string> line, Func<bool> ends)
    {
        var screen = Open(guardedError, isScreen: true);
        if (!screen.Profile.Capabilities.Ansi)
        {
            return false;
        }

        screen.Status().Start(Markup.Escape(line()), status =>
        {
            while (!ends())
            {
                status.Status(Markup.Escape(line()));
            }
        });
        return true;
    }
}

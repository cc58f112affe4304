using System.Diagnostics;
using Spectre.Console;

namespace CvFeatureSelection.Tool.Output;

/// <summary>
/// Results go to standard output, and all else to standard error. Text is never read as markup, and its control
/// characters are spelled out.
/// </summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool outputIsScreen = false, bool errorIsScreen = false)
{
    private static readonly TimeSpan ScreenInterval = TimeSpan.FromMilliseconds(100), LogInterval = TimeSpan.FromSeconds(5);
    private readonly List<string> notes = [];

    public TextWriter Out => output;

    /// <summary>What was assumed about the data, or left out of it.</summary>
    public IReadOnlyList<string> Notes => notes;

    public void Print(string line = "") => output.WriteLine(Words.Printable(line));

    public void Tell(string line) => error.WriteLine(Words.Printable(line));

    public void Note(string note)
    {
        notes.Add(note);
        Tell($"Note: {note}");
    }

    /// <param name="header">The columns' titles.</param>
    /// <param name="rows">The cells.</param>
    /// <param name="numeric">The columns to align right, and never to wrap.</param>
    public void Table(string[] header, IEnumerable<string[]> rows, int[] numeric)
    {
        var table = new Table().Border(TableBorder.Rounded).BorderColor(Color.Grey);
        foreach (var (j, title) in header.Index())
        {
            var column = new TableColumn(new Text(title, new Style(decoration: Decoration.Bold)));
            table.AddColumn(numeric.Contains(j) ? column.RightAligned().NoWrap() : column);
        }

        foreach (string[] row in rows)
        {
            table.AddRow(row.Select(cell => new Text(Words.Printable(cell))));
        }

        Open(output, outputIsScreen).Write(table);
    }

    /// <summary>Runs work and shows how it goes: in place on a screen, and elsewhere as a line now and then.</summary>
    /// <param name="work">The work.</param>
    /// <param name="describe">Its state at any moment.</param>
    /// <param name="logs">Whether the work writes lines of its own, which a line redrawn in place would garble.</param>
    public T Watch<T>(Func<T> work, Func<string> describe, bool logs)
    {
        var clock = Stopwatch.StartNew();
        var task = Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        string Line() => $"{clock.Elapsed.TotalSeconds:F1} s: {describe()}";
        void Poll(TimeSpan interval, Action<string> show)
        {
            while (Task.WaitAny([task], interval) < 0)
            {
                show(Line());
            }
        }

        if (errorIsScreen && !logs && Open(error, isScreen: true) is { Profile.Capabilities.Ansi: true } screen)
        {
            screen.Status().Start(Markup.Escape(Line()), status => Poll(ScreenInterval, line => status.Status(Markup.Escape(line))));
        }
        else
        {
            Poll(LogInterval, Tell);
        }

        var result = task.GetAwaiter().GetResult();
        Tell(Line());
        return result;
    }

    private static IAnsiConsole Open(TextWriter writer, bool isScreen)
    {
        var console = AnsiConsole.Create(new()
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isScreen ? AnsiSupport.Detect : AnsiSupport.No,
            Interactive = isScreen ? InteractionSupport.Yes : InteractionSupport.No,
            Enrichment = new() { UseDefaultEnrichers = false },
        });
        if (!isScreen)
        {
            // A file or a pipe has no edge to wrap at.
            console.Profile.Width = 1000;
        }

        return console;
    }
}

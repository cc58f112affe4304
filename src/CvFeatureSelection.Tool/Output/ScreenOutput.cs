using System.Text;
using Spectre.Console;

namespace CvFeatureSelection.Tool;

/// <summary>A screen behind a writer of ours. Spectre knows a screen only by the console's own writers.</summary>
internal sealed class ScreenOutput(TextWriter writer) : IAnsiConsoleOutput
{
    private readonly AnsiConsoleOutput console = new(writer);

    public TextWriter Writer => writer;
    public bool IsTerminal => true;
    public int Width => console.Width;
    public int Height => console.Height;

    public void SetEncoding(Encoding encoding) => console.SetEncoding(encoding);
}

namespace CvFeatureSelection.Tool.Tests;

/// <summary>Presses Ctrl-C when a word is written to standard error.</summary>
internal sealed class Tripwire(string word, CancellationTokenSource interrupt) : StringWriter
{
    public override void WriteLine(string value)
    {
        if (value.Contains(word))
        {
            interrupt.Cancel();
        }
    }
}

using System.Text;

namespace CvFeatureSelection.Tool;

/// <summary>
/// Standard output or error, which may be full, closed or hung up. The first failure is kept and all later text is dropped, so that the
/// command goes on to save its files.
/// </summary>
internal sealed class GuardedWriter(TextWriter inner) : TextWriter
{
    public Exception? Failure { get; private set; }

    public override Encoding Encoding => inner.Encoding;

    public override void Write(char value) => Try(value, static (writer, letter) => writer.Write(letter));

    public override void Write(string? value) => Try(value, static (writer, text) => writer.Write(text));

    public override void Write(char[] buffer, int index, int count) => Write(buffer.AsSpan(index, count));

    public override void Write(ReadOnlySpan<char> buffer) => Try(buffer, static (writer, text) => writer.Write(text));

    public override void WriteLine(string? value) => Try(value, static (writer, line) => writer.WriteLine(line));

    public override void Flush() => Try(0, static (writer, _) => writer.Flush());

    private void Try<T>(T value, Action<TextWriter, T> write)
        where T : allows ref struct
    {
        if (Failure is not null)
        {
            return;
        }

        try
        {
            write(inner, value);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The runtime calls a closed descriptor a denied path, and keeps the true cause inside.
            Failure = error.InnerException ?? error;
        }
    }
}

namespace CvFeatureSelection.Files;

/// <summary>What every step in the reading of one file needs.</summary>
/// <param name="Name">What messages call the file.</param>
/// <param name="Options">What the caller says about it.</param>
/// <param name="Cancellation">Stops the reading.</param>
internal sealed record Reading(string Name, TableFileOptions Options, CancellationToken Cancellation)
{
    /// <summary>What the file's rows are counted in: lines of text, or the rows of a sheet.</summary>
    public string Unit { get; init; } = "line";

    /// <summary>Whether an exception tells of the file, but is not yet one of the errors that are worded here.</summary>
    public static bool IsDecoderFault(Exception error) => error is not (OperationCanceledException or OutOfMemoryException)
        && !(error is InvalidDataException && error.Source == typeof(Reading).Assembly.GetName().Name);

    public string Place(int line) => Invariant($"{Unit} {line}");

    public void Note(string note) => Options.OnNote?.Invoke(note);

    /// <summary>An error that names the file, and goes on with <paramref name="fault"/>.</summary>
    public InvalidDataException Error(string fault) => new($"{Name} {fault}");

    /// <summary>An error that names the file and the line, and goes on with <paramref name="fault"/>.</summary>
    public InvalidDataException Error(int line, string fault) => new($"{Name}, {Place(line)} {fault}");

    /// <summary>An error that names the file and the line, and goes on after a colon.</summary>
    public InvalidDataException ErrorIn(int line, string fault) => new($"{Name}, {Place(line)}: {fault}");

    /// <summary>Runs a step of another library's decoder, which may answer a damaged file with any exception.</summary>
    public T Decode<T>(string format, Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (IsDecoderFault(error))
        {
            throw new InvalidDataException($"{Name} cannot be read as {format}: it is damaged, cut short or protected.", error);
        }
    }

    /// <inheritdoc cref="Decode{T}"/>
    public void Decode(string format, Action step) => Decode(format, () =>
    {
        step();
        return true;
    });
}

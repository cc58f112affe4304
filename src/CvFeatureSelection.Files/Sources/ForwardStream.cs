namespace CvFeatureSelection.Files;

/// <summary>Several streams as one that can only be read, from start to end. It owns them.</summary>
internal sealed class ForwardStream(IEnumerable<Stream> streams) : Stream
{
    private readonly Queue<Stream> parts = new(streams);
    private long given;

    /// <summary>Where the stream ends, if its parts do not end before.</summary>
    public long MostBytes { get; init; } = long.MaxValue;

    /// <summary>What the streams read from, to be closed with them.</summary>
    public IDisposable? Underlying { get; init; }

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(Span<byte> buffer)
    {
        buffer = buffer[..(int)Math.Min(buffer.Length, MostBytes - given)];
        while (parts.TryPeek(out var part))
        {
            int count = part.Read(buffer);
            given += count;
            if (count > 0 || buffer.IsEmpty)
            {
                return count;
            }

            parts.Dequeue().Dispose();
        }

        return 0;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            foreach (var part in parts)
            {
                part.Dispose();
            }

            Underlying?.Dispose();
        }

        base.Dispose(disposing);
    }
}

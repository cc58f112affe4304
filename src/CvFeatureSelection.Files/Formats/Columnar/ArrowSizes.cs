using System.Buffers.Binary;
using System.Text;

namespace CvFeatureSelection.Files;

/// <summary>
/// Adds up the rows of an Arrow file and what it unpacks to, without unpacking it. The decoder tells them only once it holds a batch,
/// and one batch may be the whole file. A file is a row of messages: each a mark, a length, a FlatBuffer, and a body of buffers.
/// </summary>
internal static class ArrowSizes
{
    private const int MessageMark = -1;
    private const int LongestMetadata = 1 << 26;

    // The places of the fields in Message.fbs, table by table.
    private const int MessageKind = 1, MessageHeader = 2, MessageBodyBytes = 3, DictionaryKind = 2, BatchKind = 3;
    private const int DictionaryBatch = 1;
    private const int BatchRows = 0, BatchBuffers = 2, BatchCompression = 3;

    /// <summary>Stops at whatever it cannot follow, which is for the decoder to judge.</summary>
    public static (long Rows, long Bytes) Measure(Stream stream)
    {
        long rows = 0;
        long bytes = 0;
        using var file = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        try
        {
            SkipToFirstMessage(file);
            while (file.ReadInt32() == MessageMark && file.ReadInt32() is > 0 and <= LongestMetadata and int length)
            {
                var message = new FlatTable(file.ReadBytes(length), 0).Follow(0);
                long body = stream.Position;
                var batch = message.Byte(MessageKind) switch
                {
                    BatchKind => message.Table(MessageHeader),
                    DictionaryKind => message.Table(MessageHeader).Table(DictionaryBatch),
                    _ => null,
                };
                rows = checked(rows + (message.Byte(MessageKind) == BatchKind ? batch!.Long(BatchRows) : 0));
                bytes = checked(bytes + (batch?.Has(BatchCompression) is true ? MeasureUnpacked(batch, file, body) : 0));
                stream.Position = body + Math.Max(message.Long(MessageBodyBytes), 0);
            }
        }
        catch (Exception error) when (error is IOException or ArgumentException or OverflowException or IndexOutOfRangeException)
        {
            // The sizes so far stand.
        }

        return (rows, bytes);
    }

    /// <summary>The file format has its name and some zeros before the messages.</summary>
    private static void SkipToFirstMessage(BinaryReader file)
    {
        const int LongestPadding = 64;
        file.BaseStream.Position = Math.Max(file.ReadBytes(LongestPadding + sizeof(int)).AsSpan().IndexOf((byte)0xFF), 0);
    }

    /// <summary>A compressed buffer begins with its unpacked length, or with −1 if it was stored as it is.</summary>
    private static long MeasureUnpacked(FlatTable batch, BinaryReader file, long body)
    {
        long bytes = 0;
        var buffers = batch.Table(BatchBuffers);
        for (int k = 0; k < buffers.Int32At(0); k++)
        {
            int entry = sizeof(int) + 2 * sizeof(long) * k;
            if (buffers.Int64At(entry + sizeof(long)) > 0)
            {
                file.BaseStream.Position = body + buffers.Int64At(entry);
                bytes = checked(bytes + Math.Max(file.ReadInt64(), 0));
            }
        }

        return bytes;
    }

    /// <summary>A place in a FlatBuffer. A table begins with the way back to a list of its fields' offsets, of which 0 is absent.</summary>
    private sealed record FlatTable(byte[] Bytes, int Start)
    {
        public int Int32At(int offset) => BinaryPrimitives.ReadInt32LittleEndian(Bytes.AsSpan(Start + offset));

        public long Int64At(int offset) => BinaryPrimitives.ReadInt64LittleEndian(Bytes.AsSpan(Start + offset));

        public FlatTable Follow(int offset) => this with { Start = Start + offset + Int32At(offset) };

        public bool Has(int field) => OffsetOf(field) > 0;

        public byte Byte(int field) => Has(field) ? Bytes[Start + OffsetOf(field)] : default;

        public long Long(int field) => Has(field) ? Int64At(OffsetOf(field)) : 0;

        /// <summary>The table or the vector that a field refers to.</summary>
        public FlatTable Table(int field) => Follow(OffsetOf(field));

        private int OffsetOf(int field)
        {
            // The list begins with its own size and the table's.
            var offsets = Bytes.AsSpan(Start - Int32At(0));
            int place = sizeof(ushort) * (2 + field);
            return place < BinaryPrimitives.ReadUInt16LittleEndian(offsets) ? BinaryPrimitives.ReadUInt16LittleEndian(offsets[place..]) : 0;
        }
    }
}

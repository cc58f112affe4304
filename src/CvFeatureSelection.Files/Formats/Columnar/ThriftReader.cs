namespace CvFeatureSelection.Files;

/// <summary>Picks whole numbers out of Thrift's compact protocol, in which Parquet keeps its footer and its pages' headers.</summary>
internal sealed class ThriftReader(Stream stream)
{
    private const int DeepestNesting = 16;
    private const int LongListMark = 15;

    private int depth;

    private enum Kind
    {
        Stop,
        True,
        False,
        Byte,
        Int16,
        Int32,
        Int64,
        Double,
        Binary,
        List,
        Set,
        Map,
        Struct,
    }

    /// <summary>Reads a struct, and gives its whole numbers by their fields' ids.</summary>
    /// <param name="readInner">Is offered the id of each field that is a struct or a list of them. It reads each, or returns false.</param>
    public Dictionary<int, long> ReadStruct(Func<int, bool>? readInner = null)
    {
        var numbers = new Dictionary<int, long>();
        int id = 0;
        for (int header = ReadByte(); header != (int)Kind.Stop; header = ReadByte())
        {
            int step = header >> 4;
            id = step == 0 ? (int)ReadSigned() : id + step;
            var kind = (Kind)(header & 0x0F);
            if (kind is Kind.Int16 or Kind.Int32 or Kind.Int64)
            {
                numbers[id] = ReadSigned();
            }
            else if (kind is not (Kind.True or Kind.False))
            {
                Pass(kind, id, readInner);
            }
        }

        return numbers;
    }

    public void Skip(long length) =>
        stream.Position += length >= 0 && length <= stream.Length - stream.Position ? length : throw new EndOfStreamException();

    private void Pass(Kind kind, int id, Func<int, bool>? readInner)
    {
        depth = depth < DeepestNesting ? depth + 1 : throw new FormatException("The metadata is nested too deeply.");
        switch (kind)
        {
            case Kind.True or Kind.False or Kind.Byte:
                ReadByte();
                break;
            case Kind.Int16 or Kind.Int32 or Kind.Int64:
                ReadUnsigned();
                break;
            case Kind.Double:
                Skip(sizeof(double));
                break;
            case Kind.Binary:
                Skip((long)ReadUnsigned());
                break;
            case Kind.List or Kind.Set:
                int header = ReadByte();
                for (ulong left = header >> 4 == LongListMark ? ReadUnsigned() : (ulong)(header >> 4); left > 0; left--)
                {
                    Pass((Kind)(header & 0x0F), id, readInner);
                }

                break;
            case Kind.Struct when readInner?.Invoke(id) is true:
                break;
            case Kind.Struct:
                ReadStruct();
                break;
            default:
                throw new FormatException("The metadata has a field of a type that Parquet does not use.");
        }

        depth--;
    }

    private long ReadSigned()
    {
        ulong zigzag = ReadUnsigned();
        return (long)(zigzag >> 1) ^ -(long)(zigzag & 1);
    }

    /// <summary>Seven bits a byte, the lowest first; the eighth says that more follow.</summary>
    private ulong ReadUnsigned()
    {
        ulong value = 0;
        for (int shift = 0; ; shift += 7)
        {
            int next = ReadByte();
            value |= (ulong)(next & 0x7F) << shift;
            if (next <= 0x7F)
            {
                return value;
            }
        }
    }

    private int ReadByte()
    {
        int next = stream.ReadByte();
        return next >= 0 ? next : throw new EndOfStreamException();
    }
}

using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace CvFeatureSelection.Files;

/// <summary>
/// Splits delimited lines into records and their fields. A quote opens a cell only at its start: elsewhere, as in 5" disk, it can mean
/// only itself. Spaces around a cell do not count, and where the delimiter is a space, any run of spaces and tabs is one delimiter.
/// </summary>
internal ref struct RecordScanner
{
    private const byte Quote = (byte)'"';
    private const byte LineFeed = (byte)'\n';
    private const byte Space = (byte)' ';
    private const byte Tab = (byte)'\t';

    private readonly ReadOnlySpan<byte> text;
    private readonly byte delimiter;
    private Field[] fields = new Field[64];
    private int position;
    private int recordStart;
    private int nextLine;

    /// <param name="text">Lines of UTF-8, each ended by a line feed.</param>
    /// <param name="delimiter">What stands between cells.</param>
    /// <param name="firstLine">The number of the first line.</param>
    public RecordScanner(ReadOnlySpan<byte> text, char delimiter, int firstLine)
    {
        Debug.Assert(text.IsEmpty || text[^1] == LineFeed);
        this.text = text;
        this.delimiter = (byte)delimiter;
        nextLine = firstLine;
    }

    /// <summary>The line on which the record starts.</summary>
    public int Line { get; private set; }

    /// <summary>The number of the record's fields. Those past the limit on columns are only counted.</summary>
    public int FieldCount { get; private set; }

    /// <summary>Whether a quoted cell does not end at a delimiter.</summary>
    public bool HasBadQuote { get; private set; }

    /// <summary>Whether a quote is still open at the end of the text.</summary>
    public bool IsUnfinished { get; private set; }

    /// <summary>The number of delimiters within quoted cells that run over several lines.</summary>
    public int EnclosedDelimiters { get; private set; }

    public readonly bool StartsWithQuote => FieldCount > 0 && fields[0].Start > 0 && text[fields[0].Start - 1] == Quote;

    /// <summary>The record as the file has it.</summary>
    public readonly ReadOnlySpan<byte> Verbatim => text[recordStart..position];

    /// <summary>The length of the whole records at the start of some lines.</summary>
    public static int MeasureWholeRecords(ReadOnlySpan<byte> lines, char delimiter)
    {
        if (!lines.Contains(Quote))
        {
            return lines.Length;
        }

        var scanner = new RecordScanner(lines, delimiter, firstLine: 1);
        while (scanner.MoveNext())
        {
            if (scanner.IsUnfinished)
            {
                return scanner.recordStart;
            }
        }

        return lines.Length;
    }

    /// <summary>A field's text, without its quotes.</summary>
    public readonly ReadOnlySpan<byte> this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            var content = text.Slice(fields[index].Start, fields[index].Length);
            return fields[index].HasDoubledQuotes ? WithSingleQuotes(content) : content;
        }
    }

    /// <summary>Whether the fields from this one on hold nothing that can be seen.</summary>
    public readonly bool IsBlankFrom(int first)
    {
        for (int j = first; j < FieldCount; j++)
        {
            if (j == fields.Length || !IsBlank(this[j]))
            {
                return false;
            }
        }

        return true;
    }

    public bool MoveNext()
    {
        if (position == text.Length)
        {
            return false;
        }

        recordStart = position;
        Line = nextLine;
        FieldCount = 0;
        HasBadQuote = false;
        EnclosedDelimiters = 0;
        if (delimiter == Space || !TrySplitPlainLine())
        {
            ReadFields();
        }

        nextLine++;
        return true;
    }

    /// <summary>
    /// Splits a line that has no quotes and no padding, as nearly all lines of a large file are, a vector of bytes at a time.
    /// On any other line it changes nothing.
    /// </summary>
    private bool TrySplitPlainLine()
    {
        var lines = text;
        var found = fields;
        int count = 0;
        int start = position;
        int step = Vector128<byte>.Count;
        for (int offset = start; offset + step <= lines.Length && count + step <= found.Length; offset += step)
        {
            var bytes = Vector128.Create(lines.Slice(offset, step));
            var delimiters = Vector128.Equals(bytes, Vector128.Create(delimiter));

            // The line feed, the tab and the space all come before the quote.
            var special = Vector128.LessThanOrEqual(bytes, Vector128.Create(Quote));
            for (uint marks = (delimiters | special).ExtractMostSignificantBits(); marks != 0; marks &= marks - 1)
            {
                int end = offset + BitOperations.TrailingZeroCount(marks);
                byte mark = lines[end];
                if (mark != delimiter && mark != LineFeed)
                {
                    return false;
                }

                found[count] = new(start, end - start, HasDoubledQuotes: false);
                count++;
                start = end + 1;
                if (mark == LineFeed)
                {
                    FieldCount = count;
                    position = start;
                    return true;
                }
            }
        }

        return false;
    }

    private void ReadFields()
    {
        byte end;
        do
        {
            SkipSpaces();
            if (text[position] == Quote)
            {
                ReadQuoted();
            }
            else if (delimiter != Space || text[position] != LineFeed)
            {
                ReadUnquoted();
            }

            end = text[position];
            position++;
        }
        while (end != LineFeed);
    }

    private static bool IsBlank(ReadOnlySpan<byte> content) =>
        content.IsEmpty || (content[0] is <= Space or > (byte)'~' && CellText.Tidy(Encoding.UTF8.GetString(content)) == "");

    private static byte[] WithSingleQuotes(ReadOnlySpan<byte> content) =>
        Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(content).Replace("\"\"", "\"", StringComparison.Ordinal));

    private readonly bool IsPadding(byte letter) => letter == Space || (letter == Tab && delimiter != Tab);

    private readonly bool EndsCell(byte letter) => letter == delimiter || letter == LineFeed || (delimiter == Space && letter == Tab);

    private readonly int FindEndOfCell()
    {
        var rest = text[position..];
        return position + (delimiter == Space ? rest.IndexOfAny(Space, Tab, LineFeed) : rest.IndexOfAny(delimiter, LineFeed));
    }

    private void SkipSpaces()
    {
        while (IsPadding(text[position]))
        {
            position++;
        }
    }

    private void ReadUnquoted()
    {
        int start = position;
        position = FindEndOfCell();
        int end = position;
        while (end > start && IsPadding(text[end - 1]))
        {
            end--;
        }

        Add(new(start, end - start, HasDoubledQuotes: false));
    }

    private void ReadQuoted()
    {
        int start = position + 1;
        int end = FindClosingQuote(start);
        IsUnfinished = end < 0;
        var content = IsUnfinished ? text[start..^1] : text[start..end];
        Add(new(start, content.Length, HasDoubledQuotes: content.Contains(Quote)));

        int lineEnds = content.Count(LineFeed);
        nextLine += lineEnds;
        EnclosedDelimiters += lineEnds > 0 ? content.Count(delimiter) : 0;

        position = IsUnfinished ? text.Length - 1 : end + 1;
        if (delimiter != Space)
        {
            SkipSpaces();
        }

        if (IsUnfinished || !EndsCell(text[position]))
        {
            HasBadQuote = true;
            position = FindEndOfCell();
        }
    }

    /// <summary>The place of the first quote that is not doubled, or −1.</summary>
    private readonly int FindClosingQuote(int from)
    {
        while (true)
        {
            int offset = text[from..].IndexOf(Quote);
            if (offset < 0)
            {
                return -1;
            }

            if (text[from + offset + 1] != Quote)
            {
                return from + offset;
            }

            from += offset + 2;
        }
    }

    private void Add(Field field)
    {
        // The splitting of plain lines needs room for a whole vector of delimiters.
        if (FieldCount + Vector128<byte>.Count >= fields.Length && FieldCount <= FileLimits.Columns)
        {
            Array.Resize(ref fields, 2 * fields.Length);
        }

        if (FieldCount < fields.Length)
        {
            fields[FieldCount] = field;
        }

        FieldCount++;
    }

    private readonly record struct Field(int Start, int Length, bool HasDoubledQuotes);
}

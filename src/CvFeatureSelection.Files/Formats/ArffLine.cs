using System.Text;

namespace CvFeatureSelection.Files;

/// <summary>
/// Reads the words and values of one line of an ARFF file, from left to right. A per cent sign between them starts a comment.
/// </summary>
internal sealed class ArffLine(string text, int number, Reading reading)
{
    private int position;

    public int Number => number;

    public bool IsAtEnd => Rest is [] or ['%', ..];

    private ReadOnlySpan<char> Rest => text.AsSpan(position).TrimStart();

    public InvalidDataException Error(string fault) => reading.ErrorIn(number, fault);

    public void Rewind() => position = 0;

    public bool TrySkip(char mark)
    {
        bool isNext = Rest.StartsWith(mark);
        if (isNext)
        {
            position = text.Length - Rest.Length + 1;
        }

        return isNext;
    }

    /// <summary>A keyword, a name or an index.</summary>
    public string ReadWord() => Rest is ['\'' or '"', ..] ? ReadQuoted() : ReadUntil(" \t,{}");

    /// <summary>A value, which is empty if it is missing.</summary>
    public string ReadValue(bool mayHoldSpaces = false)
    {
        if (Rest is ['\'' or '"', ..])
        {
            return ReadQuoted();
        }

        string value = ReadUntil(mayHoldSpaces ? ",}" : " \t,}");
        return value == "?" ? "" : value;
    }

    private string ReadUntil(string stops)
    {
        var rest = Rest;
        int length = 0;
        while (length < rest.Length && !stops.Contains(rest[length]) && !StartsComment(rest, length))
        {
            length++;
        }

        position = text.Length - rest.Length + length;
        return rest[..length].TrimEnd().ToString();

        static bool StartsComment(ReadOnlySpan<char> rest, int i) => rest[i] == '%' && (i == 0 || char.IsWhiteSpace(rest[i - 1]));
    }

    private string ReadQuoted()
    {
        var rest = Rest;
        char quote = rest[0];
        var value = new StringBuilder();
        for (int i = 1; i < rest.Length; i++)
        {
            if (rest[i] == quote)
            {
                position = text.Length - rest.Length + i + 1;
                return value.ToString();
            }

            if (rest[i] == '\\' && i + 1 < rest.Length)
            {
                i++;
                value.Append(rest[i] switch { 'n' => '\n', 'r' => '\r', 't' => '\t', var other => other });
            }
            else
            {
                value.Append(rest[i]);
            }
        }

        throw Error($"a quote is never closed. Close it, and write \\{quote} for one within a value.");
    }
}

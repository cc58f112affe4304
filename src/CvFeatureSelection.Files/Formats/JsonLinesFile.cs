using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace CvFeatureSelection.Files;

/// <summary>
/// Reads one JSON object a line. A first pass finds the columns, since any line may bring a new key, and a second fills them.
/// </summary>
internal sealed partial class JsonLinesFile(TextSource text, Reading reading)
{
    private const string Cure = "JSON Lines needs one whole object on each line, as pandas writes with orient='records', lines=True.";

    private readonly Member root = new("");
    private readonly List<Member> members = [];
    private RowBuffer? rows;
    private int line;
    private long nameBytes;

    /// <summary>Takes any JSON, also below a comment, so that what is not JSON Lines is refused as that.</summary>
    public static bool Matches(string[] firstLines) =>
        firstLines.Select(line => line.Trim()).Where(line => line is not ("" or ['#' or '/' or '`', ..])).Take(3).ToArray()
            is [['{' or '[', ..], ..] start && (JsonStart().IsMatch(string.Concat(start)) || FlatList().IsMatch(start[0]));

    public CellTable Read()
    {
        int rowCount = ReadLines();
        if (rowCount == 1 && root.Children.Count > 0 && root.Children.Values.All(member => !member.HasValues))
        {
            throw reading.Error($"is JSON, but not JSON Lines. {Cure}");
        }

        var columns = members.FindAll(member => member.IsColumn);
        string lists = Phrases.List(members.Where(member => member.HasLists).Select(member => member.Name));
        if (columns.Count == 0)
        {
            throw reading.Error(lists == "" ? "is empty." : $"has no flat cells, but only keys with lists: {lists}.");
        }

        if (lists != "")
        {
            reading.Note($"{reading.Name} has keys with lists, which are left out: {lists}.");
        }

        FileLimits.CheckShape(reading.Name, rowCount, columns.Count);
        foreach (var (position, column) in columns.Index())
        {
            column.Position = position;
        }

        rows = new(columns.Count, NumberFormat.Point.Mark);
        ReadLines();
        var headings = Header.Name(columns.ConvertAll(column => CellText.Tidy(column.Name)), line: null, reading)
            .Zip(columns, (heading, column) => heading with { IsText = column.HasTexts && !column.HasOthers });
        return new(reading, [.. headings], rows.Finish(), NumberFormat.Point) { IsTyped = true };
    }

    /// <summary>Python writes words of its own for the numbers that JSON lacks.</summary>
    private static ReadOnlySpan<byte> WithoutPythonWords(ReadOnlySpan<byte> json) =>
        json.IndexOf("NaN"u8) < 0 && json.IndexOf("Infinity"u8) < 0 ? json : Encoding.UTF8.GetBytes(
            TextOrPythonWord().Replace(Encoding.UTF8.GetString(json), found => found.Value switch
            {
                "NaN" => "null",
                "Infinity" or "-Infinity" => found.Value.Replace("Infinity", "1e999", StringComparison.Ordinal),
                var other => other,
            }));

    /// <summary>Gives the number of rows.</summary>
    private int ReadLines()
    {
        int count = 0;
        members.ForEach(member => member.LastLine = 0);
        using var reader = text.Open();
        while (reader.Read() is { } chunk)
        {
            line = chunk.FirstLine;
            foreach (var range in chunk.Text[..^1].Split((byte)'\n'))
            {
                if (chunk.Text[range].ContainsAnyExcept(" \t"u8))
                {
                    count++;
                    FileLimits.CheckShape(reading.Name, count, members.Count);
                    ReadLine(chunk.Text[range], rows is null ? [] : rows.AddRow(line));
                }

                line++;
            }

            chunk.Release();
        }

        return count;
    }

    private void ReadLine(ReadOnlySpan<byte> content, Span<Cell> row)
    {
        var json = new Utf8JsonReader(WithoutPythonWords(content));
        try
        {
            if (!json.Read() || json.TokenType != JsonTokenType.StartObject)
            {
                throw reading.Error(line, $"is JSON, but no object. {Cure}");
            }

            ReadObject(ref json, root, row);

            // This fails if anything follows.
            json.Read();
        }
        catch (JsonException error)
        {
            throw reading.Error(line, Invariant($"is not one whole JSON object: see its byte {error.BytePositionInLine + 1}. {Cure}"));
        }
        catch (InvalidOperationException)
        {
            throw reading.Error(line, "has an escape that stands for half a character. Correct it.");
        }
    }

    private void ReadObject(ref Utf8JsonReader json, Member parent, Span<Cell> row)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            var member = Find(parent, json.GetString()!);
            if (member.LastLine == line)
            {
                throw reading.Error(line, $"has the key {Phrases.Quote(member.Name)} twice.");
            }

            member.LastLine = line;
            json.Read();
            switch (json.TokenType)
            {
                case JsonTokenType.StartObject:
                    member.HasObjects = true;
                    ReadObject(ref json, member, row);
                    break;
                case JsonTokenType.StartArray:
                    member.HasLists = true;
                    json.Skip();
                    break;
                case not JsonTokenType.Null:
                    Store(ref json, member, row);
                    break;
            }
        }
    }

    private void Store(ref Utf8JsonReader json, Member member, Span<Cell> row)
    {
        bool isText = json.TokenType == JsonTokenType.String;
        if (rows is null)
        {
            member.HasTexts |= isText;
            member.HasOthers |= !isText;
        }
        else if (member.Position is { } position)
        {
            row[position] = json.TokenType switch
            {
                JsonTokenType.True or JsonTokenType.False => rows.Packer.Pack(TypedText.Of(json.GetBoolean())),
                _ => json.ValueIsEscaped ? rows.Packer.Pack(json.GetString()) : rows.Packer.Pack(json.ValueSpan),
            };
        }
    }

    private Member Find(Member parent, string key)
    {
        if (!parent.Children.TryGetValue(key, out var member))
        {
            member = new(parent == root ? key : $"{parent.Name}.{key}");
            parent.Children.Add(key, member);
            members.Add(member);

            // A key is part of the name of each key below it.
            nameBytes += sizeof(char) * member.Name.Length;
            FileLimits.CheckUnpackedBytes(reading.Name, nameBytes);
            FileLimits.CheckShape(reading.Name, 1, members.Count);
        }

        return member;
    }

    [GeneratedRegex("""\A\s*(\[\s*)?\{\s*("([^"\\]|\\.)*"\s*:|\})""", RegexOptions.ExplicitCapture)]
    private static partial Regex JsonStart();

    [GeneratedRegex("""\A\[(\s*("([^"\\]|\\.)*"|-?[0-9][0-9.eE+-]*|true|false|null|NaN)\s*(,|\]\z)){2,}\z""", RegexOptions.ExplicitCapture)]
    private static partial Regex FlatList();

    [GeneratedRegex(""" "(?>[^"\\]+|\\.)*"? | NaN | -?Infinity """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex TextOrPythonWord();

    /// <summary>A key, and what has been seen under it.</summary>
    private sealed class Member(string name)
    {
        public string Name => name;

        public Dictionary<string, Member> Children { get; } = [];

        public bool HasTexts { get; set; }

        public bool HasOthers { get; set; }

        public bool HasLists { get; set; }

        public bool HasObjects { get; set; }

        public bool HasValues => HasTexts || HasOthers;

        /// <summary>A null where other lines have an object stands for that object's keys.</summary>
        public bool IsColumn => !HasLists && (HasValues || !HasObjects);

        public int LastLine { get; set; }

        /// <summary>Its place among the columns, if it is one.</summary>
        public int? Position { get; set; }
    }
}

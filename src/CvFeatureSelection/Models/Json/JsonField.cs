using System.Runtime.InteropServices;
using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>A value in a saved file. Reading it as what it is not gives an error with the file, the line and the field.</summary>
internal sealed class JsonField
{
    private readonly JsonElement element;
    private readonly byte[] text;

    // The way from the root, such as classes[2].bias; empty for the root.
    private readonly string path;

    /// <param name="element">The value.</param>
    /// <param name="text">The very array that the value's document was parsed from.</param>
    /// <param name="source">How messages refer to the file, as the subject of a sentence.</param>
    /// <param name="path">The way from the root.</param>
    public JsonField(JsonElement element, byte[] text, string source, string path = "")
    {
        this.element = element;
        this.text = text;
        this.path = path;
        Source = source;
    }

    /// <summary>How messages refer to the file, as the subject of a sentence.</summary>
    public string Source { get; }

    public JsonValueKind Kind => element.ValueKind;
    public bool IsNull => Kind == JsonValueKind.Null;

    /// <summary>A field that this object must have.</summary>
    public JsonField this[string name] => Optional(name) ?? throw Damaged($"lacks the field '{name}'");

    /// <summary>A field of this object, or null if it is absent.</summary>
    public JsonField? Optional(string name) => Properties().Where(entry => entry.Name == name).ToList() switch
    {
        [] => null,
        [var only] => only.Value,
        [.., var again] => throw again.Value.Damaged("is given twice"),
    };

    /// <summary>The fields of this object, in the file's order.</summary>
    public List<(string Name, JsonField Value)> Entries()
    {
        var entries = Properties().ToList();
        var names = new HashSet<string>(StringComparer.Ordinal);
        foreach (var (name, value) in entries)
        {
            if (!names.Add(name))
            {
                throw value.Damaged("is given twice");
            }
        }

        return entries;
    }

    /// <summary>The items of this list.</summary>
    public JsonField[] Items()
    {
        Expect(JsonValueKind.Array, "a list");
        return [.. element.EnumerateArray().Select((item, i) => new JsonField(item, text, Source, Invariant($"{path}[{i}]")))];
    }

    /// <summary>The items of this list, which must be so many.</summary>
    public JsonField[] Items(int count)
    {
        var items = Items();
        return items.Length == count ? items : throw Damaged(Invariant($"must have {count} items, but has {items.Length}"));
    }

    /// <summary>A finite number, of at most the given magnitude.</summary>
    public double Number(double largest = double.MaxValue)
    {
        Expect(JsonValueKind.Number, "a number");
        return element.TryGetDouble(out double number) && Math.Abs(number) <= largest ? number : throw Damaged("is too large a number");
    }

    public string Text()
    {
        Expect(JsonValueKind.String, "text");
        return Decode(() => element.GetString()!);
    }

    public bool Boolean() => Kind switch
    {
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw Unexpected("true or false"),
    };

    /// <summary>The error for a fault in this field.</summary>
    /// <param name="fault">What completes the sentence "the field 'x' …", such as "is empty".</param>
    public InvalidDataException Damaged(string fault)
    {
        if (path == "")
        {
            return new($"{Source} is damaged: it {fault}.");
        }

        ReadOnlySpan<byte> whole = text;
        whole.Overlaps(JsonMarshal.GetRawUtf8Value(element), out int offset);
        int line = whole[..offset].Count((byte)'\n') + 1;
        return new(Invariant($"{Source} is damaged at line {line}: the field '{path}' {fault}."));
    }

    private IEnumerable<(string Name, JsonField Value)> Properties()
    {
        Expect(JsonValueKind.Object, "an object");
        foreach (var property in element.EnumerateObject())
        {
            string name = Decode(() => property.Name);
            yield return (name, new JsonField(property.Value, text, Source, path == "" ? name : $"{path}.{name}"));
        }
    }

    private void Expect(JsonValueKind kind, string expected)
    {
        if (Kind != kind)
        {
            throw Unexpected(expected);
        }
    }

    private InvalidDataException Unexpected(string expected)
    {
        string found = Kind switch
        {
            JsonValueKind.Object => "an object",
            JsonValueKind.Array => "a list",
            JsonValueKind.String => "text",
            JsonValueKind.Number => "a number",
            _ => element.GetRawText(),
        };
        return Damaged($"must be {expected}, but is {found}");
    }

    /// <summary>An escape such as \ud800 parses, and fails only when its text is asked for.</summary>
    private string Decode(Func<string> read)
    {
        try
        {
            return read();
        }
        catch (InvalidOperationException)
        {
            throw Damaged("holds text that is not valid Unicode");
        }
    }
}

using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;

namespace CvFeatureSelection;

/// <summary>
/// A kind of saved model: a JSON object that starts with its format and version. Numbers are written in the shortest form that
/// reads back to the same bits. Released files must open for ever, so a change of meaning needs a new version.
/// </summary>
/// <param name="Kind">The name of the model's class, whose <c>Load</c> opens such files.</param>
/// <param name="Version">The newest version, which is written unless an older one will do.</param>
internal sealed record ModelFile(string Kind, int Version)
{
    private const string FormatPrefix = "CvFeatureSelection.";
    private const char ByteOrderMark = '\uFEFF';

    // Lenient UTF-8 would put a replacement character in a name or a label.
    private static readonly UTF8Encoding StrictUtf8 = new(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true);

    private static readonly JsonWriterOptions Layout = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
    };

    private string Format => FormatPrefix + Kind;

    /// <summary>The kind of model that a file's text claims to hold; null if it makes no such claim, or is not JSON.</summary>
    public static string? KindOf(string json)
    {
        try
        {
            return Parse(json, source: "", KindOf);
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    /// <summary>The JSON of a model, whose own fields <paramref name="writeFields"/> writes.</summary>
    public string Write(Action<Utf8JsonWriter> writeFields, int? version = null)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, Layout))
        {
            json.WriteStartObject();
            json.WriteString("format", Format);
            json.WriteNumber("version", version ?? Version);
            writeFields(json);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan) + "\n";
    }

    /// <summary>Opens a file, checks its format and version, and has <paramref name="read"/> make the model from its root.</summary>
    public TModel Load<TModel>(string path, Func<JsonField, TModel> read)
    {
        string source = $"The file '{path}'";
        string json;
        try
        {
            json = File.ReadAllText(path, StrictUtf8);
        }
        catch (DecoderFallbackException error)
        {
            throw new InvalidDataException($"{source} is damaged or is not a saved model: it is not UTF-8 text.", error);
        }

        return Read(json, source, read);
    }

    /// <summary>As <see cref="Load"/>, from the file's text.</summary>
    public TModel FromJson<TModel>(string json, Func<JsonField, TModel> read)
    {
        ArgumentNullException.ThrowIfNull(json);
        return Read(json, "The JSON", read);
    }

    private static JsonDocument ParseDocument(byte[] text, string source)
    {
        try
        {
            return JsonDocument.Parse(text);
        }
        catch (JsonException error)
        {
            throw new InvalidDataException(
                Invariant($"{source} is damaged: it is not complete, valid JSON at line {error.LineNumber + 1}."), error);
        }
    }

    private static byte[] Encode(string json, string source)
    {
        try
        {
            return StrictUtf8.GetBytes(json.TrimStart(ByteOrderMark));
        }
        catch (EncoderFallbackException error)
        {
            throw new InvalidDataException($"{source} is damaged: it holds text that is not valid Unicode.", error);
        }
    }

    private static TResult Parse<TResult>(string json, string source, Func<JsonField, TResult> read)
    {
        byte[] text = Encode(json, source);
        using var document = ParseDocument(text, source);
        return read(new(document.RootElement, text, source));
    }

    private static string? KindOf(JsonField root)
    {
        var field = root.Kind == JsonValueKind.Object ? root.Optional("format") : null;
        string format = field is { Kind: JsonValueKind.String } ? field.Text() : "";
        return format.StartsWith(FormatPrefix, StringComparison.Ordinal) ? format[FormatPrefix.Length..] : null;
    }

    private TModel Read<TModel>(string json, string source, Func<JsonField, TModel> read) => Parse(json, source, root =>
    {
        CheckKind(root);
        CheckVersion(root);
        return read(root);
    });

    private void CheckKind(JsonField root)
    {
        string kind = KindOf(root)
            ?? throw new InvalidDataException($"{root.Source} is not a saved model: it lacks \"format\": \"{Format}\".");
        if (kind != Kind)
        {
            throw new InvalidDataException($"{root.Source} holds a {kind}, not a {Kind}. Open it with {kind}.Load.");
        }
    }

    /// <summary>Comes before the other fields, whose layout a newer release may have changed.</summary>
    private void CheckVersion(JsonField root)
    {
        var field = root["version"];
        double version = field.Number();
        if (version > Version)
        {
            throw new InvalidDataException(
                Invariant($"{root.Source} has version {version}, but this release reads up to {Version}. Update CvFeatureSelection."));
        }

        if (version < 1 || !double.IsInteger(version))
        {
            throw field.Damaged(Invariant($"names version {version}, which does not exist"));
        }
    }
}

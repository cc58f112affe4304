using System.Collections.Immutable;
using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>The caller's notes on a model, in ordinal order of their keys. They are saved as the field <c>metadata</c>.</summary>
internal sealed record ModelNotes(ImmutableSortedDictionary<string, string> Entries)
{
    public static ModelNotes None { get; } = new(ImmutableSortedDictionary.Create<string, string>(StringComparer.Ordinal));

    public static ModelNotes Read(JsonField root) =>
        root["metadata"].Entries().Aggregate(None, (notes, entry) => notes.With(entry.Name, entry.Value.Text()));

    public ModelNotes With(string key, string value)
    {
        ArgumentNullException.ThrowIfNull(key);
        ArgumentNullException.ThrowIfNull(value);
        return new(Entries.SetItem(key, value));
    }

    public void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject("metadata");
        foreach (var (key, value) in Entries)
        {
            json.WriteString(JsonWriting.Faithful(key), JsonWriting.Faithful(value));
        }

        json.WriteEndObject();
    }
}

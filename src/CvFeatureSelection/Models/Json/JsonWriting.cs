using System.Text;
using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>What the writers of saved files need beyond <see cref="Utf8JsonWriter"/>.</summary>
internal static class JsonWriting
{
    /// <summary>The caller's text, checked: the writer would silently replace what is not valid Unicode.</summary>
    /// <exception cref="NotSupportedException">The text would not be read back as it is.</exception>
    public static string Faithful(string text) => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)) == text
        ? text
        : throw new NotSupportedException($"The text '{text}' cannot be saved: it holds half of a surrogate pair.");

    public static void WriteNumbers(this Utf8JsonWriter json, IEnumerable<double> numbers)
    {
        json.WriteStartArray();
        foreach (double number in numbers)
        {
            json.WriteNumberValue(number);
        }

        json.WriteEndArray();
    }

    public static void WriteTexts(this Utf8JsonWriter json, string name, IEnumerable<string> texts)
    {
        json.WriteStartArray(name);
        foreach (string text in texts)
        {
            json.WriteStringValue(Faithful(text));
        }

        json.WriteEndArray();
    }
}

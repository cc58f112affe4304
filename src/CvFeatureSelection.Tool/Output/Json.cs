using System.Text.Json;
using System.Text.Json.Nodes;

namespace CvFeatureSelection.Tool;

/// <summary>Builds the JSON that scripts read. Nodes need no reflection, which would take longer than a small fit.</summary>
internal static class Json
{
    /// <summary>The number, or null where JSON has none for it.</summary>
    public static JsonNode? Number(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    public static JsonArray Texts(IEnumerable<string> texts) => Array(texts, text => text);

    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => new(items.Select(convert).ToArray());

    /// <summary>An object with a number for each name.</summary>
    public static JsonObject Numbers(IEnumerable<string> names, IEnumerable<double> values)
    {
        var numbers = new JsonObject();
        foreach (var (name, value) in names.Zip(values))
        {
            numbers[name] = Number(value);
        }

        return numbers;
    }

    public static void Print(Terminal terminal, JsonObject root) =>
        terminal.Out.WriteLine(root.ToJsonString(new JsonSerializerOptions { WriteIndented = true }));
}

using System.Text.Json;
using System.Text.Json.Serialization;

namespace CvFeatureSelection.Tool;

/// <summary>How a column becomes features of a matrix: itself if it holds numbers, or one indicator for each of its categories.</summary>
internal sealed partial record InputColumn(string Column, string[]? Categories = null)
{
    /// <summary>The entry of a model's metadata that lists its text columns.</summary>
    public const string MetadataKey = "cvfs.columns";

    [JsonIgnore]
    public string[] Features => Categories is null ? [Column] : Array.ConvertAll(Categories, category => $"{Column}={category}");

    /// <summary>The entry that records the text columns, or null if there are none: any other feature is a column of numbers.</summary>
    public static string? ToMetadata(IEnumerable<InputColumn> inputs)
    {
        InputColumn[] text = [.. inputs.Where(input => input.Categories is not null)];
        return text.Length == 0 ? null : JsonSerializer.Serialize(text, Metadata.Default.InputColumnArray);
    }

    /// <summary>The inputs of all of a model's features, in order.</summary>
    /// <exception cref="InvalidDataException">The metadata does not describe the features.</exception>
    public static List<InputColumn> FromMetadata(IReadOnlyDictionary<string, string> metadata, IReadOnlyList<string> featureNames)
    {
        var text = new Queue<InputColumn?>(metadata.TryGetValue(MetadataKey, out string? json) ? Parse(json) : []);
        var inputs = new List<InputColumn>();
        for (int j = 0; j < featureNames.Count; j += inputs[^1].Features.Length)
        {
            bool startsHere = text.TryPeek(out var next) && next?.Features.FirstOrDefault() == featureNames[j];
            inputs.Add(startsHere ? text.Dequeue()! : new(featureNames[j]));
        }

        return text.Count == 0 && inputs.SelectMany(input => input.Features).SequenceEqual(featureNames) ? inputs : throw Damaged();
    }

    private static InputColumn?[] Parse(string json)
    {
        try
        {
            var inputs = JsonSerializer.Deserialize(json, Metadata.Default.InputColumnArray) ?? throw Damaged();
            return inputs.Any(input => input?.Categories?.Contains(null) is true) ? throw Damaged() : inputs;
        }
        catch (JsonException)
        {
            throw Damaged();
        }
    }

    private static InvalidDataException Damaged() =>
        new($"The model is damaged: its metadata '{MetadataKey}' does not describe its features.");

    [JsonSourceGenerationOptions(
        JsonSerializerDefaults.Web,
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true)]
    [JsonSerializable(typeof(InputColumn[]))]
    private sealed partial class Metadata : JsonSerializerContext;
}

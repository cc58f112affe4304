using System.Collections.Immutable;
using System.Globalization;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using System.Text.Unicode;

namespace CvFeatureSelection;

/// <summary>Turns a model into JSON and back. Numbers are written in the shortest form that reads back to the same bits.</summary>
internal static class ModelJson
{
    private const string Format = "CvFeatureSelection.LinearModel";
    private const int Version = 1;

    private static readonly JsonTypeInfo<ModelDocument> Layout = new ModelJsonContext(new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        AllowDuplicateProperties = false,
    }).ModelDocument;

    /// <summary>Throws where lenient UTF-8 would put a replacement character in a name or a label.</summary>
    public static Encoding StrictUtf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: true, throwOnInvalidBytes: true);

    public static string Write<TLabel>(LinearModel<TLabel> model)
        where TLabel : notnull
    {
        string negative = Labels<TLabel>.Name(model.NegativeLabel), positive = Labels<TLabel>.Name(model.PositiveLabel);
        if (negative == positive)
        {
            throw new NotSupportedException($"Labels are saved as text, but both read '{positive}'. Use numbers, strings or an enum.");
        }

        string[] texts = [negative, positive, .. model.FeatureNames, .. model.Metadata.Keys, .. model.Metadata.Values];
        if (texts.FirstOrDefault(text => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(text)) != text) is { } broken)
        {
            throw new NotSupportedException($"The text '{broken}' cannot be saved: it holds half of a surrogate pair.");
        }

        var weights = model.SelectedIndices.ToDictionary(j => model.FeatureNames[j], j => model.Weights[j]);
        ModelDocument file = new(
            Format, Version, negative, positive, model.Bias, weights, model.Sigmoid, model.FeatureNames, model.Metadata);
        return JsonSerializer.Serialize(file, Layout) + "\n";
    }

    /// <param name="json">The text.</param>
    /// <param name="source">How messages refer to it, as the subject of a sentence.</param>
    public static LinearModel<TLabel> Read<TLabel>(string json, string source)
        where TLabel : notnull
    {
        var file = Parse(json.TrimStart('\uFEFF'), source);
        if (Fault(file) is { } fault)
        {
            throw new InvalidDataException($"{source} is damaged: {fault}.");
        }

        var labels = new Labels<TLabel>(Label<TLabel>(file.NegativeLabel, source), Label<TLabel>(file.PositiveLabel, source));
        if (labels.Negative.Equals(labels.Positive))
        {
            throw new InvalidDataException($"{source} has two labels that are both '{file.PositiveLabel}' as {typeof(TLabel).Name}.");
        }

        int[] subset = [.. Enumerable.Range(0, file.Features.Count).Where(j => file.Weights.ContainsKey(file.Features[j]))];
        return new(
            subset, Array.ConvertAll(subset, j => file.Weights[file.Features[j]]), file.Bias, labels, file.Features.ToReadOnly(),
            file.Probability is { } sigmoid ? new(sigmoid) : null, file.Metadata.ToImmutableSortedDictionary(StringComparer.Ordinal));
    }

    /// <summary>Reads the version before the rest, whose layout a newer release may have changed.</summary>
    private static ModelDocument Parse(string json, string source)
    {
        try
        {
            using var document = JsonDocument.Parse(json);
            var root = document.RootElement;
            if (root.ValueKind != JsonValueKind.Object || !root.TryGetProperty("format", out var format) || format.ToString() != Format)
            {
                throw new InvalidDataException($"{source} is not a saved model: it lacks \"format\": \"{Format}\".");
            }

            bool numbered = root.TryGetProperty("version", out var version) && version.ValueKind == JsonValueKind.Number;
            return numbered && version.GetDouble() > Version
                ? throw new InvalidDataException(
                    Invariant($"{source} has version {version}, but this release reads up to {Version}. Update CvFeatureSelection."))
                : JsonSerializer.Deserialize(json, Layout)!;
        }
        catch (JsonException error)
        {
            string place = Invariant($"line {error.LineNumber + 1}");
            throw new InvalidDataException(
                error.Path is null
                    ? $"{source} is damaged: it is not complete, valid JSON at {place}."
                    : $"{source} is damaged at {place}. {error.Message.Split(" Path: ")[0]} The place is {error.Path}.",
                error);
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            throw new InvalidDataException($"{source} is damaged: it holds text that is not valid Unicode.", error);
        }
    }

    private static string? Fault(ModelDocument file) =>
        file.Version != Version ? Invariant($"there is no version {file.Version}")
        : file.Features.Count == 0 ? "it lists no features"
        : file.Features.Contains(null) || file.Metadata.Values.Contains(null) ? "a feature's name or a metadata value is null"
        : file.Features.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key is { } twice ? $"it lists feature '{twice}' twice"
        : file.Weights.Keys.Except(file.Features).FirstOrDefault() is { } unknown ? $"'{unknown}' has a weight but is not a feature"
        : file.Weights.Values.Concat([file.Bias, file.Probability?.Slope ?? 0, file.Probability?.Intercept ?? 0]).Any(double.IsInfinity)
            ? "a number is too large"
        : null;

    /// <summary>Takes only a label that would be written the same way again, so that '1,5' is never read as 15.</summary>
    private static TLabel Label<TLabel>(string text, string source)
        where TLabel : notnull
    {
        var type = typeof(TLabel);
        object? label;
        try
        {
            label = type.IsEnum ? Enum.Parse(type, text)
                : type == typeof(DateTime) ? null
                : Convert.ChangeType(text, type, CultureInfo.InvariantCulture);
        }
        catch (Exception error) when (error is FormatException or OverflowException or InvalidCastException or ArgumentException)
        {
            label = null;
        }

        return label is TLabel typed && Labels<TLabel>.Name(label).Equals(text, StringComparison.OrdinalIgnoreCase)
            ? typed
            : throw new InvalidDataException(
                $"{source} has the label '{text}', which cannot be read as {type.Name}. Load it with its own label type, or with string.");
    }
}

using System.Text.Json.Serialization;

namespace CvFeatureSelection;

/// <summary>Version 1 of the model file. Released files must open for ever, so a change of meaning needs a new version.</summary>
/// <param name="Format">Marks the file as a model.</param>
/// <param name="Version">The version of this layout.</param>
/// <param name="NegativeLabel">The negative class, as invariant text.</param>
/// <param name="PositiveLabel">The positive class, as invariant text.</param>
/// <param name="Bias">The intercept.</param>
/// <param name="Weights">The selected features' weights, by name.</param>
/// <param name="Probability">Platt's sigmoid, if the model has one.</param>
/// <param name="Features">The names of all features, in the order of a row.</param>
/// <param name="Metadata">The caller's notes.</param>
internal sealed record ModelDocument(
    string Format,
    int Version,
    string NegativeLabel,
    string PositiveLabel,
    double Bias,
    IReadOnlyDictionary<string, double> Weights,
    Sigmoid? Probability,
    IReadOnlyList<string> Features,
    IReadOnlyDictionary<string, string> Metadata);

/// <summary>Generated code, so that models also load where reflection is trimmed away.</summary>
[JsonSerializable(typeof(ModelDocument))]
internal sealed partial class ModelJsonContext : JsonSerializerContext;

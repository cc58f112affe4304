using System.Text.Json;

namespace CvFeatureSelection.TestSupport;

/// <summary>A proven optimum from <c>data/expected.json</c>.</summary>
public sealed record ReferenceCase(
    string File, string Loss, double Gamma, bool Standardize, double CrossValidationLoss,
    int[] Selected, double[] SelectedWeights, double Bias)
{
    public static IReadOnlyList<ReferenceCase> All { get; } =
        JsonSerializer.Deserialize<ReferenceCase[]>(System.IO.File.ReadAllText(Table.PathOf("expected.json")), JsonSerializerOptions.Web);

    public bool IsHinge => Loss == "hinge";

    public override string ToString() =>
        FormattableString.Invariant($"{Path.GetFileNameWithoutExtension(File)} {Loss} {Gamma}{(Standardize ? " standardised" : "")}");
}

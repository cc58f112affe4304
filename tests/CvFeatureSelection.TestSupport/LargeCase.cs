using System.Text.Json;

namespace CvFeatureSelection.TestSupport;

/// <summary>A proven optimum from <c>data/large.json</c>, whose columns are all standardised.</summary>
public sealed record LargeCase(string File, string Loss, double Gamma, int? MaxFeatures, int[] Selected, double CrossValidationLoss)
{
    public static IReadOnlyList<LargeCase> All { get; } =
        JsonSerializer.Deserialize<LargeCase[]>(System.IO.File.ReadAllText(Table.PathOf("large.json")), JsonSerializerOptions.Web);

    public string Name => Path.GetFileNameWithoutExtension(File);
    public bool IsHinge => Loss == "hinge";

    public static LargeCase Named(string description) => All.Single(reference => reference.ToString() == description);

    /// <summary>Gives a selector the case's folds, γ and size limit.</summary>
    public T Configure<T>(CvSelector<T> selector, Table data)
        where T : CvSelector<T> =>
        selector.WithFoldAssignment(data.Folds).WithStandardization().WithGamma(Gamma).WithMaxFeatures(MaxFeatures ?? int.MaxValue);

    public CvSelectionResult<int> Fit(Table data) => IsHinge
        ? Configure(new CvSvmSelector(), data).Fit(data.X, data.Y)
        : Configure(new CvLsSvmSelector(), data).Fit(data.X, data.Y);

    public override string ToString() =>
        FormattableString.Invariant($"{Name}, {Loss}, γ = {Gamma}{(MaxFeatures is null ? "" : $", at most {MaxFeatures}")}");
}

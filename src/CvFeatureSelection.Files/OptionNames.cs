namespace CvFeatureSelection.Files;

/// <summary>What a message calls the option that would cure a fault. By default it is a property; the command puts its flags in.</summary>
internal sealed record OptionNames
{
    public static OptionNames OfProperties { get; } = new();

    public string Encoding { get; init; } = $"the option {nameof(Encoding)}";

    public string DecimalMark { get; init; } = $"the option {nameof(DecimalMark)}";

    public string HeaderLine { get; init; } = $"the option {nameof(HeaderLine)} =";

    public string DataLine { get; init; } = $"the option {nameof(DataLine)} =";

    public string Sheet { get; init; } = $"the option {nameof(Sheet)}";

    public string Transpose { get; init; } = $"the option {nameof(Transpose)}";

    public string NoTranspose { get; init; } = $"the option {nameof(Transpose)} = false";

    public string KeepSummaryRows { get; init; } = $"the option {nameof(KeepSummaryRows)}";

    public string Categorical { get; init; } = $"{nameof(ColumnTreatment)}.{nameof(ColumnTreatment.Categories)} to the selector";

    public string Numeric { get; init; } = $"{nameof(ColumnTreatment)}.{nameof(ColumnTreatment.Number)} to the selector";
}

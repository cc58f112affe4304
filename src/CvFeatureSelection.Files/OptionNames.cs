namespace CvFeatureSelection.Files;

/// <summary>What a message calls the option that would cure a fault: a property for a program, a flag for the command.</summary>
internal sealed record OptionNames(string Encoding, string DecimalMark, string HeaderLine, string Sheet)
{
    public static OptionNames OfProperties { get; } = new(
        $"the option {nameof(Encoding)}", $"the option {nameof(DecimalMark)}", $"the option {nameof(HeaderLine)} =",
        $"the option {nameof(Sheet)}");
}

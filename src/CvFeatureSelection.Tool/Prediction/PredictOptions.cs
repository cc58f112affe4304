namespace CvFeatureSelection.Tool;

/// <summary>The flags of <c>predict</c> that a model heeds.</summary>
/// <param name="DropMissing">Whether a model of a matrix leaves out the rows with missing values, instead of refusing them.</param>
/// <param name="AllowUnknown">Whether it scores an unknown category as none of its own, instead of refusing it.</param>
/// <param name="Cut">Where a model of a table is to cut between the classes, if not where it was saved to.</param>
internal sealed record PredictOptions(bool DropMissing, bool AllowUnknown, Cut? Cut);

/// <summary>The probability from which the positive class is predicted, or null for the base rates.</summary>
internal sealed record Cut(double? Probability)
{
    public static Cut? Parse(string text) => (text, Flags.Amount(text)) switch
    {
        ("base-rate", _) => new(Probability: null),
        (_, > 0 and < 1 and double probability) => new(probability),
        _ => null,
    };
}

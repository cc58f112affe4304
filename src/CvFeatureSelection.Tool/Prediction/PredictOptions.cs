namespace CvFeatureSelection.Tool;

/// <summary>The flags of <c>predict</c> that a model of a matrix heeds.</summary>
/// <param name="DropMissing">Whether it leaves out the rows with missing values, instead of refusing them.</param>
/// <param name="AllowUnknown">Whether it scores an unknown category as none of its own, instead of refusing it.</param>
internal sealed record PredictOptions(bool DropMissing, bool AllowUnknown);

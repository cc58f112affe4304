namespace CvFeatureSelection.Tool;

/// <summary>What a model of a matrix does about cells that it cannot take. Without these, each is an error.</summary>
/// <param name="DropMissing">Whether to leave out the rows with missing values.</param>
/// <param name="AllowUnknown">Whether to score an unknown category as none of the model's.</param>
internal sealed record PredictOptions(bool DropMissing, bool AllowUnknown);

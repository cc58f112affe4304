namespace CvFeatureSelection.Tool;

/// <summary>The subsets that the report of <c>fit</c> shows beside the selected one.</summary>
internal sealed record OtherSubsets(IReadOnlyList<ScoredSubset> BestOfEachSize, IReadOnlyList<ScoredSubset> Alternatives);

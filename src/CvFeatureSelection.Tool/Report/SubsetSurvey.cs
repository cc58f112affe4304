namespace CvFeatureSelection.Tool;

/// <summary>The subsets that a report shows beside the selected one.</summary>
internal sealed record SubsetSurvey(IReadOnlyList<ScoredSubset> BestOfEachSize, IReadOnlyList<ScoredSubset> Alternatives);

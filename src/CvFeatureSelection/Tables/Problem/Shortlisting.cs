namespace CvFeatureSelection;

/// <summary>How the columns of a wide table were cut down to the shortlist that its problem holds.</summary>
/// <param name="CandidateCount">How many columns there were to choose from.</param>
/// <param name="IsSearched">Whether the shortlist is searched. If not, the selection is too large for that, and is the whole list.</param>
/// <param name="HeldOutScores">
/// Scores of rows that had no part in choosing the columns. The problem's own folds flatter a shortlist, which all rows chose.
/// </param>
internal sealed record Shortlisting(int CandidateCount, bool IsSearched, CalibrationData HeldOutScores);

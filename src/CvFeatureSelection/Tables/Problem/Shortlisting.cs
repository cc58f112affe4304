namespace CvFeatureSelection;

/// <summary>
/// Chooses from all of a wide table's columns again, on each of some sets of its rows: one path each, at the chosen form, penalty and
/// size. If the deadline falls, the last sets get no answer.
/// </summary>
internal delegate string[][] Reselection(int[][] rowSets, int threads, Deadline deadline);

/// <summary>How the columns of a wide table were cut down to the shortlist that its problem holds.</summary>
/// <param name="Candidates">All columns that there were to choose from.</param>
/// <param name="IsSearched">Whether the shortlist is searched. If not, the selection is too large for that, and is the whole list.</param>
/// <param name="Start">The subset of the problem that the path on all rows chose.</param>
/// <param name="HeldOutScores">
/// Scores of rows that had no part in choosing the columns. The problem's own folds flatter a shortlist, which all rows chose.
/// </param>
/// <param name="Reselect">Repeats the choice on other rows.</param>
internal sealed record Shortlisting(
    ReadColumn[] Candidates, bool IsSearched, int[] Start, CalibrationData HeldOutScores, Reselection Reselect)
{
    /// <summary>The candidate at an index, in the form and at the scale that it has on the shortlist, or would have.</summary>
    public required Func<int, EncodedColumn> Encode { get; init; }

    /// <summary>Whether the limits allow so few sets that the list has all the candidates, and is no shortlist.</summary>
    public bool IsComplete { get; init; }

    /// <inheritdoc cref="Shortlist.UsesPresence"/>
    public bool UsesPresence { get; init; }

    /// <inheritdoc cref="Shortlist.IsParetoScaled"/>
    public bool IsParetoScaled { get; init; }
}

namespace CvFeatureSelection;

/// <summary>How far the outer folds, each selecting without its own rows, agree with a selection.</summary>
/// <param name="selected">The columns of the selection.</param>
/// <param name="byFold">The columns that each fold selected.</param>
internal sealed class FoldAgreement(IReadOnlyList<string> selected, IReadOnlyList<IReadOnlyList<string>> byFold)
{
    public int FoldCount => byFold.Count;
    public int SelectedCount => selected.Count;

    /// <summary>The selected columns that every fold chose.</summary>
    public string[] Unanimous => [.. selected.Where(column => Votes(column) == FoldCount)];

    /// <summary>The selected columns that at most half of the folds chose.</summary>
    public string[] Doubtful => [.. selected.Where(column => !HasMajority(column))];

    /// <summary>The other columns that most folds chose.</summary>
    public string[] Rivals => [.. byFold.SelectMany(columns => columns).Except(selected).Where(HasMajority)];

    /// <summary>For each fold, whether it chose the column.</summary>
    public IEnumerable<bool> Choices(string column) => byFold.Select(columns => columns.Contains(column));

    public int Votes(string column) => Choices(column).Count(isChosen => isChosen);

    private bool HasMajority(string column) => 2 * Votes(column) > FoldCount;
}

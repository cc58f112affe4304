namespace CvFeatureSelection.TestSupport;

/// <summary>One fold, as explicit lists of rows.</summary>
public sealed record Split(int[] Training, int[] HeldOut)
{
    /// <summary>The folds of an assignment of rows to 0, 1, ...</summary>
    public static Split[] Of(int[] foldOfRow) => Around(
        foldOfRow.Length,
        Enumerable.Range(0, foldOfRow.Length).GroupBy(i => foldOfRow[i]).OrderBy(fold => fold.Key));

    /// <summary>Folds that each train on all the rows that they do not hold out.</summary>
    public static Split[] Around(int rowCount, IEnumerable<IEnumerable<int>> heldOut) =>
        [.. heldOut.Select(rows => new Split([.. Enumerable.Range(0, rowCount).Except(rows)], [.. rows]))];
}

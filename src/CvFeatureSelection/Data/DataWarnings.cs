namespace CvFeatureSelection;

/// <summary>What is legal in the data but probably not what the caller meant.</summary>
internal static class DataWarnings
{
    private const double UnequalRanges = 1000;
    private const int MostNamed = 8;

    /// <param name="data">The data.</param>
    /// <param name="features">The columns that may be selected.</param>
    /// <param name="penaltyDependsOnUnits">Whether the method penalises the weights of unstandardised columns.</param>
    public static IEnumerable<SelectionWarning> Find(Dataset data, int[] features, bool penaltyDependsOnUnits)
    {
        int[] constant = Array.FindAll(features, data.IsConstant), varying = Array.FindAll(features, j => !data.IsConstant(j));
        if (constant.Length > 0)
        {
            yield return new(WarningKind.ConstantColumn, $"Constant, so of no use to the model: {List(data, constant)}.", constant);
        }

        foreach (var alike in varying.GroupBy(j => data.Fingerprints[j]).Where(group => group.Count() > 1))
        {
            int[] copies = [.. alike.Where(j => AreEqual(data, alike.First(), j))];
            if (copies.Length > 1)
            {
                yield return new(WarningKind.DuplicateColumns, $"Duplicate columns, with equal values: {List(data, copies)}.", copies);
            }
        }

        if (penaltyDependsOnUnits && varying.Length > 1)
        {
            int narrow = varying.MinBy(data.Range), wide = varying.MaxBy(data.Range);
            double ratio = data.Range(wide) / data.Range(narrow);
            if (ratio > UnequalRanges)
            {
                yield return new(
                    WarningKind.UnequalScales,
                    Invariant($"The range of {data.X.Describe(wide)} is {ratio:G3} times that of {data.X.Describe(narrow)}, ")
                    + "so the penalty depends on their units. Consider standardisation.",
                    [wide, narrow]);
            }
        }
    }

    public static SelectionWarning EmptySubset() => new(
        WarningKind.EmptySubset, "The best subset found is the empty one, so the model predicts one class for every row.");

    private static bool AreEqual(Dataset data, int a, int b) =>
        Enumerable.Range(0, data.RowCount).All(i => data.X.Row(i)[a] == data.X.Row(i)[b] || data.Weight(i) == 0);

    private static string List(Dataset data, int[] columns) =>
        data.X.Describe(columns.Take(MostNamed)) + (columns.Length > MostNamed ? Invariant($" and {columns.Length - MostNamed} more") : "");
}

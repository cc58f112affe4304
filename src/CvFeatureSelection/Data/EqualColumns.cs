namespace CvFeatureSelection;

/// <summary>
/// Finds columns that are equal to the last bit in every row with a weight. Only such a copy may be left out of a search: what
/// tells a near copy from its original can be the signal.
/// </summary>
internal static class EqualColumns
{
    /// <summary>The sets of two or more equal columns that vary, each in the order given.</summary>
    public static IEnumerable<int[]> Find(Dataset data, int[] features)
    {
        var varying = features.Where(j => !data.IsConstant(j));
        foreach (var alike in varying.GroupBy(j => data.Fingerprints[j]).Where(group => group.Count() > 1))
        {
            int[] copies = [.. alike.Where(j => AreEqual(data, alike.First(), j))];
            if (copies.Length > 1)
            {
                yield return copies;
            }
        }
    }

    private static bool AreEqual(Dataset data, int a, int b) =>
        Enumerable.Range(0, data.RowCount).All(i => data.X.Row(i)[a] == data.X.Row(i)[b] || data.Weight(i) == 0);
}

namespace CvFeatureSelection;

/// <summary>What keeps a table's rows together or apart in cross-validation.</summary>
internal enum RowRelation { Independent, Grouped, InTimeOrder, GivenFolds }

/// <summary>How a table's rows are dealt into folds, the inner and the outer alike.</summary>
/// <param name="Relation">What the folds must respect.</param>
/// <param name="Keys">Each row's group or given fold.</param>
internal sealed record TableFolds(RowRelation Relation, int[]? Keys = null)
{
    /// <summary>Whether another shuffle gives other folds.</summary>
    public bool CanRepeat => Relation is RowRelation.Independent or RowRelation.Grouped;

    public TableFolds Take(int[] rows) => Keys is null ? this : this with { Keys = FeatureColumn.Gather<int>(Keys, rows) };

    /// <summary>Deals the rows into so many folds, or as many as there are rows or groups for.</summary>
    /// <exception cref="ArgumentException">Some fold would have nothing to train on, or only one of two classes.</exception>
    public Folds Deal(Dataset data, int count, int repeats, int seed) => Relation switch
    {
        RowRelation.Independent => FoldScheme.Stratified(Math.Min(count, data.RowCount)).Repeat(repeats).Split(data, seed),
        RowRelation.InTimeOrder => FoldScheme.ForwardInTime(Math.Min(count, data.RowCount - 1)).Split(data, seed),
        RowRelation.GivenFolds => FoldScheme.Given(Renumbered(out _)).Split(data, seed),
        _ => DealGroups(data, count, repeats, seed),
    };

    /// <summary>
    /// For each of some rows, its cluster, from 0 without gaps. Clusters count as independent of one another: they are single rows,
    /// groups, or runs of neighbours in time, whose length grows with the cube root of the rows as Newey and West's window does.
    /// </summary>
    /// <param name="rows">The rows.</param>
    /// <param name="leastRun">The least length of a run in time, for errors that are known to persist.</param>
    public int[] Clusters(int[] rows, int leastRun)
    {
        if (Relation == RowRelation.Grouped)
        {
            return Take(rows).Renumbered(out _);
        }

        int[] ascending = [.. rows.Order()];
        int runLength = Relation == RowRelation.InTimeOrder ? Math.Max(leastRun, (int)Math.Ceiling(Math.Cbrt(rows.Length))) : 1;
        return Array.ConvertAll(rows, row => Array.BinarySearch(ascending, row) / runLength);
    }

    /// <summary>The keys, numbered from 0 without gaps.</summary>
    private int[] Renumbered(out int count)
    {
        int[] used = [.. Keys!.Distinct().Order()];
        count = used.Length;
        return Array.ConvertAll(Keys!, key => Array.BinarySearch(used, key));
    }

    /// <summary>
    /// Unlike <see cref="FoldScheme.Grouped"/> this is stratified, since an oversampled class is a few groups that chance would
    /// often leave out of a fold. A group counts for its rarest class, and goes to the fold that has least of that.
    /// </summary>
    private Folds DealGroups(Dataset data, int count, int repeats, int seed)
    {
        int[] groupOfRow = Renumbered(out int groupCount);
        if (groupCount < 2)
        {
            throw new ArgumentException("All rows are in one group, but cross-validation needs at least 2 groups.");
        }

        int foldCount = Math.Min(count, groupCount);
        var groups = DescribeGroups(data.Target, groupOfRow, groupCount);
        var random = new Random(seed);
        int[][] foldOfRowByRepeat = new int[repeats][];
        for (int repeat = 0; repeat < repeats; repeat++)
        {
            random.Shuffle(groups);
            int[] foldOfGroup = Pack(groups, foldCount, Math.Max(1, data.Target.ClassNames.Count), groupOfRow.Length);
            foldOfRowByRepeat[repeat] = FeatureColumn.Gather<int>(foldOfGroup, groupOfRow);
        }

        return new(data, foldOfRowByRepeat, foldCount, forward: false, skipEmpty: false);
    }

    private static Group[] DescribeGroups(Target target, int[] groupOfRow, int groupCount)
    {
        var rowsOfClass = Enumerable.Range(0, groupOfRow.Length).CountBy(target.ClassOf).ToDictionary();
        var groups = new Group[groupCount];
        foreach (var (row, index) in groupOfRow.Index())
        {
            var sofar = groups[index];
            int @class = target.ClassOf(row);
            bool isRarer = sofar.Size == 0 || rowsOfClass[@class] < rowsOfClass[sofar.Stratum];
            groups[index] = new(index, sofar.Size + 1, isRarer ? @class : sofar.Stratum);
        }

        return groups;
    }

    private static int[] Pack(Group[] groups, int foldCount, int stratumCount, int rowCount)
    {
        int[] foldOfGroup = new int[groups.Length];
        int[] rows = new int[foldCount];
        int[,] rowsOfStratum = new int[foldCount, stratumCount];

        // Groups that are large next to a fold go first, so that the rest can even the folds out.
        foreach (var group in groups.OrderByDescending(group => 2L * foldCount * group.Size / rowCount))
        {
            int emptiest = Enumerable.Range(0, foldCount).MinBy(fold => (rowsOfStratum[fold, group.Stratum], rows[fold]));
            foldOfGroup[group.Index] = emptiest;
            rows[emptiest] += group.Size;
            rowsOfStratum[emptiest, group.Stratum] += group.Size;
        }

        return foldOfGroup;
    }

    private readonly record struct Group(int Index, int Size, int Stratum);
}

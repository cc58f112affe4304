namespace CvFeatureSelection;

/// <summary>A way to split rows into cross-validation folds. Immutable.</summary>
public sealed class FoldScheme
{
    private readonly Kind kind;
    private readonly int count, repeats;

    // Per row: its fold for Kind.Given, its group for Kind.Grouped.
    private readonly int[]? keys;

    private FoldScheme(Kind kind, int count, int[]? keys = null, int repeats = 1)
    {
        this.kind = kind;
        this.count = count;
        this.keys = keys;
        this.repeats = repeats;
    }

    private enum Kind { Stratified, Plain, Grouped, Forward, LeaveOneOut, Given }

    /// <summary>Every row is a fold of its own.</summary>
    public static FoldScheme LeaveOneOut { get; } = new(Kind.LeaveOneOut, 0);

    /// <summary>Whether the folds follow groups, time or the caller's word, which outer folds must then follow too.</summary>
    internal bool KeepsRowsApart => kind is Kind.Grouped or Kind.Forward or Kind.Given;

    /// <summary>Shuffled folds that each keep the proportions of the classes, if there are any. Five of these are the default.</summary>
    public static FoldScheme Stratified(int count) => new(Kind.Stratified, CheckCount(count));

    /// <summary>Shuffled folds of equal size that ignore the labels, as in the published study.</summary>
    public static FoldScheme Plain(int count) => new(Kind.Plain, CheckCount(count));

    /// <summary>
    /// For rows in time order: cuts them into <paramref name="count"/> + 1 runs, and holds out each run after the first
    /// while training on the earlier ones only.
    /// </summary>
    public static FoldScheme ForwardInTime(int count) => new(Kind.Forward, CheckCount(count));

    /// <summary>Folds of similar size that never part the rows of a group, such as one patient's visits.</summary>
    /// <param name="count">The number of folds.</param>
    /// <param name="groupOfRow">Each row's group.</param>
    public static FoldScheme Grouped<TGroup>(int count, IEnumerable<TGroup> groupOfRow)
        where TGroup : notnull
    {
        ArgumentNullException.ThrowIfNull(groupOfRow);
        var ids = new Dictionary<TGroup, int>();
        var idOfRow = new List<int>();
        foreach (var group in groupOfRow)
        {
            if (group is null)
            {
                throw new ArgumentException(Invariant($"The group of row {idOfRow.Count} is null."), nameof(groupOfRow));
            }

            ids.TryAdd(group, ids.Count);
            idOfRow.Add(ids[group]);
        }

        return new(Kind.Grouped, CheckCount(count), [.. idOfRow]);
    }

    /// <summary>The caller's folds.</summary>
    /// <param name="foldOfRow">Each row's fold, numbered from 0 without gaps.</param>
    public static FoldScheme Given(IEnumerable<int> foldOfRow)
    {
        ArgumentNullException.ThrowIfNull(foldOfRow);
        int[] folds = [.. foldOfRow];
        int bad = Array.FindIndex(folds, fold => fold < 0);
        if (bad >= 0)
        {
            throw new ArgumentException(Invariant($"Row {bad} is in fold {folds[bad]}. Number the folds from 0."), nameof(foldOfRow));
        }

        int[] used = [.. folds.Distinct().Order()];
        int gap = Enumerable.Range(0, used.Length).FirstOrDefault(k => used[k] != k, -1);
        if (gap >= 0)
        {
            throw new ArgumentException(Invariant($"Fold {gap} is empty. Number the folds from 0, without gaps."), nameof(foldOfRow));
        }

        if (used.Length < 2)
        {
            throw new ArgumentException(
                Invariant($"Cross-validation needs at least 2 folds, but the assignment has {used.Length}."), nameof(foldOfRow));
        }

        return new(Kind.Given, used.Length, folds);
    }

    /// <summary>Repeats shuffled folds with new shuffles. The criterion sums over all of them.</summary>
    /// <exception cref="InvalidOperationException">This scheme does not shuffle, so every repeat would be the same.</exception>
    public FoldScheme Repeat(int times)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(times, 1);
        return times == 1 || kind is Kind.Stratified or Kind.Plain or Kind.Grouped
            ? new(kind, count, keys, times)
            : throw new InvalidOperationException("Only stratified, plain and grouped folds can be repeated.");
    }

    internal bool KeepsApartLike(FoldScheme other) => kind == other.kind && keys.AsSpan().SequenceEqual(other.keys);

    /// <summary>The same scheme without repeats, and with another number of folds unless they are given.</summary>
    internal FoldScheme Once(int? folds) => new(kind, kind == Kind.Given ? count : folds ?? count, keys);

    /// <summary>The same scheme for some of the rows, as the inner folds of nested cross-validation need it.</summary>
    internal FoldScheme Take(int[] rows)
    {
        if (keys is null)
        {
            return this;
        }

        int[] kept = Array.ConvertAll(rows, i => keys[i]), used = [.. kept.Distinct().Order()];
        return kind == Kind.Given
            ? Given(kept.Select(fold => Array.BinarySearch(used, fold)))
            : new(kind, Math.Clamp(used.Length, 2, count), kept, repeats);
    }

    internal Folds Split(Dataset data, int seed)
    {
        int n = data.RowCount, blocks = kind switch { Kind.LeaveOneOut => n, Kind.Forward => count + 1, _ => count };
        if (keys is not null && keys.Length != n)
        {
            throw new ArgumentException(Invariant($"The folds are given for {keys.Length} rows, but X has {n}."));
        }

        if (count > n || blocks > n)
        {
            throw new ArgumentException(Invariant($"{count} folds need more rows than the {n} of X: a fold would be empty."));
        }

        var random = new Random(seed);
        int[] Assign() => kind switch
        {
            Kind.Given => keys!,
            Kind.LeaveOneOut => [.. Enumerable.Range(0, n)],
            Kind.Forward => [.. Enumerable.Range(0, n).Select(i => (int)((long)i * blocks / n))],
            Kind.Grouped => PackGroups(random),
            _ => Deal(data.Target, random),
        };
        return new Folds(data, [.. Enumerable.Range(0, repeats).Select(_ => Assign())], blocks, kind == Kind.Forward,
            skipEmpty: kind == Kind.LeaveOneOut);
    }

    /// <summary>Deals shuffled rows like cards; when stratifying, class by class, in the order of their first rows.</summary>
    private int[] Deal(Target target, Random random)
    {
        int[] order = [.. Enumerable.Range(0, target.RowCount)];
        random.Shuffle(order);
        bool stratifies = kind == Kind.Stratified && target.HasClasses;
        int[] nextCard = stratifies ? FirstCardOfEachClass(target) : [0];
        int[] foldOfRow = new int[order.Length];
        foreach (int i in order)
        {
            int stratum = stratifies ? target.ClassOf(i) : 0;
            foldOfRow[i] = nextCard[stratum] % count;
            nextCard[stratum]++;
        }

        return foldOfRow;
    }

    private static int[] FirstCardOfEachClass(Target target)
    {
        int[] sizes = new int[target.ClassNames.Count];
        var classesInOrder = new List<int>();
        for (int i = 0; i < target.RowCount; i++)
        {
            int @class = target.ClassOf(i);
            if (sizes[@class] == 0)
            {
                classesInOrder.Add(@class);
            }

            sizes[@class]++;
        }

        int[] firstCards = new int[sizes.Length];
        int dealt = 0;
        foreach (int @class in classesInOrder)
        {
            firstCards[@class] = dealt;
            dealt += sizes[@class];
        }

        return firstCards;
    }

    /// <summary>Gives each group, in shuffled order, to the fold that has the fewest rows so far.</summary>
    private int[] PackGroups(Random random)
    {
        var groups = keys!.CountBy(key => key).ToArray();
        if (groups.Length < count)
        {
            throw new ArgumentException(
                Invariant($"{count} folds need at least {count} groups, but there are {groups.Length}: a fold would be empty."));
        }

        random.Shuffle(groups);
        int[] sizes = new int[count];
        var foldOfGroup = new Dictionary<int, int>();

        // Groups that are large next to a fold go first, so that the rest can even the folds out.
        foreach (var (group, size) in groups.OrderByDescending(group => 2L * count * group.Value / keys!.Length))
        {
            int smallest = Array.IndexOf(sizes, sizes.Min());
            foldOfGroup[group] = smallest;
            sizes[smallest] += size;
        }

        return Array.ConvertAll(keys!, group => foldOfGroup[group]);
    }

    internal static int CheckCount(int count) =>
        count >= 2 ? count : throw new ArgumentOutOfRangeException(nameof(count), Invariant($"Use at least 2 folds, not {count}."));
}

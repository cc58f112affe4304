namespace CvFeatureSelection;

/// <summary>What is legal in a matrix but probably not what the caller meant.</summary>
internal static class DataWarnings
{
    private const double UnequalRanges = 1000;
    private const int MostNamed = 8;

    /// <summary>A column that gives the label away comes first.</summary>
    /// <param name="data">The data.</param>
    /// <param name="features">The columns that may be selected.</param>
    /// <param name="penaltyDependsOnUnits">Whether the method penalises the weights of unstandardised columns.</param>
    /// <param name="folds">The folds, for a method that always has some.</param>
    public static IEnumerable<SelectionWarning> Find(Dataset data, int[] features, bool penaltyDependsOnUnits, Folds? folds = null)
    {
        int[] varying = Array.FindAll(features, j => !data.IsConstant(j));
        var checks = new MatrixChecks(data, varying);
        SelectionWarning?[] warnings =
        [
            LabelLeak(data, Array.FindAll(varying, checks.CopiesLabel)),
            Constant(data, Array.FindAll(features, data.IsConstant)),
            .. EqualColumns.Find(data, varying).Select(copies => Equal(data, copies)),
            .. checks.ScaledPairs().Take(MostNamed).Select(pair => Scaled(data, pair)),
            penaltyDependsOnUnits ? UnequalScales(data, varying) : null,
            Counters(data, Array.FindAll(varying, checks.CountsRows)),
            Extreme(data, varying, checks),
            Repeated(checks.RepeatedRow(folds)),
            Rare(data, checks.Rarest()),
        ];
        return warnings.OfType<SelectionWarning>();
    }

    public static SelectionWarning EmptySubset() => new(
        WarningKind.EmptySubset, "The best subset found is the empty one, so the model predicts the same for every row.");

    private static SelectionWarning? LabelLeak(Dataset data, int[] columns) => columns.Length == 0 ? null : new(
        WarningKind.LabelLeak,
        $"The label is given away by {List(data, columns)}. Exclude what is not known when a prediction is needed.",
        columns);

    private static SelectionWarning? Constant(Dataset data, int[] columns) => columns.Length == 0
        ? null
        : new(WarningKind.ConstantColumn, $"Constant, so of no use to the model: {List(data, columns)}.", columns);

    private static SelectionWarning Equal(Dataset data, int[] copies) =>
        new(WarningKind.DuplicateColumns, $"Duplicate columns, with equal values: {List(data, copies)}.", copies);

    private static SelectionWarning Scaled(Dataset data, int[] pair) => new(
        WarningKind.DuplicateColumns,
        $"Duplicate columns, in different units: {List(data, pair)}. Both may be selected, since that halves their penalty. Exclude one.",
        pair);

    private static SelectionWarning? UnequalScales(Dataset data, int[] varying)
    {
        if (varying.Length < 2)
        {
            return null;
        }

        int narrow = varying.MinBy(data.Range), wide = varying.MaxBy(data.Range);
        double ratio = data.Range(wide) / data.Range(narrow);
        return ratio <= UnequalRanges ? null : new(
            WarningKind.UnequalScales,
            Invariant($"The range of {data.X.Describe(wide)} is {ratio:G3} times that of {data.X.Describe(narrow)}, ")
            + "so the penalty depends on their units. Consider standardisation.",
            [wide, narrow]);
    }

    private static SelectionWarning? Counters(Dataset data, int[] columns) => columns.Length == 0 ? null : new(
        WarningKind.RowCounter,
        $"The rows seem only to be numbered by {List(data, columns)}, which can predict in a sorted file but not on new rows. Exclude it.",
        columns);

    private static SelectionWarning? Extreme(Dataset data, int[] varying, MatrixChecks checks)
    {
        var columns = new List<int>();
        string example = "";
        foreach (int column in varying)
        {
            if (checks.WildCellsOf(column) is not { } wild)
            {
                continue;
            }

            columns.Add(column);
            if (columns.Count == 1)
            {
                example = $"{data.X.Describe(column)} {wild.Describe(data.X.Row(wild.FirstRow)[column], wild.FirstRow, WildCells.Spell)}";
            }
        }

        string others = columns.Count > 1 ? $" There are such cells in {List(data, [.. columns.Skip(1)])} too." : "";
        return columns.Count == 0 ? null : new(
            WarningKind.ExtremeValues,
            $"A few extreme cells can make a useful feature look useless: {example} (rows count from 0).{others} Correct or clip them.",
            [.. columns]);
    }

    private static SelectionWarning? Repeated((int Copy, int Original)? rows) => rows is not var (copy, original) ? null : new(
        WarningKind.RepeatedRows,
        Invariant($"More rows repeat another than chance explains, as row {copy} repeats row {original} (rows count from 0). ")
        + "Copies in different folds flatter every score. Weight the rows instead, or keep them together in grouped folds.");

    private static SelectionWarning? Rare(Dataset data, RareClass? rare) => rare is null ? null : new(
        WarningKind.RareClass,
        new Wording(Invariant($"Class '{data.Target.ClassNames[rare.Class]}' has only {100 * rare.Share:G2}% of the rows. "))
            .Then("The model may never predict it, and a hinge loss may then select noise. ")
            .Then("Use a cross-validation selector with balanced class weights, or ").Then(Cure.TableSelector).Then("."));

    private static string List(Dataset data, int[] columns) =>
        data.X.Describe(columns.Take(MostNamed)) + (columns.Length > MostNamed ? Invariant($" and {columns.Length - MostNamed} more") : "");
}

namespace CvFeatureSelection;

/// <summary>
/// Warns of a column whose values are subjects or batches that go with the label. Shuffled folds then put rows of one subject on both
/// sides, and reward a model for recognising it: by that column, or by the others, if the subjects shift them. Either way, the
/// <see cref="ProxyModel"/> must score much worse on subjects that it has not seen.
/// </summary>
internal static class RepeatedSubjectsCheck
{
    // The columns that are grouped by, the likeliest first, and those of them that get a proxy.
    private const int MostKeys = 32, MostProxies = 4;

    // Fewer groups are too few to hold out, and too few for the pattern of the rows alone to show that they are subjects.
    private const int LeastGroups = 4, LeastUnnamedSubjects = 12, LeastRowsPerGroup = 2;
    private const double LargestGroupShare = 0.5;

    // Shares of the variance between groups: of a label that goes with them, a column that they shift, and one that they fix.
    private const double LeastOfLabel = 0.1, LeastOfShifted = 0.15, LeastOfFixed = 0.98;
    private const int LeastShiftedColumns = 3;

    // A fall in skill counts if it is this share of the label's variance, and this share of the skill that was claimed.
    private const double LeastFall = 0.1, LeastShareOfClaim = 1.0 / 3;

    // Whole numbers whose neighbours have labels so alike are a quantity, and name nothing.
    private const double SmoothAutocorrelation = 0.5;

    public static IEnumerable<SelectionWarning> Run(ScreenedRows rows)
    {
        if (rows.HasChosenFolds || rows.Count < ProxyModel.LeastRows)
        {
            return [];
        }

        var keys = rows.Screen.Kept.Where(CanBeKey).Take(Limits.WidestProof).Concat(rows.ReadExcluded().Where(CanBeKey))
            .Where(column => NameHints.Of(column.Name) is not (NameHint.Clock or NameHint.Season))
            .OrderBy(column => (NameHints.Of(column.Name) != NameHint.Subject, column is QuantityColumn))
            .Take(MostKeys);
        var suspects = keys.Select(key => Suspect.Of(key, rows.Label)).OfType<Suspect>();
        return suspects.Take(MostProxies).Select(suspect => Examine(suspect, rows)).OfType<SelectionWarning>().Take(1);
    }

    private static bool CanBeKey(ReadColumn column) => column switch
    {
        CategoryColumn categories => categories.Counts.Length >= LeastGroups,
        QuantityColumn { Use: ColumnUse.Number, HasTwoValues: false } numbers => Array.TrueForAll(numbers.Sorted, double.IsInteger),
        _ => false,
    };

    private static SelectionWarning? Examine(Suspect suspect, ScreenedRows rows)
    {
        var (key, groups, targets) = suspect;
        ReadColumn[] others = ProxyModel.SomeOf(Array.FindAll(rows.Screen.Kept, column => column != key));
        double[] clusterings = Array.ConvertAll(others, column => groups.Clustering(ProxyModel.Cells(column, groups.Rows)));

        // A batch shifts measurements. Categories that go with one another only describe kinds of things.
        double[] ofMeasurements = [.. clusterings.Where((_, j) => others[j] is QuantityColumn { HasTwoValues: false })];
        int shifted = ofMeasurements.Count(share => share >= Math.Max(LeastOfShifted, groups.BeyondChance));
        bool shiftsColumns = shifted >= Math.Max(LeastShiftedColumns, ofMeasurements.Length / 2);
        bool hasTraits = shiftsColumns || clusterings.Any(share => share >= LeastOfFixed);
        bool canBeRecognised = hasTraits || rows.Screen.Kept.Contains(key);
        bool areSubjects = canBeRecognised && AreSubjects(suspect, hasTraits);
        if (!areSubjects && !shiftsColumns)
        {
            return null;
        }

        // A trend along a number carries over to values that were not seen.
        var proxy = new ProxyModel(key is QuantityColumn ? [.. others, key] : others, groups.Rows, targets);
        int[] foldOfRow = Array.ConvertAll(groups.GroupOfRow, group => group % ProxyModel.FoldCount);
        double[][] onNewGroups = proxy.Residuals(foldOfRow, trainsOn: (fold, other) => other != fold);
        double honest = Math.Max(0, proxy.Skill(onNewGroups));
        bool Overstates(double[][] residuals) =>
            proxy.Skill(residuals) is var claimed && claimed - honest >= Math.Max(LeastFall, LeastShareOfClaim * claimed);

        if (shiftsColumns && Overstates(proxy.ShuffledResiduals()))
        {
            return Warn(key, $"The batches of '{key.Name}' shift most columns and go with the label, so a model can recognise the batch");
        }

        return areSubjects && Overstates(Array.ConvertAll(onNewGroups, groups.AfterRecall))
            ? Warn(key, $"Rows that share a value of '{key.Name}' look like one subject or batch, whose label a model can learn by heart")
            : null;
    }

    /// <summary>Tells subjects from categories, such as postcodes, whose effects are meant to be learnt.</summary>
    private static bool AreSubjects(Suspect suspect, bool hasTraits) => NameHints.Of(suspect.Key.Name) switch
    {
        NameHint.Subject => true,
        NameHint.Lasting => false,
        _ => suspect.Groups.Count >= LeastUnnamedSubjects
            && (hasTraits || suspect.Groups.AreContiguous || RowCounters.IsIdName(suspect.Key.Name)),
    };

    private static SelectionWarning Warn(ReadColumn key, string finding) => new(
        WarningKind.RepeatedSubjects,
        new Wording($"{finding}. The score then promises too much for new ones. Unless you will predict only for the same ones, ")
            .Then($"name '{key.Name}' with ").Then(Cure.GroupColumn).Then("."),
        TableChecks.Positions(key));

    /// <summary>A column whose groups go with the label.</summary>
    private sealed record Suspect(ReadColumn Key, RowGroups Groups, double[][] Targets)
    {
        public static Suspect? Of(ReadColumn key, TableLabel label)
        {
            var groups = new RowGroups(key);
            bool hasRows = groups.Rows.Length >= Math.Max(ProxyModel.LeastRows, LeastRowsPerGroup * groups.Count);
            if (groups.Count < LeastGroups || !hasRows || groups.LargestShare > LargestGroupShare)
            {
                return null;
            }

            double[][] targets = ProxyModel.Targets(label, groups.Rows);
            if (groups.Clustering(targets) < Math.Max(LeastOfLabel, groups.BeyondChance))
            {
                return null;
            }

            bool isNamed = NameHints.Of(key.Name) == NameHint.Subject || RowCounters.IsIdName(key.Name);
            double[][] means = Array.ConvertAll(targets, target => Series.Centred(groups.Means(target)));
            bool isQuantity = key is QuantityColumn && !isNamed && Series.Autocorrelation(means) >= SmoothAutocorrelation;
            return isQuantity ? null : new(key, groups, targets);
        }
    }
}

namespace CvFeatureSelection;

/// <summary>The caller's table with the options resolved against it: which column does what, and which rows are used.</summary>
internal sealed class ColumnRoles
{
    private const int MostCandidates = 100_000, LeastRows = 4;
    private const double LeastWeight = 1e-30, GreatestWeight = 1e30;

    private readonly FeatureTable table;
    private readonly TableOptions options;
    private readonly Dictionary<FeatureColumn, ColumnUse> roles = [];

    /// <exception cref="ArgumentException">A column is absent, or has two roles.</exception>
    public ColumnRoles(FeatureTable table, string label, TableOptions options)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(label);
        this.table = table;
        this.options = options;
        Assign(label, ColumnUse.Label);
        Assign(options.WeightColumn, ColumnUse.Weight);
        Assign(options.GroupColumn, ColumnUse.Group);
        Assign(options.TimeColumn, ColumnUse.Time);
        Assign(options.FoldColumn, ColumnUse.Fold);
        string[] dealers = [.. roles.Where(role => role.Value is ColumnUse.Group or ColumnUse.Time or ColumnUse.Fold).Select(Describe)];
        if (dealers.Length > 1)
        {
            throw new ArgumentException($"The folds can follow one column only, not {string.Join(" and ", dealers)}. Keep one of them.");
        }

        foreach (string name in options.Excluded)
        {
            roles.TryAdd(table.Get(name, "excluded column"), ColumnUse.Excluded);
        }

        int candidates = table.Columns.Count - roles.Count;
        if (candidates > MostCandidates)
        {
            throw new ArgumentException(
                Invariant($"The table has {candidates:N0} columns to select from, and the limit is {MostCandidates:N0}. ")
                + "Take fewer, by a rule that does not look at the label, such as those that vary most.");
        }
    }

    public FeatureTable Table => table;

    /// <summary>The rows that <see cref="ReadRows"/> found without a label.</summary>
    public int UnlabelledCount { get; private set; }

    /// <summary>What the caller made of a column, or null if it is a candidate.</summary>
    public ColumnUse? RoleOf(FeatureColumn column) => roles.TryGetValue(column, out var role) ? role : null;

    /// <exception cref="ArgumentException">The label, the weights or the times are unusable.</exception>
    public TrainingTable ReadRows()
    {
        var cased = options.Task == TableTask.Regression ? null : FindCasedClasses();
        var labelColumn = cased?.Label ?? ColumnFor(ColumnUse.Label)!;
        var label = TableLabel.Read(
            labelColumn, options.Task, options.Settings.PositiveLabel, cased, MissingNumbersOf(ColumnFor(ColumnUse.Label)!));
        int[] rows = [.. Enumerable.Range(0, table.RowCount).Where(row => !double.IsNaN(label.Values[row]))];
        UnlabelledCount = table.RowCount - rows.Length;

        double[]? weights = ColumnFor(ColumnUse.Weight) is { } weightColumn ? ReadWeights(weightColumn, rows) : null;
        int labelledCount = rows.Length;
        rows = weights is null ? rows : Array.FindAll(rows, row => weights[row] > 0);
        if (rows.Length < LeastRows)
        {
            string usable = weights is null ? "a label" : "a label and a weight above 0";
            throw new ArgumentException(
                Invariant($"The table has {CellText.Count(rows.Length, "row")} with {usable}, but at least {LeastRows} are needed."));
        }

        if (ColumnFor(ColumnUse.Time) is { } timeColumn)
        {
            double[] times = ReadQuantities(timeColumn, ColumnUse.Time, rows);
            rows = [.. rows.OrderBy(row => times[row])];
        }

        // A class may have had rows of weight 0 only.
        var used = rows.Length < labelledCount
            ? TableLabel.Read(labelColumn.TakeRows(rows), options.Task, options.Settings.PositiveLabel, cased)
            : label.Take(rows);
        used.CheckRange();
        return new(used, Candidates(rows), weights is null ? null : FeatureColumn.Gather<double>(weights, rows), Folds(rows), rows);
    }

    private static string Noun(ColumnUse role) => $"{role.ToString().ToLowerInvariant()} column";

    private static string Describe(KeyValuePair<FeatureColumn, ColumnUse> role) => $"the {Noun(role.Value)} '{role.Key.Name}'";

    /// <summary>Null also where the reading itself keeps letter case, as it does for short codes.</summary>
    private CasedClasses? FindCasedClasses()
    {
        var label = ColumnFor(ColumnUse.Label)!;
        bool wouldMerge = label.Kind == FeatureColumnKind.Text
            && CasedClasses.AreAmong(label.Texts)
            && ReadingChoice.Learn(label, treatment: null, isWanted: true) is CategoryReading { Match: CategoryMatch.Loose };
        return !wouldMerge ? null : CasedClasses.Find(
            label,
            wantsTwoClasses: options.Task == TableTask.Binary || options.Settings.PositiveLabel is not null,
            readColumns: () => ColumnScreen.Of(Candidates([.. Enumerable.Range(0, table.RowCount)]), options.Settings.Threads).Kept);
    }

    /// <summary>Numbers or dates, which none of the given rows may lack.</summary>
    private double[] ReadQuantities(FeatureColumn column, ColumnUse role, int[] rows)
    {
        var reading = ReadingChoice.Learn(column, TreatmentOf(column), isWanted: true) as QuantityReading ?? new NumberReading();
        if (role == ColumnUse.Weight && reading is DateReading)
        {
            reading = new NumberReading();
        }

        double[] values = reading.Read(column).Values.ToArray();
        int bad = Array.FindIndex(rows, row => double.IsNaN(values[row]));
        if (bad >= 0)
        {
            string cell = column.GetText(rows[bad]) is { } text ? CellText.Quote(text) : "no value";
            string needed = role == ColumnUse.Time ? "a date or a number" : "a number";
            throw new ArgumentException(
                Invariant($"The {Noun(role)} '{column.Name}' has {cell} in row {rows[bad] + 1}. Give every labelled row {needed}."));
        }

        if (reading is DateReading dates && TreatmentOf(column) is null && ReadingChoice.AmbiguousDate(column, dates) is { } date)
        {
            string finding = $"The time column '{column.Name}' has dates such as '{date}', "
                + "whose order depends on whether the day comes first.";
            throw new Wording($"{finding} Say which with ").Then(Cure.DateOrder).Then(".").ToError();
        }

        return values;
    }

    private double[] ReadWeights(FeatureColumn column, int[] rows)
    {
        double[] weights = ReadQuantities(column, ColumnUse.Weight, rows);
        int bad = Array.FindIndex(rows, row => weights[row] is not (0 or (>= LeastWeight and <= GreatestWeight)));
        return bad < 0 ? weights : throw new ArgumentException(
            Invariant($"The weight column '{column.Name}' has {weights[rows[bad]]} in row {rows[bad] + 1}, ")
            + "but a weight must be 0 or from 1e-30 to 1e30.");
    }

    private void Assign(string? name, ColumnUse role)
    {
        if (name is not null && table.Get(name, Noun(role)) is var column && !roles.TryAdd(column, role))
        {
            throw new ArgumentException($"'{column.Name}' cannot be both the {Noun(roles[column])} and the {Noun(role)}.");
        }
    }

    private FeatureColumn? ColumnFor(ColumnUse role) => roles.FirstOrDefault(entry => entry.Value == role).Key;

    private ColumnTreatment? TreatmentOf(FeatureColumn column) =>
        options.Treatments.Where(entry => table[entry.Column] == column).Select(entry => (ColumnTreatment?)entry.Treatment).LastOrDefault();

    private double[] MissingNumbersOf(FeatureColumn column) =>
    [
        .. options.MissingValues.Where(entry => table.Get(entry.Column, "column with missing values") == column)
            .Select(entry => entry.Value).Distinct(),
    ];

    /// <summary>The auto recipe also offers the time column, for a trend and a season.</summary>
    private bool IsCandidate(FeatureColumn column) => RoleOf(column) switch
    {
        null => true,
        ColumnUse.Time => options.IsAuto && !options.Excluded.Any(name => table[name] == column),
        _ => false,
    };

    /// <summary>The columns that an option names, all of which must be candidates.</summary>
    private HashSet<FeatureColumn> NamedCandidates(IEnumerable<string> names, string noun, string action)
    {
        var named = names.Select(name => table.Get(name, noun)).ToHashSet();
        return roles.FirstOrDefault(role => named.Contains(role.Key) && !IsCandidate(role.Key)) is { Key: not null } clash
            ? throw new ArgumentException($"It is not possible to {action} {Describe(clash)}: it is no candidate.")
            : named;
    }

    private Candidate[] Candidates(int[] rows)
    {
        var required = NamedCandidates(options.Required, "required column", "require");
        var increasing = NamedCandidates(options.Increasing, "increasing column", "give a direction to");
        var decreasing = NamedCandidates(options.Decreasing, "decreasing column", "give a direction to");
        if (increasing.FirstOrDefault(decreasing.Contains) is { } both)
        {
            throw new ArgumentException($"Column '{both.Name}' cannot be both increasing and decreasing.");
        }

        var masked = options.MissingValues.Select(entry => entry.Column);
        NamedCandidates(
            masked.Where(name => RoleOf(table[name]) is not (ColumnUse.Label or ColumnUse.Excluded)), "column", "name missing values of");

        var costs = new Dictionary<FeatureColumn, double>();
        foreach (var (name, cost) in options.Costs)
        {
            if (!costs.TryAdd(table.Get(name, "column with the cost of"), cost))
            {
                throw new ArgumentException($"Column '{table[name].Name}' has two costs.");
            }
        }

        bool keepsRows = rows.Length == table.RowCount && ColumnFor(ColumnUse.Time) is null;
        var candidates = new List<Candidate>();
        foreach (var (position, column) in table.Columns.Index().Where(entry => IsCandidate(entry.Item)))
        {
            var cells = keepsRows ? column : column.TakeRows(rows);
            candidates.Add(new(cells, position, TreatmentOf(column), required.Contains(column), costs.GetValueOrDefault(column))
            {
                Whole = rows.Length < table.RowCount ? column : null,
                IsReadRichly = options.IsAuto,
                MissingNumbers = MissingNumbersOf(column),
                IsTrend = RoleOf(column) == ColumnUse.Time,
                Direction = (increasing.Contains(column) ? 1 : 0) - (decreasing.Contains(column) ? 1 : 0),
            });
        }

        return [.. candidates];
    }

    private TableFolds Folds(int[] rows)
    {
        if (ColumnFor(ColumnUse.Group) is { } groups)
        {
            // A row without a group is one of its own.
            double[] keys = ReadKeys(groups);
            int[] groupOfRow = Array.ConvertAll(rows, row => double.IsNaN(keys[row]) ? -1 - row : (int)keys[row]);
            return new(RowRelation.Grouped, AtLeastTwo(groupOfRow, groups));
        }

        if (ColumnFor(ColumnUse.Fold) is { } folds)
        {
            double[] keys = ReadKeys(folds);
            int bad = Array.FindIndex(rows, row => double.IsNaN(keys[row]));
            if (bad >= 0)
            {
                throw new ArgumentException(
                    Invariant($"The fold column '{folds.Name}' has no value in row {rows[bad] + 1}. Give every labelled row a fold."));
            }

            return new(RowRelation.GivenFolds, AtLeastTwo(Array.ConvertAll(rows, row => (int)keys[row]), folds));
        }

        return new(ColumnFor(ColumnUse.Time) is null ? RowRelation.Independent : RowRelation.InTimeOrder);

        static double[] ReadKeys(FeatureColumn column) => new TextCensus(column).Categories().Read(column).Values.ToArray();

        int[] AtLeastTwo(int[] keys, FeatureColumn column) => keys.AsSpan().ContainsAnyExcept(keys[0])
            ? keys
            : throw new ArgumentException($"The {Noun(roles[column])} '{column.Name}' has one value, but folds need at least two.");
    }
}

namespace CvFeatureSelection;

/// <summary>An immutable table: named columns of numbers, text, Booleans and dates, with missing values.</summary>
/// <example>
/// <code>var table = new FeatureTable(FeatureColumn.FromNumbers("Age", ages), FeatureColumn.FromText("Plan", plans));</code>
/// </example>
public sealed partial class FeatureTable
{
    private const int MostNamesListed = 30;

    private readonly FeatureColumn[] columns;
    private readonly ILookup<string, FeatureColumn> byName;

    /// <summary>A table of these columns, which it shares and does not copy.</summary>
    /// <param name="columns">Columns of one length, whose names differ.</param>
    /// <exception cref="ArgumentException">There is no column, two have one name, or their lengths differ.</exception>
    public FeatureTable(params IEnumerable<FeatureColumn> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        this.columns = [.. columns];
        if (this.columns.Length == 0)
        {
            throw new ArgumentException("A table needs at least one column.", nameof(columns));
        }

        var names = new HashSet<string>(StringComparer.Ordinal);
        var first = this.columns[0];
        foreach (var column in this.columns)
        {
            ArgumentNullException.ThrowIfNull(column, nameof(columns));
            if (!names.Add(column.Name))
            {
                throw new ArgumentException($"Two columns are named '{column.Name}'. Rename one.", nameof(columns));
            }

            if (column.RowCount != first.RowCount)
            {
                throw new ArgumentException(
                    Invariant($"Column '{column.Name}' has {column.RowCount} rows, but '{first.Name}' has {first.RowCount}."),
                    nameof(columns));
            }
        }

        byName = this.columns.ToLookup(column => column.Name.Trim(), StringComparer.OrdinalIgnoreCase);
        Columns = Array.AsReadOnly(this.columns);
        ColumnNames = this.columns.Select(column => column.Name).ToReadOnly();
    }

    /// <summary>The number of rows.</summary>
    public int RowCount => columns[0].RowCount;

    /// <summary>The columns, in order.</summary>
    public IReadOnlyList<FeatureColumn> Columns { get; }

    /// <summary>The columns' names, in order.</summary>
    public IReadOnlyList<string> ColumnNames { get; }

    /// <summary>The members of the records, or the fields of the query, that hold no plain value and so became no column.</summary>
    internal IReadOnlyList<string> SkippedMembers { get; init; } = [];

    /// <summary>The decimal mark of the file that the table was read from, if the file showed one.</summary>
    internal char? DecimalMark { get; init; }

    /// <summary>What the reader of the table's file left out, such as a row of totals.</summary>
    internal IReadOnlyList<SelectionWarning> FileWarnings { get; init; } = [];

    /// <summary>The column that <see cref="Find"/> finds.</summary>
    /// <param name="name">The column's name.</param>
    /// <exception cref="ArgumentException">There is no such column.</exception>
    public FeatureColumn this[string name] => Get(name, "column");

    /// <summary>
    /// The column of this name. Failing that, the only one whose name differs from it just in letter case or outer spaces.
    /// Failing that, null.
    /// </summary>
    /// <param name="name">The column's name.</param>
    public FeatureColumn? Find(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        FeatureColumn[] alike = [.. byName[name.Trim()]];
        return alike.Length == 1 ? alike[0] : Array.Find(alike, column => column.Name == name);
    }

    /// <summary>A table of these columns, in this order, without a copy of their cells.</summary>
    /// <param name="names">The columns' names.</param>
    public FeatureTable TakeColumns(params IEnumerable<string> names)
    {
        ArgumentNullException.ThrowIfNull(names);
        return Derive(names.Select(name => this[name]), skipped: []);
    }

    /// <summary>A table of these rows, in this order.</summary>
    /// <param name="rows">Rows from 0, which may repeat.</param>
    public FeatureTable TakeRows(IEnumerable<int> rows)
    {
        ArgumentNullException.ThrowIfNull(rows);
        int[] taken = [.. rows];
        return Derive(columns.Select(column => column.TakeRows(taken)), SkippedMembers);
    }

    /// <summary>A table with this column in place of the one of the same name, or else after the others.</summary>
    /// <param name="column">The column.</param>
    public FeatureTable WithColumn(FeatureColumn column)
    {
        ArgumentNullException.ThrowIfNull(column);
        var all = ColumnNames.Contains(column.Name) ? columns.Select(old => old.Name == column.Name ? column : old) : [.. columns, column];
        return Derive(all, [.. SkippedMembers.Where(name => name != column.Name)]);
    }

    /// <summary>A SHA-256 of the names, kinds and cells, in hexadecimal. It does not depend on how the cells are stored.</summary>
    public string Fingerprint() => CellHash.OfNamesAndCells(columns);

    /// <summary>The table's shape.</summary>
    public override string ToString() => Invariant($"{RowCount} rows of {columns.Length} columns");

    /// <summary>The column of this name, or an error that calls it by its role, such as "label column".</summary>
    internal FeatureColumn Get(string name, string role) =>
        Find(name) ?? throw new ArgumentException($"The table has no {role} '{name}'. Its columns are {ListNames()}.");

    internal int PositionOf(FeatureColumn column) => Array.IndexOf(columns, column);

    internal string ListNames()
    {
        if (columns.Length <= MostNamesListed)
        {
            return string.Join(", ", ColumnNames.Select(name => $"'{name}'"));
        }

        // The label is often last, so the list keeps its end.
        string start = string.Join(", ", ColumnNames.Take(MostNamesListed - 1).Select(name => $"'{name}'"));
        return Invariant($"{start}, {columns.Length - MostNamesListed} more, and '{columns[^1].Name}'");
    }

    /// <summary>A table of these columns that keeps what is known of this one's file.</summary>
    private FeatureTable Derive(IEnumerable<FeatureColumn> kept, IReadOnlyList<string> skipped) =>
        new(kept) { SkippedMembers = skipped, DecimalMark = DecimalMark, FileWarnings = FileWarnings };
}

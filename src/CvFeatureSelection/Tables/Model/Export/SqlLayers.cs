namespace CvFeatureSelection;

/// <summary>A value that one layer of a query works out, and later ones refer to.</summary>
internal sealed record SqlValue(string Name, string Expression, int Layer)
{
    /// <summary>The outermost layer that refers to it.</summary>
    public int LastUse { get; set; }
}

/// <summary>
/// One SELECT as layers of subqueries, so that no value is worked out twice. The innermost reads the table, and a value stands in the
/// first layer that has all that it refers to.
/// </summary>
internal sealed class SqlLayers
{
    /// <summary>What the innermost layer calls the table.</summary>
    public const string Source = "t";

    // An engine would otherwise merge the layers, and copy each expression to all its uses. It does not merge one with a window.
    private const string Fence = "ROW_NUMBER() OVER () AS n";

    private readonly List<SqlValue> values = [];

    // The values that the expression being written has referred to.
    private List<SqlValue> referred = [];

    /// <exception cref="NotSupportedException">The name holds a character that SQL cannot.</exception>
    public static string Identifier(string name) => Quote(name, "\"");

    /// <exception cref="NotSupportedException">The text holds a character that SQL cannot.</exception>
    public static string Text(string text) => Quote(text, "'");

    /// <summary>
    /// Adds a value. Its expression refers either to the table's columns, or through <see cref="Refer"/> to other values.
    /// </summary>
    public SqlValue Add(Func<string> write)
    {
        var outer = referred;
        referred = [];
        string expression = write();
        var value = new SqlValue(Invariant($"v{values.Count + 1}"), expression, CloseLayer());
        values.Add(value);
        referred = outer;
        return value;
    }

    public string Refer(SqlValue value)
    {
        referred.Add(value);
        return value.Name;
    }

    /// <summary>The query whose outermost layer has these columns, which have been written outside any <see cref="Add"/>.</summary>
    public string Select(IEnumerable<(string Name, string Expression)> columns, string table)
    {
        string[] outputs = [.. columns.Select(column => $"{column.Expression} AS {Identifier(column.Name)}")];
        int outermost = CloseLayer();
        string from = $"{Identifier(table)} AS {Source}";
        for (int layer = 1; layer < outermost; layer++)
        {
            var passed = values.Where(value => value.Layer < layer && value.LastUse > layer).Select(value => value.Name).ToList();
            var added = values.Where(value => value.Layer == layer).Select(value => $"{value.Expression} AS {value.Name}");
            string[] list = [string.Join(", ", passed.Prepend(Fence)), .. added];
            from = Invariant($"(\n{Select(list, from)}\n) AS layer{layer}");
        }

        return Select(outputs, from);
    }

    private static string Select(string[] list, string from) => $"SELECT\n  {string.Join(",\n  ", list)}\nFROM {from}";

    private static string Quote(string text, string mark) => text.Contains('\0')
        ? throw new NotSupportedException($"The text {CellText.Quote(text.Replace('\0', '␀'))} holds a NUL, which SQL cannot.")
        : mark + JsonWriting.Faithful(text).Replace(mark, mark + mark, StringComparison.Ordinal) + mark;

    /// <summary>The layer of the expression that has just been written.</summary>
    private int CloseLayer()
    {
        int layer = 1 + referred.Select(value => value.Layer).DefaultIfEmpty().Max();
        referred.ForEach(value => value.LastUse = Math.Max(value.LastUse, layer));
        return layer;
    }
}

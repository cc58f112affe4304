using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>What the nodes of a <see cref="GridAxis"/> stand for.</summary>
public enum GridKind
{
    /// <summary>Numbers or dates, between which the effect runs straight, and beyond which it is flat.</summary>
    Knots,

    /// <summary>Single numbers, and then any other number.</summary>
    Values,

    /// <summary>The commonest categories, and then any other.</summary>
    Categories,

    /// <summary>The 24 hours of a day.</summary>
    Hours,

    /// <summary>The days of the week, from Monday.</summary>
    Weekdays,

    /// <summary>24 evenly spaced days of the year, between which the effect runs straight.</summary>
    Seasons,
}

/// <summary>Where a cell lies on an axis: at a node, or a share of the way from it to the next.</summary>
internal readonly record struct GridPlace(int Node, int Next, double Share)
{
    public static GridPlace At(int node) => new(node, node, Share: 0);

    /// <summary>The height there of the line through the nodes' heights.</summary>
    public double On(double[] heights) => heights[Node] + Share * (heights[Next] - heights[Node]);
}

/// <summary>A column as a list of nodes, each of which has an effect in a <see cref="GridTerm"/> or a <see cref="PairTerm"/>.</summary>
public abstract class GridAxis
{
    private protected const string OtherName = "(other)";
    private const string MissingName = "(missing)";

    // In the order of GridKind.
    private static readonly string[] KindNames = ["knots", "values", "categories", "hours", "weekdays", "seasons"];

    private protected GridAxis(GridKind kind, int placedCount)
    {
        Kind = kind;
        MissingNode = placedCount;
    }

    /// <summary>What the nodes stand for.</summary>
    public GridKind Kind { get; }

    /// <summary>A name for each node. The last node is that of a missing cell.</summary>
    public IReadOnlyList<string> Nodes => field ??= Names().Append(MissingName).ToReadOnly();

    internal abstract ColumnReading Reading { get; }
    internal int MissingNode { get; }
    internal int NodeCount => MissingNode + 1;

    internal static GridAxis Read(JsonField field)
    {
        var kind = field["nodes"];
        return (GridKind)Array.IndexOf(KindNames, kind.Text()) switch
        {
            GridKind.Knots => new KnotAxis(QuantityReading.Read(field["read"]), TableTerm.ReadAscending(field["knots"])),
            GridKind.Values => new ValueAxis(QuantityReading.Read(field["read"]), TableTerm.ReadAscending(field["values"])),
            GridKind.Categories => new CommonCategoryAxis(CategoryReading.Read(field["read"], field["categories"].Items())),
            var cycle when Enum.IsDefined(cycle) => new CycleAxis(QuantityReading.Read(field["read"]), cycle),
            _ => throw kind.Damaged($"must be one of {string.Join(", ", KindNames.Select(CellText.Quote))}"),
        };
    }

    /// <summary>What to call this aspect of a column.</summary>
    internal string Title(string column) => Kind switch
    {
        GridKind.Hours => $"{column} (hour)",
        GridKind.Weekdays => $"{column} (weekday)",
        GridKind.Seasons => $"{column} (season)",
        _ => column,
    };

    /// <summary>Places a cell, as <see cref="Reading"/> has read it.</summary>
    internal GridPlace Locate(double value) => double.IsNaN(value) ? GridPlace.At(MissingNode) : Place(value);

    internal void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("nodes", KindNames[(int)Kind]);
        json.WritePropertyName("read");
        Reading.Write(json);
        WriteFields(json);
        json.WriteEndObject();
    }

    private protected abstract GridPlace Place(double value);

    /// <summary>The names of all nodes but the missing cell's.</summary>
    private protected abstract IEnumerable<string> Names();

    private protected virtual void WriteFields(Utf8JsonWriter json)
    {
    }
}

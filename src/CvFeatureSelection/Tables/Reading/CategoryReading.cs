using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>Which tidy texts are the same category.</summary>
internal enum CategoryMatch
{
    /// <summary>Those that differ only in letter case, or that spell the same number.</summary>
    Loose,

    /// <summary>Equal ones only, for columns in which "Aa" is not "AA", or "1.10" is not "1.1".</summary>
    Exact,

    /// <summary>All spellings of true, and all spellings of false.</summary>
    Boolean,

    /// <summary>All cells below a limit, such as &lt;2.5; all above one; and all the others.</summary>
    Side,
}

/// <summary>Reads each cell as the index of its category, or as <see cref="Other"/>.</summary>
internal sealed record CategoryReading : ColumnReading
{
    /// <summary>The value of a cell whose category is not among <see cref="Names"/>.</summary>
    public const double Other = -1;

    private static readonly string[] MatchNames = ["loose", "exact", "boolean", "side"];

    private readonly Dictionary<string, int> indexOfKey = new(StringComparer.Ordinal);

    public CategoryReading(string[] names, CategoryMatch match)
    {
        Names = names;
        Match = match;
        foreach (var (index, name) in names.Index())
        {
            indexOfKey.TryAdd(Key(name, match), index);
        }
    }

    public string[] Names { get; }
    public CategoryMatch Match { get; }

    public override string Expected =>
        Match == CategoryMatch.Boolean ? "true or false, in any usual spelling" : $"categories such as {CellText.QuoteSome(Names)}";

    public override int LeastVersion => Match == CategoryMatch.Side ? ModelVersions.AutoRecipe : ModelVersions.First;

    protected override double StrangeValue => Other;

    /// <summary>What the tidy texts of one category have in common.</summary>
    public static string Key(string text, CategoryMatch match) => match switch
    {
        CategoryMatch.Boolean when CellText.ParseBoolean(text) is { } truth => FeatureColumn.Spell(truth),
        CategoryMatch.Side when !CellText.IsMissing(text) => LimitText.SideOf(text),
        CategoryMatch.Loose when NumberText.ParsePlain(text) is { } number => FeatureColumn.Spell(number),
        CategoryMatch.Loose => text.ToUpperInvariant(),
        _ => text,
    };

    /// <param name="field">The reading's object.</param>
    /// <param name="names">The categories' fields, which stand with their effects.</param>
    public static CategoryReading Read(JsonField field, JsonField[] names)
    {
        var matchField = field["match"];
        int match = Array.IndexOf(MatchNames, matchField.Text());
        if (match < 0)
        {
            throw matchField.Damaged($"must be one of {CellText.QuoteSome(MatchNames)}");
        }

        var reading = new CategoryReading(Array.ConvertAll(names, name => name.Text()), (CategoryMatch)match);
        foreach (var (index, name) in reading.Names.Index())
        {
            if (reading.ReadText(name) != index)
            {
                throw names[index].Damaged("repeats an earlier category");
            }
        }

        return reading;
    }

    /// <summary>Any text may be a new category. Numbers, Booleans and dates are of another kind if no category is like them.</summary>
    public override bool IsOtherKind(FeatureColumn column, ReadCells cells)
    {
        bool noneIsKnown = cells.StrangeRows.Count > 0 && cells.StrangeRows.Count == column.RowCount - cells.MissingCount;
        return noneIsKnown && Names.Length > 0 && column.Kind switch
        {
            FeatureColumnKind.Number => !Names.Any(name => NumberText.ParsePlain(name) is not null),
            FeatureColumnKind.Date => !Names.Any(name => DateText.Parse(name, DayOrder.Unknown) is not null),
            _ => column.Kind == FeatureColumnKind.Boolean,
        };
    }

    public override void Write(Utf8JsonWriter json)
    {
        json.WriteStartObject();
        json.WriteString("as", "category");
        json.WriteString("match", MatchNames[(int)Match]);
        json.WriteEndObject();
    }

    protected override double ReadText(string text)
    {
        if (indexOfKey.TryGetValue(Key(text, Match), out int index))
        {
            return index;
        }

        return CellText.IsMissing(text) ? double.NaN : Strange;
    }
}

using System.Text;

namespace CvFeatureSelection;

/// <summary>
/// SQL that reads a cell as a model does. It goes by the cell's text, which is all that engines agree on: SQLite declares no type that
/// a cell must have, and takes any word for the number 0.
/// </summary>
internal static class SqlCells
{
    // The standard wants a length, and a longer text is cut to it.
    private const int UsualLength = 4000;

    public static string Cell(string column) => $"{SqlLayers.Source}.{SqlLayers.Identifier(column)}";

    /// <summary>A number, perhaps with training's unit and marks. Any other text is missing.</summary>
    public static string Number(string column, NumberReading reading)
    {
        string text = $"UPPER({TextOf(column)})";
        if (reading.IsFlag)
        {
            string Spellings(bool truth) => List(CellText.BooleanSpellings.Where(word => CellText.ParseBoolean(word) == truth));
            string asNumber = IfNumber(text, text);
            return $"CASE WHEN {text} IN ({Spellings(true)}) THEN 1 WHEN {text} IN ({Spellings(false)}) THEN 0 ELSE {asNumber} END";
        }

        // A number's own text may have fewer digits than it has.
        string plain = IfNumber(text, Cell(column));
        string bare = reading.Unit.Aggregate(text, (sofar, sign) => char.IsLetter(sign) ? sofar : Without(sofar, $"{sign}"));
        string letters = string.Concat(reading.Unit.Where(char.IsLetter));
        bare = Without(letters == "" ? bare : $"REPLACE({bare}, UPPER({SqlLayers.Text(letters)}), '')", " ");
        bare = reading.DecimalComma ? $"REPLACE({Without(bare, ".")}, ',', '.')" : Without(bare, ",");
        return reading is { Unit: "", DecimalComma: false } ? plain : $"COALESCE({plain}, {IfNumber(bare, bare)})";
    }

    public static string Category(Formula.Category category)
    {
        var reading = category.Reading;
        string text = TextOf(category.Column, Math.Max(UsualLength, reading.Names.Select(name => name.Length + 1).DefaultIfEmpty().Max()));
        bool isExact = reading.Match == CategoryMatch.Exact;
        var spellings = category.Spellings().Select(one => (Text: isExact ? SqlLayers.Text(one.Text) : InCapitals(one.Text), one.Index));
        var cases = spellings.Distinct().OrderBy(one => one.Index).Select(one => Invariant($"WHEN {one.Text} THEN {one.Index}"));
        return Invariant($"CASE COALESCE({(isExact ? text : $"UPPER({text})")}, '') {string.Join(' ', cases)} ELSE {category.Other} END");
    }

    public static string AsDouble(string expression) => $"CAST({expression} AS DOUBLE PRECISION)";

    public static string TextOf(string column, int length = UsualLength) => Invariant($"TRIM(CAST({Cell(column)} AS VARCHAR({length})))");

    /// <summary>The value as a number, if the text has a digit and nothing but the characters of a number.</summary>
    private static string IfNumber(string text, string value) =>
        $"CASE WHEN LTRIM({text}, '+-.E0123456789') = '' AND LTRIM({text}, '+-.E') <> '' THEN {AsDouble(value)} END";

    public static string Without(string text, string part) => $"REPLACE({text}, {SqlLayers.Text(part)}, '')";

    private static string List(IEnumerable<string> words) => string.Join(", ", words.Select(InCapitals));

    /// <summary>Engines differ in which other letters than ASCII's they raise, so each is left to raise those itself.</summary>
    private static string InCapitals(string text)
    {
        string literal =
            SqlLayers.Text(string.Concat(text.Select(letter => char.IsAscii(letter) ? char.ToUpperInvariant(letter) : letter)));
        return Ascii.IsValid(text) ? literal : $"UPPER({literal})";
    }
}

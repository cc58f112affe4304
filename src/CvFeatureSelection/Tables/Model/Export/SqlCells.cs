using System.Text;

namespace CvFeatureSelection;

/// <summary>
/// SQL that reads a cell as a model does. It goes by the cell's text, which is all that engines agree on: SQLite declares no type that
/// a cell must have, and takes any word for the number 0.
/// </summary>
internal sealed class SqlCells(SqlLayers layers)
{
    // The standard wants a length, and a longer text is cut to it.
    private const int UsualLength = 4000;

    // From 0000-03-01, where a year that ends with its leap day starts, to 1970-01-01.
    private const int DaysBeforeEpoch = 719_468;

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

    /// <summary>Days since 1970-01-01, from text such as 2024-03, 2024-03-09T17:30:05.25+01:00 or 17:30. Any other is missing.</summary>
    public string Days(string column)
    {
        var cell = layers.Add(() => TextOf(column));
        string ByForm(Func<string, string> ofDate, Func<string, string> ofTime)
        {
            string text = layers.Refer(cell);
            string isDate = $"{text} LIKE '____-__-__%' OR {text} LIKE '____-__'";
            return $"CASE WHEN {isDate} THEN {ofDate(text)} WHEN {text} LIKE '__:__%' THEN {ofTime(text)} END";
        }

        // Months count from March of the year 0, and a time alone is on 1970-01-01.
        var monthCount =
            layers.Add(() => ByForm(text => $"12 * {Digits(text, 1, 4)} + {Digits(text, 6, 2)} - 3", _ => "12 * 1970 + 1 - 3"));
        var dayOfMonth = layers.Add(() => ByForm(text => Digits($"{text} || '-01'", 9, 2), _ => "1"));
        var timeOfDay = layers.Add(() => ByForm(text => $"SUBSTR({text}, 12)", text => text));
        string months = layers.Refer(monthCount), day = layers.Refer(dayOfMonth), clock = layers.Refer(timeOfDay);

        string years = $"FLOOR({months} / 12)";
        string leapDays = $"FLOOR({years} / 4.0) - FLOOR({years} / 100.0) + FLOOR({years} / 400.0)";
        string dayOfYear = $"FLOOR((153 * ({months} - 12 * {years}) + 2) / 5.0) + {day} - 1";
        string days = Invariant($"365 * {years} + {leapDays} + {dayOfYear} - {DaysBeforeEpoch}");

        string zone = $"LTRIM({clock}, '0123456789:. ')";
        string seconds = AsDouble($"'0' || SUBSTR(SUBSTR({clock}, 1, LENGTH({clock}) - LENGTH({zone})), 7)");
        string offset = $"(3600 * {Digits(zone, 2, 2)} + 60 * {Digits(Without(zone, ":"), 4, 2)})";
        string toUtc = $"CASE WHEN {zone} IN ('', 'Z', 'UTC') THEN 0 WHEN {zone} LIKE '+%' THEN -{offset} "
            + $"WHEN {zone} LIKE '-%' THEN {offset} END";
        return $"(86400.0 * ({days}) + 3600 * {Digits(clock, 1, 2)} + 60 * {Digits(clock, 4, 2)} + {seconds} + {toUtc}) / 86400";
    }

    public static string AsDouble(string expression) => $"CAST({expression} AS DOUBLE PRECISION)";

    private static string TextOf(string column, int length = UsualLength) => Invariant($"TRIM(CAST({Cell(column)} AS VARCHAR({length})))");

    /// <summary>The value as a number, if the text has a digit and nothing but the characters of a number.</summary>
    private static string IfNumber(string text, string value) =>
        $"CASE WHEN LTRIM({text}, '+-.E0123456789') = '' AND LTRIM({text}, '+-.E') <> '' THEN {AsDouble(value)} END";

    /// <summary>Some characters of a text as a number, which is 0 if the text ends before them.</summary>
    private static string Digits(string text, int first, int count) => AsDouble(Invariant($"'0' || SUBSTR({text}, {first}, {count})"));

    private static string Without(string text, string part) => $"REPLACE({text}, {SqlLayers.Text(part)}, '')";

    private static string List(IEnumerable<string> words) => string.Join(", ", words.Select(InCapitals));

    /// <summary>Engines differ in which other letters than ASCII's they raise, so each is left to raise those itself.</summary>
    private static string InCapitals(string text)
    {
        string literal =
            SqlLayers.Text(string.Concat(text.Select(letter => char.IsAscii(letter) ? char.ToUpperInvariant(letter) : letter)));
        return Ascii.IsValid(text) ? literal : $"UPPER({literal})";
    }
}

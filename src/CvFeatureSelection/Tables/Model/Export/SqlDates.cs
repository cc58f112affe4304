using static CvFeatureSelection.SqlCells;

namespace CvFeatureSelection;

/// <summary>SQL that counts a date's days. Engines share no function for that, so it is arithmetic on the date's text.</summary>
internal sealed class SqlDates(SqlLayers layers)
{
    // From 0000-03-01, where a year that ends with its leap day starts, to 1970-01-01.
    private const int DaysBeforeEpoch = 719_468;

    /// <summary>Days since 1970-01-01, from text such as 2024-03, 2024-03-09T17:30:05.25+01:00 or 17:30. Any other is missing.</summary>
    /// <param name="column">The column.</param>
    /// <param name="order">If it is known, text such as 9/3/2024 17:30 is read too.</param>
    public string Days(string column, DayOrder order)
    {
        var given = layers.Add(() => TextOf(column));
        var cell = order == DayOrder.Unknown ? given : layers.Add(() => WithYearFirst(layers.Refer(given), order));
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

    /// <summary>Turns a date that ends in its year around, and leaves any other text as it is.</summary>
    private static string WithYearFirst(string text, DayOrder order)
    {
        string slashed = $"REPLACE(REPLACE({text}, '.', '/'), '-', '/')";
        string Part(int first, int count) => Invariant($"{(count == 1 ? "'0' || " : "")}SUBSTR({text}, {first}, {count})");
        string Case(int firstDigits, int secondDigits)
        {
            int yearStart = firstDigits + secondDigits + 3;
            string first = Part(1, firstDigits), second = Part(firstDigits + 2, secondDigits), year = Part(yearStart, 4);
            var (day, month) = order == DayOrder.DayFirst ? (first, second) : (second, first);
            string time = Invariant($"LTRIM(SUBSTR({text}, {yearStart + 4}), ', ')");
            string pattern = $"{new string('_', firstDigits)}/{new string('_', secondDigits)}/____%";
            return $"WHEN {slashed} LIKE '{pattern}' AND LTRIM({year}, '0123456789') = '' "
                + $"THEN {year} || '-' || {month} || '-' || {day} || CASE WHEN {time} LIKE '_:%' THEN ' 0' ELSE ' ' END || {time}";
        }

        return $"CASE {Case(1, 1)} {Case(1, 2)} {Case(2, 1)} {Case(2, 2)} ELSE {text} END";
    }

    /// <summary>Some characters of a text as a number, which is 0 if the text ends before them.</summary>
    private static string Digits(string text, int first, int count) => AsDouble(Invariant($"'0' || SUBSTR({text}, {first}, {count})"));
}

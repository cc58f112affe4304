namespace CvFeatureSelection;

/// <summary>Finds out from a column's cells alone how they are to be read.</summary>
internal static class ReadingChoice
{
    /// <summary>Numbers mixed with words, such as 0, 1, 2 and 3+, are categories if they take no more values than this.</summary>
    private const int FewValues = 12;

    // Words are strays if they are a small share of the cells, or only a few words however often they stand.
    private const double MostStrayShare = 0.2;
    private const int FewWords = 5;

    // Text with more distinct values for each cell names the rows.
    private const double MostDistinctShare = 2.0 / 3;

    private const int MostWordsKept = 20, MostTextsTried = 10_000;

    /// <summary>How to read a column, or null if its text is so varied that it names the rows rather than sorts them.</summary>
    /// <param name="column">The cells.</param>
    /// <param name="treatment">What the caller asked for, if anything.</param>
    /// <param name="isWanted">Whether the caller wants the column even if its text names the rows.</param>
    /// <param name="readsLimits">Whether censored cells among numbers are read as their limits.</param>
    public static ColumnReading? Learn(
        FeatureColumn column, ColumnTreatment? treatment, bool isWanted, bool readsLimits = false) => (treatment, column.Kind) switch
        {
            (ColumnTreatment.Categories, _) or (null, FeatureColumnKind.Boolean) => new TextCensus(column).Categories(),
            (ColumnTreatment.DayFirstDate, _) => new DateReading(DayOrder.DayFirst),
            (ColumnTreatment.MonthFirstDate, _) => new DateReading(DayOrder.MonthFirst),
            (_, FeatureColumnKind.Number) => new NumberReading(),
            (_, FeatureColumnKind.Boolean) => new NumberReading(IsFlag: true),
            (_, FeatureColumnKind.Date) => new DateReading(DayOrder.Unknown),
            (ColumnTreatment.Number, _) => LearnNumbers(new TextCensus(column), readsLimits),
            _ => LearnText(new TextCensus(column), isWanted, readsLimits),
        };

    /// <summary>A date of the column that reads differently in the other order, if that order reads the column as well.</summary>
    public static string? AmbiguousDate(FeatureColumn column, DateReading reading)
    {
        if (column.Kind != FeatureColumnKind.Text || reading.Order == DayOrder.Unknown)
        {
            return null;
        }

        var entries = new TextCensus(column).Entries;
        var other = new DateReading(reading.Order == DayOrder.DayFirst ? DayOrder.MonthFirst : DayOrder.DayFirst);
        if (CountReadable(entries, other) < CountReadable(entries, reading))
        {
            return null;
        }

        // Nobody writes the month first between points.
        return entries.Select(entry => entry.Text).FirstOrDefault(text => !HasPoints(text) && reading.Parse(text) != other.Parse(text));
    }

    private static ColumnReading? LearnText(TextCensus census, bool isWanted, bool readsLimits)
    {
        if (census.Entries.Count == 0 || census.SpellsBooleans())
        {
            return census.Categories();
        }

        bool namesRows = census.Entries.Count > Math.Max(FewValues, MostDistinctShare * census.CellCount);
        if (!namesRows && PaddedCodes.WouldMerge(census.Entries.ConvertAll(entry => entry.Text)))
        {
            return census.Categories();
        }

        if ((IfItFits(LearnNumbers(census, readsLimits), census) ?? IfItFits(LearnDates(census), census)) is { } quantity)
        {
            return quantity;
        }

        return namesRows && !isWanted ? null : census.Categories();
    }

    /// <summary>The reading with the words that it cannot read, if they are only strays.</summary>
    private static QuantityReading? IfItFits(QuantityReading reading, TextCensus census)
    {
        var words = census.Entries.FindAll(entry => reading.Parse(entry.Text) is null);
        if (words.Count == 0)
        {
            return reading;
        }

        int readable = census.Entries.Count - words.Count;
        bool areStrays = words.Sum(word => word.Count) <= MostStrayShare * census.CellCount
            || (words.Count <= FewWords && readable > FewValues);
        var commonest = words.OrderByDescending(word => word.Count).Take(MostWordsKept).Select(word => word.Text);
        return areStrays && census.Entries.Count > FewValues ? reading with { MissingWords = [.. commonest] } : null;
    }

    /// <summary>A few values such as 0, 1 and &gt;1 are categories, and not censored numbers.</summary>
    private static NumberReading LearnNumbers(TextCensus census, bool readsLimits)
    {
        var reading = LearnNumbers(census);
        var withLimits = reading with { ReadsLimits = true };
        bool IsCensored(string text) => LimitText.SideOf(text) != LimitText.Measured && withLimits.Parse(text) is not null;
        bool hasLimits = readsLimits && census.Entries.Count > FewValues && census.Entries.Exists(entry => IsCensored(entry.Text));
        return hasLimits ? withLimits : reading;
    }

    /// <summary>Takes the decimal mark that reads more cells, and the commonest unit.</summary>
    private static NumberReading LearnNumbers(TextCensus census)
    {
        var sample = Array.ConvertAll(RowSample.Of(census.Entries.Count, MostTextsTried), index => census.Entries[index]);
        int Readable(bool decimalComma) => sample.Count(entry => NumberText.Parse(entry.Text, decimalComma) is not null);
        bool decimalComma = Readable(decimalComma: true) > Readable(decimalComma: false);

        var units = sample
            .Select(entry => (NumberText.Parse(entry.Text, decimalComma)?.Unit, entry.Count))
            .Where(entry => entry.Unit is not null)
            .GroupBy(entry => NumberText.UnitKey(entry.Unit!), StringComparer.Ordinal)
            .Select(spellings => (spellings.MaxBy(entry => entry.Count).Unit, Count: spellings.Sum(entry => entry.Count)))
            .ToList();

        // A bare number fits any unit, as a 0 among prices does. So a unit need only be more than a stray.
        var commonest = units.Where(unit => unit.Unit != "").OrderByDescending(unit => unit.Count).FirstOrDefault();
        bool hasUnit = commonest.Count > MostStrayShare * units.Sum(unit => unit.Count);
        return new(hasUnit ? commonest.Unit! : "", decimalComma);
    }

    /// <summary>Takes the order that reads more cells. If both read as many: the month first between slashes, else the day.</summary>
    private static DateReading LearnDates(TextCensus census)
    {
        var telling = census.Entries.FindAll(entry => DateText.EndsInYear(entry.Text));
        if (telling.Count == 0)
        {
            return new(DayOrder.Unknown);
        }

        DateReading dayFirst = new(DayOrder.DayFirst), monthFirst = new(DayOrder.MonthFirst);
        int lead = CountReadable(telling, dayFirst) - CountReadable(telling, monthFirst);
        return lead > 0 || (lead == 0 && !telling[0].Text.Contains('/')) ? dayFirst : monthFirst;
    }

    private static int CountReadable(List<(string Text, int Count)> entries, QuantityReading reading) =>
        entries.Count(entry => reading.Parse(entry.Text) is not null);

    private static bool HasPoints(string date) => date.AsSpan(0, Math.Min(date.Length, "31.".Length)).Contains('.');
}

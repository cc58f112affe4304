namespace CvFeatureSelection;

/// <summary>A table that a model is scoring. It reads the columns for the terms, and notes the cells that it cannot.</summary>
/// <param name="table">The rows.</param>
/// <param name="isTrusted">Whether no column can be wrong, as in the table that the model was fitted to. Nothing is checked then.</param>
internal sealed class NewRows(FeatureTable table, bool isTrusted)
{
    private readonly OrderedDictionary<string, SampledCells> samples = [];

    // The terms of a column follow one another, and need not each read it.
    private (string Name, ColumnReading Reading, ReadOnlyMemory<double> Values)? latest;

    public int Count => table.RowCount;

    public bool IsTrusted => isTrusted;

    public List<SelectionWarning> Warnings { get; } = [];

    /// <summary>The columns that have been matched to a model's names beforehand.</summary>
    public Dictionary<string, FeatureColumn> Matched { get; init; } = [];

    /// <summary>Whether to keep <see cref="Samples"/>.</summary>
    public bool KeepsSamples { get; init; } = !isTrusted;

    /// <summary>Some cells of each column that has been read, as its first term read them.</summary>
    public IReadOnlyDictionary<string, SampledCells> Samples => samples;

    public FeatureColumn Column(string name) => Matched.GetValueOrDefault(name) ?? table[name];

    /// <summary>Reads a column for its first term.</summary>
    /// <exception cref="ArgumentException">The column is of another kind.</exception>
    public ReadOnlyMemory<double> Read(string name, ColumnReading reading)
    {
        var column = Column(name);
        var cells = SinglePrecision.Widen(reading).Read(column);
        if (!isTrusted && cells.StrangeRows.Count > 0)
        {
            NoteStrangeCells(column, reading, cells);
        }

        if (KeepsSamples && !samples.ContainsKey(name))
        {
            samples.Add(name, SampledCells.Of(reading, cells.Values.Span));
        }

        latest = (name, reading, cells.Values);
        return cells.Values;
    }

    /// <summary>Reads a column for a later term, which may know fewer of its values, and so has nothing to warn of.</summary>
    public ReadOnlyMemory<double> ReadAgain(string name, ColumnReading reading)
    {
        if (latest is not { } earlier || earlier.Name != name || !ReadAlike(earlier.Reading, reading))
        {
            latest = (name, reading, SinglePrecision.Widen(reading).Read(Column(name)).Values);
        }

        return latest.Value.Values;
    }

    /// <summary>Tells a column's sample which of the cells that its curve passed over are numbers all the same.</summary>
    public void NoteMarks(string name, ReadOnlySpan<double> numbers)
    {
        if (samples.TryGetValue(name, out var cells))
        {
            samples[name] = cells.WithMarks(numbers);
        }
    }

    /// <summary>A column as text, for a term that reads the text itself.</summary>
    public FeatureColumn Texts(string name, Func<string, bool> hasKnownWord)
    {
        var column = Column(name).AsText();
        if (KeepsSamples && !samples.ContainsKey(name))
        {
            samples.Add(name, SampledCells.OfTexts(column, hasKnownWord));
        }

        return column;
    }

    /// <summary>Warns of each column that has been read and is unlike what it was in training.</summary>
    public IEnumerable<SelectionWarning> FindDrift(TrainingRecord training)
    {
        foreach (var (name, cells) in samples)
        {
            if (training.SummaryOf(name) is { } summary && DriftCheck.Find(summary, cells) is { } finding)
            {
                var column = Column(name);
                yield return new(WarningKind.Drift, $"Column '{column.Name}' {finding}", [table.PositionOf(column)]);
            }
        }
    }

    /// <summary>Each term of a loaded model has a reading of its own, and dates are slow to parse.</summary>
    private static bool ReadAlike(ColumnReading one, ColumnReading other) =>
        one == other || (one is DateReading dates && other is DateReading otherDates && dates.Order == otherDates.Order);

    private static bool ReadsInSomeOrder(string text) =>
        DateText.Parse(text, DayOrder.DayFirst) is not null || DateText.Parse(text, DayOrder.MonthFirst) is not null;

    private void NoteStrangeCells(FeatureColumn column, ColumnReading reading, ReadCells cells)
    {
        string[] texts = cells.StrangeTexts(column);
        string found = Invariant($"{CellText.QuoteSome(texts)}, first in row {cells.StrangeRows[0] + 1}.");
        bool lacksOrder = reading is DateReading && texts.Any(ReadsInSomeOrder);
        Wording Advise(string finding, string otherwise) => lacksOrder
            ? new Wording($"{finding} Say whether the day or the month comes first, with ").Then(Cure.NewDateOrder).Then(".")
            : new(finding + otherwise);

        if (reading.IsOtherKind(column, cells))
        {
            throw Advise(
                $"The model needs {reading.Expected} in column '{column.Name}', but it holds {found}",
                " Give the column as it was in training, and leave unknown cells empty.").ToError();
        }

        string rows = CellText.Count(cells.StrangeRows.Count, "row");
        int[] position = [table.PositionOf(column)];
        string unreadable = $"Column '{column.Name}' is unreadable, so missing, in {rows}: {found}";
        SelectionWarning warning = reading is CategoryReading
            ? new(WarningKind.UnseenCategories, $"Column '{column.Name}' has rare or new categories in {rows}: {found}", position)
            : new(WarningKind.UnreadableCells, Advise(unreadable, otherwise: ""), position);
        if (!Warnings.Exists(earlier => earlier.Message == warning.Message))
        {
            Warnings.Add(warning);
        }
    }
}

namespace CvFeatureSelection;

/// <summary>A column that is offered to the screening, with what the caller said about it.</summary>
/// <param name="Column">Its cells in the training rows.</param>
/// <param name="Position">Its place in the caller's table.</param>
/// <param name="Treatment">How the caller wants it read, if they said.</param>
/// <param name="IsRequired">Whether it must be selected.</param>
/// <param name="Cost">What it takes of the budget.</param>
internal sealed record Candidate(FeatureColumn Column, int Position, ColumnTreatment? Treatment, bool IsRequired, double Cost)
{
    /// <summary>Its cells in all the caller's rows, if some are not training rows: without them a counter has gaps.</summary>
    public FeatureColumn? Whole { get; init; }

    /// <summary>Whether to read what the auto recipe can use: limits, codes for missing, and words.</summary>
    public bool IsReadRichly { get; init; }

    /// <summary>The numbers that the caller has said stand for a missing value.</summary>
    public double[] MissingNumbers { get; init; } = [];

    /// <summary>Whether it counts time, so that new rows will lie beyond the training rows.</summary>
    public bool IsTrend { get; init; }

    /// <summary>1 if its effect must never fall, −1 if it must never rise, and otherwise 0.</summary>
    public int Direction { get; init; }

    public string Name => Column.Name;

    /// <summary>Whether the caller's word, or its trend, keeps it from being left out.</summary>
    public bool IsWanted => IsRequired || IsTrend || Treatment is not null;

    public Candidate Take(int[] rows) => this with { Column = Column.TakeRows(rows), Whole = null };
}

/// <summary>A candidate that screening has left out.</summary>
/// <param name="Candidate">The column.</param>
/// <param name="Kind">The warning that says so.</param>
/// <param name="Reason">What was found in it.</param>
/// <param name="Original">The column that it copies, if it does.</param>
internal sealed record LeftOutColumn(Candidate Candidate, WarningKind Kind, string Reason, Candidate? Original = null);

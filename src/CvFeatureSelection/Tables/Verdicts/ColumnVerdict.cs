namespace CvFeatureSelection;

/// <summary>
/// What a column is worth for predicting the label. A selected column is <i>confirmed</i> if a test shows that it helps beside the
/// others, with the false discovery rate held to 5%. No verdict is about cause, or about columns that matter only together.
/// </summary>
public enum Verdict
{
    /// <summary>Confirmed, and no allowed set without it wins back 80% of what dropping it alone loses.</summary>
    Needed,

    /// <summary>Confirmed, but a set without it wins back 80% or more.</summary>
    Replaceable,

    /// <summary>Selected, but not confirmed: it may be luck.</summary>
    Tentative,

    /// <summary>Not selected, though it is shown to help, because the limits do not allow it.</summary>
    NoRoom,

    /// <summary>Not selected, but on its own related to the label.</summary>
    Redundant,

    /// <summary>Not selected, and not shown to be related to the label.</summary>
    NoEvidence,

    /// <summary>Never a candidate: an id, a constant or a copy, excluded, or used for the weights or the folds.</summary>
    Screened,
}

/// <summary>The verdict on one column of a table, with its evidence.</summary>
public sealed record ColumnVerdict
{
    internal ColumnVerdict(string name, Verdict verdict)
    {
        Name = name;
        Verdict = verdict;
    }

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>What it is worth.</summary>
    public Verdict Verdict { get; internal init; }

    /// <summary>
    /// For a selected column, or one without room, the p-value of its gain beside the selected ones. For any other candidate, that of
    /// its relation to the label on its own. It is not adjusted for the number of columns. NaN if the column was not tested.
    /// </summary>
    public double PValue { get; internal init; } = double.NaN;

    /// <summary>
    /// Whether <see cref="Verdict.Needed"/> or <see cref="Verdict.Replaceable"/> is proven, for this encoding and these folds.
    /// A column is needed without a proof if no replacement was found, but one may exist.
    /// </summary>
    public bool IsProven { get; internal init; }

    /// <summary>For a replaceable column, those that enter a set which replaces it, in the table's order. They do so together.</summary>
    public IReadOnlyList<string> StandIns { get; internal init; } = [];

    /// <summary>The share of the resamples, each of half of the rows, that chose it. NaN if there were none.</summary>
    public double Frequency { get; internal init; } = double.NaN;

    /// <summary>The columns that resamples chose in a selected column's place: its near copies, and a sole stand-in.</summary>
    public IReadOnlyList<string> SharedWith { get; internal init; } = [];

    /// <summary>The share of the resamples that chose it or any of <see cref="SharedWith"/>.</summary>
    public double SharedFrequency { get; internal init; } = double.NaN;

    /// <summary>The name and the verdict, in words.</summary>
    public override string ToString() => $"{Name}: {Describe()}";

    internal string Describe() => Verdict switch
    {
        Verdict.Needed => IsProven ? "needed (proven)" : "needed (unproven)",
        Verdict.Replaceable when StandIns.Count > 0 => $"replaceable by {TableChecks.Some(StandIns, " + ")}",
        Verdict.Replaceable => "replaceable",
        Verdict.Tentative => "tentative",
        Verdict.NoRoom => "no room",
        Verdict.Redundant => "redundant",
        Verdict.NoEvidence => "no evidence",
        _ => "screened",
    };
}

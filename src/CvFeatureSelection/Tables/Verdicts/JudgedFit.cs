namespace CvFeatureSelection;

/// <summary>What the verdicts need of a fit.</summary>
/// <param name="Outcome">Its outcome, without any Gaussian term.</param>
/// <param name="Search">The search that chose its columns.</param>
/// <param name="Candidates">All the columns that it could choose from, of which a wide table's design has only some.</param>
/// <param name="Encoders">The recipe's encoders.</param>
/// <param name="Options">The caller's options.</param>
internal sealed record JudgedFit(
    TableOutcome Outcome, Search Search, ReadColumn[] Candidates, ColumnEncoder[] Encoders, TableOptions Options)
{
    private readonly Dictionary<string, EncodedColumn> designed = Outcome.Encoded.Design.Encodings.ToDictionary(one => one.Column.Name);

    public TableProblem Encoded => Outcome.Encoded;

    /// <summary>The search's answer. To keep only the confirmed columns of it changes none of their verdicts.</summary>
    public SubsetEvaluation Selection => Outcome.ConfirmedOnly?.Searched ?? Outcome.Findings.Best;

    /// <summary>A candidate as the design encodes it, or would.</summary>
    public EncodedColumn Encode(ReadColumn candidate) =>
        designed.GetValueOrDefault(candidate.Name) ?? new(candidate, Encoders, Encoded.Design.Form, Encoded.Design.Detail);
}

namespace CvFeatureSelection;

/// <summary>What the verdicts need of a fit.</summary>
/// <param name="Outcome">Its outcome, without any Gaussian term.</param>
/// <param name="Search">The search that chose its columns.</param>
/// <param name="Options">The caller's options.</param>
internal sealed record JudgedFit(TableOutcome Outcome, Search Search, TableOptions Options)
{
    public TableProblem Encoded => Outcome.Encoded;

    /// <summary>All the columns that it could choose from, of which a shortlist has only some.</summary>
    public ReadColumn[] Candidates { get; } =
        Outcome.Encoded.Shortlisting?.Candidates ?? Array.ConvertAll(Outcome.Encoded.Design.Encodings, encoded => encoded.Column);

    /// <summary>The search's answer. To keep only the confirmed columns of it changes none of their verdicts.</summary>
    public SubsetEvaluation Selection => Outcome.ConfirmedOnly?.Searched ?? Outcome.Findings.Best;

    /// <summary>One of <see cref="Candidates"/> as the design encodes it, or would.</summary>
    public EncodedColumn Encode(int candidate) => Encoded.Shortlisting?.Encode(candidate) ?? Encoded.Design.Encodings[candidate];
}

namespace CvFeatureSelection;

/// <summary>
/// The columns of a wide table that the exact search chose from, and how that search ended. A proof here says nothing of the others.
/// </summary>
public sealed class Shortlist
{
    private readonly int candidateCount, size;

    internal Shortlist(TableProblem encoded, Findings findings)
    {
        var account = encoded.Shortlisting!;
        Columns = encoded.Design.Inputs.Select(input => input.Name).ToReadOnly();
        Status = findings.Status;
        Gap = findings.Gap;
        IsSearched = account.IsSearched;
        UsesPresence = account.UsesPresence;
        IsParetoScaled = account.IsParetoScaled;
        candidateCount = account.Candidates.Length;
        size = encoded.Problem.Constraints.Max;
    }

    /// <summary>The columns, in the table's order. The selected ones are among them.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>
    /// Why the search ended. <see cref="SelectionStatus.Optimal"/> means that no allowed set of these columns, up to the size that
    /// held-out rows chose, has a lesser criterion.
    /// </summary>
    public SelectionStatus Status { get; }

    /// <summary>How much lower the best criterion of such a set can be than the selection's, as a fraction of it; 0 when proven.</summary>
    public double Gap { get; }

    /// <summary>False if over 30 columns were called for. Forward selection's columns then stand, and are the whole list.</summary>
    public bool IsSearched { get; }

    /// <summary>Whether counts that are mostly 0 enter the model as present or absent, since that predicted better.</summary>
    public bool UsesPresence { get; }

    /// <summary>Whether numbers that vary more were penalised less, since that predicted better. Otherwise all were standardised.</summary>
    public bool IsParetoScaled { get; }

    /// <summary>What is proven and what is not, in a sentence or two.</summary>
    public override string ToString()
    {
        string sets = Invariant($"of up to {size} of the {Columns.Count} shortlisted columns");
        string cause = Status switch
        {
            SelectionStatus.TimeLimit => "time ran out",
            SelectionStatus.Cancelled => "the fit was cancelled",
            SelectionStatus.NoWorkers => "no worker answered",
            SelectionStatus.NumericalTrouble => "round-off left the proof in doubt",
            _ when IsSearched => "the search stopped early",
            _ => Invariant($"held-out rows called for {size} columns, and the exact search takes at most {SizeChoice.MostSearched}"),
        };
        return Status switch
        {
            SelectionStatus.Optimal => Invariant($"Proven best of a shortlist, not of all {candidateCount:N0} columns: ")
                + $"with this encoding and these folds, no allowed set {sets} has a lower cross-validation loss.",
            _ when !IsSearched => Invariant($"Not proven, since {cause}: forward selection chose these from all {candidateCount:N0}."),
            _ when Gap >= 1 => $"Not proven, since {cause}: these are the best columns found on a shortlist, but others may be better.",
            _ => $"Not proven, since {cause}: another set {sets} could lower the cross-validation loss by at most "
                + Invariant($"{Math.Ceiling(Gap * 10_000) / 100:0.##}%. No bound covers the rest of the {candidateCount:N0} columns."),
        };
    }
}

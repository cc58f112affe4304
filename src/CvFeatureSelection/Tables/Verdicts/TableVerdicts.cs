namespace CvFeatureSelection;

/// <summary>
/// The verdicts on a fit's columns. They are reached after the fit, so they change nothing of it. The tests come first, then a short
/// search for each confirmed column's replacement, then the resamples, and the proofs that are still open get the time that is left.
/// </summary>
internal sealed class TableVerdicts
{
    // Columns that are so correlated get credit together.
    private const double NearCopyCorrelation = 0.9;

    // A choice is unstable if most of its columns come back in under half of the resamples. That takes some resamples to tell.
    private const double StableFrequency = 0.5;
    private const int LeastResamples = 10;

    // The resamples leave some of the time, in which the stand-ins are picked.
    private const double ResamplesShare = 0.8;

    private readonly Dictionary<string, ColumnVerdict> ifLeftOut, ifKept = [];
    private readonly Resamples resamples;
    private readonly ILookup<string, string> nearCopies;
    private readonly bool areTestsComplete;

    public TableVerdicts(JudgedFit fit, Deadline deadline)
    {
        var confirmation = fit.Outcome.ConfirmedOnly?.Confirmation ?? Confirmation.Of(fit.Encoded, fit.Selection.Subset, deadline);
        ifLeftOut = LeftOutTests.Run(fit, confirmation, deadline).ToDictionary(verdict => verdict.Name);
        areTestsComplete = ifLeftOut.Values.All(verdict => !double.IsNaN(verdict.PValue));

        var replacements = new Replacements(fit, confirmation?.Confirmed ?? [], deadline.Share(2));
        resamples = Resamples.Run(fit.Encoded, fit.Options, deadline.After(deadline.Remaining * ResamplesShare));
        var selected = fit.Encoded.Design.EncodingsOf(fit.Selection.Subset);
        var chosen = fit.Candidates.Where(column => resamples.Chosen.Contains(column.Name));
        nearCopies = LookAlikes.Find(selected.Select(column => column.Column), chosen, NearCopyCorrelation, deadline)
            .SelectMany(copies => copies, (copies, copy) => (copies.Key.Name, Copy: copy.Name))
            .ToLookup(pair => pair.Name, pair => pair.Copy);

        replacements.Finish(deadline);
        foreach (var column in selected)
        {
            string name = column.Column.Name;
            bool isConfirmed = confirmation?.Confirmed.Contains(column) is true;
            var verdict = isConfirmed ? replacements.Judge(name, deadline) : new(name, Verdict.Tentative);
            ifKept[name] = verdict with { PValue = confirmation?.PValues[column] ?? double.NaN };
        }
    }

    /// <param name="screening">The table's columns.</param>
    /// <param name="outcome">The outcome that was judged, or that with a Gaussian term, which no test or proof covers.</param>
    public Judgement For(TableScreening screening, TableOutcome outcome)
    {
        var kept = outcome.Encoded.Design.NamesOf(outcome.Findings.Best.Subset).ToHashSet();
        var placeOf = screening.Columns.Index().ToDictionary(column => column.Item.Name, column => column.Index);
        ColumnVerdict Judge(ScreenedColumn column)
        {
            if (!column.IsCandidate)
            {
                return new(column.Name, Verdict.Screened);
            }

            var verdict = kept.Contains(column.Name)
                ? ifKept.GetValueOrDefault(column.Name) ?? new(column.Name, Verdict.Tentative)
                : ifLeftOut[column.Name];
            var soleStandIn = verdict.StandIns.Count == 1 ? verdict.StandIns.Where(resamples.Chosen.Contains) : [];
            string[] sharers = [.. nearCopies[column.Name].Union(soleStandIn).OrderBy(name => placeOf[name])];
            return verdict with
            {
                IsProven = verdict.IsProven && outcome.Additive is null,
                StandIns = verdict.StandIns.OrderBy(name => placeOf[name]).ToReadOnly(),
                Frequency = resamples.Frequency(column.Name),
                SharedWith = sharers.ToReadOnly(),
                SharedFrequency = resamples.Frequency([column.Name, .. sharers]),
            };
        }

        ColumnVerdict[] verdicts = [.. screening.Columns.Where(column => column.Use != ColumnUse.Label).Select(Judge)];
        bool canProve = outcome.Encoded.HasAllColumns
            && (!outcome.Encoded.Problem.IsWide() || outcome.Findings.Status == SelectionStatus.Optimal);
        return new(verdicts.ToReadOnly(), resamples.Count, canProve, [.. Warnings(verdicts, placeOf)]);
    }

    private IEnumerable<SelectionWarning> Warnings(ColumnVerdict[] verdicts, Dictionary<string, int> placeOf)
    {
        if (!areTestsComplete)
        {
            yield return new(
                WarningKind.IncompleteVerdicts,
                "The fit was stopped before every column was tested. One without a p-value may be worth more than its verdict says.");
        }

        // The resamples choose among additive models, and so know nothing of a column that only a Gaussian term has.
        var kept = Array.FindAll(verdicts, verdict => verdict.Verdict <= Verdict.Tentative && ifKept.ContainsKey(verdict.Name));
        string[] unstable = [.. kept.Where(verdict => verdict.SharedFrequency < StableFrequency).Select(verdict => verdict.Name)];
        if (resamples.Count >= LeastResamples && 2 * unstable.Length > kept.Length)
        {
            yield return new(
                WarningKind.UnstableChoice,
                Invariant($"Other rows would mostly lead to other columns. Of the {kept.Length} kept, {unstable.Length} came back, ")
                + Invariant($"alone or through a near copy, in under half of {resamples.Count} resamples: ")
                + $"{TableChecks.Some([.. unstable.Select(name => $"'{name}'")])}. "
                + "The model may predict well, but do not lean on that list.",
                Array.ConvertAll(unstable, name => placeOf[name]));
        }
    }
}

namespace CvFeatureSelection;

/// <summary>
/// A final fit whose link and pairs may have taken what a Gaussian term would add. The search for that term knows only the additive
/// model, so what it finds must beat this too.
/// </summary>
internal sealed class RefitRival(Refitted refitted)
{
    /// <summary>How much lower a kernel model's held-out loss is, in its own units.</summary>
    public Lead LeadOf(Trial trial)
    {
        var rows = trial.Fit.Rows;
        double unit = rows.Label.HasClasses ? 1 : Math.Pow(rows.Encoded.Problem.Data.TargetUnit, 2);
        return refitted.LeadOf(rows.Scored.Zip(trial.HeldOut.Losses), unit);
    }

    /// <summary>
    /// The final fit with a trial's Gaussian term on top, and with only that trial's columns; null unless it is surely better.
    /// </summary>
    public Refitted? WithKernel(Trial trial, double leastLead, TableOptions options, Deadline deadline)
    {
        var inputs = trial.Fit.Rows.Encoded.Design.Inputs;
        var kept = trial.Shape.Additive.Select(j => inputs[j].Name).ToHashSet();
        var parts = new RefitParts(
            Array.FindAll(refitted.Parts.Columns, column => kept.Contains(column.Column.Name)),
            Array.FindAll(refitted.Parts.Pairs, pair => kept.Contains(pair.First.Name) && kept.Contains(pair.Second.Name)),
            new GaussianBlock(Array.ConvertAll(trial.Shape.Joint, j => inputs[j].Name), trial.Fit.Design.Bases.Single()));
        var search = new RefitSearch(refitted.Rows, upgraders: [], options, deadline);
        foreach (var family in RefitSearch.Families(refitted.Rows.Table, parts, options))
        {
            search.Try(family, parts, similar: null);
        }

        return search.Best is { } best && refitted.LeadOf(best).Exceeds(leastLead) ? best : null;
    }
}

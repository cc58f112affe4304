using MathNet.Numerics.Statistics;

namespace CvFeatureSelection;

/// <summary>The step of the plain recipe that says, in one line, what the auto recipe would make use of. It changes no answer.</summary>
internal static class AutoAdvice
{
    // It must cost little beside a fit, and it looks only for what is plain to see.
    private const int MostRows = 2000, MostColumns = 200;

    // An encoding is worth a word if it explains this share of what the model leaves, and a link if this share of rows gets below 0.
    private const double LeastGainShare = 0.05, LeastNegativeShare = 0.02;

    // Finer curves are not among these: nearly every large table would gain a little from one.
    private static readonly (ColumnUpgrader Offer, string Phrase)[] Upgraders =
    [
        (CycleOffers.Offer, "the hour, weekday or season of"),
        (ValueOffers.OfferSpike, "the commonest value of"),
        (ValueOffers.OfferLevels, "each value of"),
        (WordEncoding.OfferMore, "the words of"),
        (CategoryEncoding.OfferMore, "the rarer categories of"),
    ];

    public static TableOutcome Run(TableOutcome outcome, StepContext context)
    {
        if (context.Reporter is not { } reporter)
        {
            return outcome;
        }

        var hints = reporter.Screening.AutoHints.ToList();
        try
        {
            hints.AddRange(FromResiduals(outcome, context));
        }
        catch (OperationCanceledException) when (context.Deadline.IsDue)
        {
        }

        AutoHint[] distinct = [.. hints.DistinctBy(hint => hint.Position)];
        string uses = TableChecks.Some(Array.ConvertAll(distinct, hint => hint.Phrase), "; ");
        return distinct.Length == 0 ? outcome : outcome.WithWarning(new(
            WarningKind.AutoRecipeAdvised,
            new Wording("Try ").Then(Cure.AutoRecipe).Then($", which can use {uses}."),
            [.. distinct.Select(hint => hint.Position).OfType<int>()]));
    }

    private static List<AutoHint> FromResiduals(TableOutcome outcome, StepContext context)
    {
        context.Deadline.ThrowIfDue();
        var ((rows, design, problem), findings, _) = outcome;
        if (design.Encodings.Length > MostColumns || findings.Best.Models.Length == 0)
        {
            return [];
        }

        int[] sample = RowSample.Of(rows.RowCount, MostRows);
        double[][] scores = Array.ConvertAll(findings.Best.Average(), model => model.Score(problem.Data.X, sample));
        var hints = new List<AutoHint>();
        bool isNeverNegative = !rows.Label.HasClasses && rows.Label.Values.Min() >= 0;
        if (isNeverNegative && scores[0].Count(score => score < 0) >= LeastNegativeShare * sample.Length)
        {
            hints.Add(new("a log link, since this model predicts below 0 where no label is", Position: null));
        }

        double[][] residuals =
            [.. scores.Select((ofScore, k) => ofScore.Select((score, i) => problem.Data.Target[sample[i], k] - score).ToArray())];
        var test = new ScoreTest(rows, sample, residuals);
        var allowed = Recipe.Auto.UpgradersFor(context.Options);
        foreach (var (offer, phrase) in Upgraders.Where(upgrader => allowed.Contains(upgrader.Offer)))
        {
            hints.AddRange(
                from upgrade in Upgrades.Find(design.Encodings, [offer], test, threads: 1, context.Deadline)
                where upgrade.Gain >= LeastGainShare * test.Unexplained
                select AutoHint.Of(phrase, upgrade.Richer.Column.Candidate));
        }

        if (rows.Folds.Relation == RowRelation.InTimeOrder && Explains(row => row))
        {
            hints.Add(new("a trend that goes on in time", Position: null));
        }

        // The plain recipe's percentiles cut off much of a column that mostly has one value.
        hints.AddRange(
            from column in design.Encodings.Select(encoded => encoded.Column).OfType<QuantityColumn>()
            where design.Form != TableForm.AsGiven && column is { MissingCount: 0, HasMajority: true }
            where Explains(row => column.Values.Span[row])
            select AutoHint.Of("the few large values of", column.Candidate));
        return hints;

        bool Explains(Func<int, double> valueOfRow)
        {
            double[] values = Array.ConvertAll(sample, row => valueOfRow(row));
            return residuals.Any(ofScore => Math.Pow(Correlation.Pearson(values, ofScore), 2) >= LeastGainShare);
        }
    }
}

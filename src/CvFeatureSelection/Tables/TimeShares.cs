namespace CvFeatureSelection;

/// <summary>How a table's fit shares its time limit. Each deadline is a share of what is left when it is asked for.</summary>
/// <param name="whole">The fit's deadline.</param>
/// <param name="encodingTime">How long the encoding took. The result takes about as long to describe, so that much is kept back.</param>
/// <param name="options">What else the fit has to do.</param>
internal sealed class TimeShares(Deadline whole, TimeSpan encodingTime, TableOptions options)
{
    /// <summary>The most that the estimate may take while a search is still to come.</summary>
    private const double EstimateShare = 0.75;

    /// <summary>The most that the search may take if one for interactions follows.</summary>
    private const double ShareBeforeInteractions = 0.4;

    // The default check for interactions gets this time, which it seldom needs, but no more than this share.
    private const double CheckSeconds = 2, MostCheckShare = 0.1;

    /// <summary>What is kept back for the effects of single columns, which cost little beside a search.</summary>
    private const double EffectsShare = 0.1;

    /// <summary>What is kept back for the verdicts, and before them for the tests that keep only the confirmed columns.</summary>
    private const double VerdictsShare = 0.15, ConfirmationShare = 0.05;

    /// <summary>What is kept back for the auto recipe's final fit.</summary>
    private const double RefitShare = 0.1;

    public Deadline ForSearch() => BeforeEffects(options switch
    {
        { Interactions: true } => ShareBeforeInteractions,
        { InteractionCheck: true } => 1 - Math.Min(MostCheckShare, CheckSeconds / whole.Remaining.TotalSeconds),
        _ => 1,
    });

    public Deadline ForEstimateBeforeSearch() => BeforeEffects(EstimateShare);

    /// <summary>For all that follows the search but the verdicts.</summary>
    public Deadline ForTheRest() => BeforeVerdicts(share: 1, otherShares: 0);

    public Deadline ForVerdicts() => Share(1, keptBack: encodingTime);

    private Deadline BeforeEffects(double share) => BeforeVerdicts(
        share,
        (options.Search.FeatureEffects ? EffectsShare : 0)
        + (options.ConfirmedOnly ? ConfirmationShare : 0)
        + (options.IsAuto ? RefitShare : 0));

    private Deadline BeforeVerdicts(double share, double otherShares) =>
        Share(share, keptBack: encodingTime + whole.Remaining * (otherShares + (options.WantsVerdicts ? VerdictsShare : 0)));

    private Deadline Share(double share, TimeSpan keptBack)
    {
        if (options.Settings.TimeLimit == TimeSpan.MaxValue)
        {
            return whole;
        }

        var remaining = whole.Remaining;
        var usable = keptBack < remaining / 2 ? remaining - keptBack : remaining / 2;
        return whole.After(usable * share);
    }
}

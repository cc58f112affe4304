namespace CvFeatureSelection;

/// <summary>What a step may use besides its input.</summary>
/// <param name="Options">The caller's options.</param>
/// <param name="Reporter">Whom to tell of progress; null in an outer fold.</param>
/// <param name="Deadline">When to stop. A step then returns what it has, and does not throw.</param>
internal sealed record StepContext(TableOptions Options, TableReporter? Reporter, Deadline Deadline);

/// <summary>States the problem of a shortlist of the columns, or returns null if the table is not wide.</summary>
internal delegate TableProblem? ShortlistStep(TrainingTable rows, ReadColumn[] columns, ColumnEncoder[] encoders, StepContext context);

/// <summary>A step before the search, which may change the problem that it proves.</summary>
internal delegate TableProblem ProblemStep(TableProblem encoded, StepContext context);

/// <summary>A step after the search and the final fit, which may change the model.</summary>
internal delegate TableOutcome ModelStep(TableOutcome outcome, StepContext context);

/// <summary>How a table becomes a model, as data. <see cref="TableProcedure"/> follows it.</summary>
/// <param name="Encoders">Each is offered every column. A column's input is all the blocks that it gets, in this order.</param>
/// <param name="BeforeSearch">The steps between the encoding and the search.</param>
/// <param name="AfterSearch">The steps that follow the final fit.</param>
internal sealed record Recipe(ColumnEncoder[] Encoders, ProblemStep[] BeforeSearch, ModelStep[] AfterSearch)
{
    /// <summary>The default recipe. Its answers are released, so what is new belongs in another.</summary>
    public static Recipe Plain { get; } = new(
        Encoders:
        [
            CategoryEncoding.Offer,
            CurveEncoding.Offer,
            WordEncoding.Offer,
        ],
        BeforeSearch: [RecipeSteps.PriceColumns],
        AfterSearch: [AutoAdvice.Run, RecipeSteps.LookForInteractions]);

    /// <summary>The recipe of <see cref="TableOptions.IsAuto"/>, which may improve from release to release.</summary>
    public static Recipe Auto { get; } = new(
        Encoders:
        [
            CategoryEncoding.Offer,
            CurveEncoding.Offer,
            WordEncoding.Offer,
        ],
        BeforeSearch: [RecipeSteps.TuneForSize, RecipeSteps.PriceColumns],
        AfterSearch: [RefitStep.Run, RecipeSteps.LookForInteractions])
    {
        ForWideTables = RecipeSteps.ShortlistIfWide,
        ScalesBlocks = true,
        Upgraders =
        [
            CategoryEncoding.OfferMore,
            CycleOffers.Offer,
            LimitOffers.Offer,
            ValueOffers.OfferCodes,
            ValueOffers.OfferSpike,
            WordEncoding.OfferMore,
        ],
        BendingUpgraders = [CurveEncoding.OfferFiner, ValueOffers.OfferLevels],
    };

    /// <inheritdoc cref="EncodingDetail.IsScaled"/>
    public bool ScalesBlocks { get; init; }

    /// <summary>Each offers every column richer versions, which are taken if a test finds that they help.</summary>
    public ColumnUpgrader[] Upgraders { get; init; } = [];

    /// <summary>More of those, which a straight model goes without.</summary>
    public ColumnUpgrader[] BendingUpgraders { get; init; } = [];

    /// <summary>What takes the place of the encoding and of <see cref="BeforeSearch"/> on a wide table, if anything.</summary>
    public ShortlistStep? ForWideTables { get; init; }

    public static Recipe For(TableOptions options) => options.IsAuto ? Auto : Plain;

    public ColumnUpgrader[] UpgradersFor(TableOptions options) => options.Straight ? Upgraders : [.. Upgraders, .. BendingUpgraders];
}

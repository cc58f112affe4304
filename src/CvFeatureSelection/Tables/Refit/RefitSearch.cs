using System.Numerics.Tensors;

namespace CvFeatureSelection;

/// <summary>
/// Chooses the final fit of some columns. Each family that suits the label is fitted to them. The best of each link is offered
/// richer encodings, and then pairs. Of all these models, the one of least held-out loss is kept.
/// </summary>
internal sealed class RefitSearch(FitRows rows, ColumnUpgrader[] upgraders, TableOptions options, Deadline deadline)
{
    // Between two pairs a rough model will do, since it only supplies residuals.
    private const int StepsBetweenPairs = 2;

    // In standard errors.
    private const double LeadOfFinestCurves = 0.5;

    // What a fit may add to the columns as they were searched.
    private const int MostAddedFeatures = 600;

    /// <summary>The best model so far, which stands if the deadline falls.</summary>
    public Refitted? Best { get; private set; }

    /// <summary>The families that the options allow, and whose equations are small enough.</summary>
    public static Family[] Families(TrainingTable table, RefitParts parts, TableOptions options) =>
        [.. Family.For(table).Where(family => family.Link == (options.Link ?? family.Link) && Fits(family, parts))];

    /// <summary>The equations of a softmax grow with the classes.</summary>
    public static bool Fits(Family family, RefitParts parts) =>
        family.CoupledCount == 1 || family.CoupledCount * parts.Features().Width <= NewtonFit.MostUnknowns;

    /// <exception cref="OperationCanceledException">The deadline fell.</exception>
    public void Run(RefitParts searched)
    {
        Refitted[] plain = Array.ConvertAll(Families(rows.Table, searched, options), family => Try(family, searched, similar: null));
        foreach (var model in plain.GroupBy(model => model.Fit.Family.Link, (_, rivals) => rivals.MinBy(model => model.Loss)!))
        {
            var additive = upgraders.Length == 0 ? model : Smoothed(Upgraded(model));
            if (options.Pairs != false)
            {
                AddPairs(additive);
            }
        }
    }

    /// <summary>Fits one model, which may become <see cref="Best"/>.</summary>
    public Refitted Try(Family family, RefitParts parts, BlockFit? similar) => Keep(Judge(family, parts, similar));

    private static int Room(BlockFit fit, int searchedWidth) =>
        Math.Min(NewtonFit.MostUnknowns / fit.Family.CoupledCount, searchedWidth + MostAddedFeatures) - fit.Features.Width;

    private Refitted Judge(Family family, RefitParts parts, BlockFit? similar)
    {
        using var newton = new NewtonFit(rows, family, parts.Features(), deadline);
        var fit = newton.Run(similar);
        return new(rows, parts, fit, newton.HeldOutScores(fit.Penalties), deadline);
    }

    private Refitted Keep(Refitted model)
    {
        Best = Best is null || model.Loss < Best.Loss ? model : Best;
        return model;
    }

    /// <summary>Another link leaves other residuals than the search's, and a fit has room for more than a proof has.</summary>
    private Refitted Upgraded(Refitted model)
    {
        var (fit, columns) = (model.Fit, model.Parts.Columns);
        var found = Upgrades.Find(columns, upgraders, fit.Fitted.Test(), rows.Threads, deadline);
        if (Upgrades.Apply(columns, found, Room(fit, fit.Features.Width)) is not { } richer)
        {
            return model;
        }

        var upgraded = Try(fit.Family, model.Parts with { Columns = richer }, fit);
        return upgraded.Loss < model.Loss ? upgraded : model;
    }

    /// <summary>
    /// Many columns may each bend too little for a test. So all curves are tried at their finest at once, which their penalties make
    /// safe, and they stay if the held-out rows gain by more than a hair.
    /// </summary>
    private Refitted Smoothed(Refitted model)
    {
        var (fit, columns) = (model.Fit, model.Parts.Columns);
        var finest =
            from column in columns.Index()
            let richer = CurveEncoding.OfferFiner(column.Item).MaxBy(offer => offer.Width)
            where richer is not null && !options.Straight
            select new Upgrade(column.Index, richer, Gain: 0);
        if (Upgrades.Apply(columns, [.. finest], Room(fit, fit.Features.Width)) is not { } smooth)
        {
            return model;
        }

        var smoothed = Judge(fit.Family, model.Parts with { Columns = smooth }, fit);
        return double.IsFinite(smoothed.Loss) && model.LeadOf(smoothed).Exceeds(LeadOfFinestCurves) ? Keep(smoothed) : model;
    }

    private void AddPairs(Refitted additive)
    {
        var (fit, parts) = (additive.Fit, additive.Parts);
        var search = new PairSearch(MostImportant(additive).Take(PairSearch.MostColumns), rows.Threads, deadline);
        while (search.Next(fit.Fitted, Room(fit, additive.Fit.Features.Width)) is { } pair)
        {
            parts = parts with { Pairs = [.. parts.Pairs, pair] };
            using var newton = new NewtonFit(rows, fit.Family, parts.Features(), deadline);
            fit = newton.Run(fit, StepsBetweenPairs);
        }

        if (parts != additive.Parts)
        {
            Try(fit.Family, parts, fit);
        }
    }

    /// <summary>A model's columns, by the mean square of their effects on a sample of the rows.</summary>
    private IEnumerable<EncodedColumn> MostImportant(Refitted model)
    {
        const int MostRows = 1000;
        int[] sample = FeatureColumn.Gather<int>(rows.Rows, RowSample.Of(rows.Rows.Length, MostRows));
        var features = model.Fit.Features;
        using var arena = new Arena();
        var matrix = arena.Matrix<double>(sample.Length, features.Width);
        features.Write(sample, matrix);
        double Importance(EncodedColumn column)
        {
            int first = features.Ranges[Array.IndexOf(features.Blocks, column.Blocks[0])].Start.Value;
            double Effect(double[] ofScore, int i) =>
                TensorPrimitives.Dot<double>((matrix.Row(i) + first).First(column.Width), ofScore.AsSpan(first, column.Width));
            return model.Fit.Coefficients.Sum(ofScore => Enumerable.Range(0, sample.Length).Sum(i => Math.Pow(Effect(ofScore, i), 2)));
        }

        return [.. model.Parts.Columns.OrderByDescending(Importance)];
    }
}

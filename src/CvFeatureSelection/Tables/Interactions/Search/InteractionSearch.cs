namespace CvFeatureSelection;

/// <summary>A model whose Gaussian term surely helps.</summary>
/// <param name="Pruned">The model, with as few joint columns as will do.</param>
/// <param name="Proposed">The shape that it was pruned from.</param>
internal sealed record SureKernel(Trial Pruned, KernelShape Proposed);

/// <summary>
/// The search for a Gaussian term that surely helps an additive model. A scan proposes sets of columns, and the best of them
/// must win clearly before it is pruned, since pruning would find a lucky subset in any noise. What remains must keep that
/// lead within the caller's limits, and must beat finer curves of the same columns: otherwise they do not matter together.
/// </summary>
internal sealed class InteractionSearch
{
    /// <summary>The most columns of a Gaussian term. Among more, distances tell little.</summary>
    private const int MostJoint = 64;

    // A lead is sure if it is so many of its standard errors.
    private const double SureLead = 2;

    // Before pruning, a set needs this share of the least gain that counts.
    private const double ShareBeforePruning = 0.5;

    // Dropping additive columns may give up this share of the gain, and no more than one standard error.
    private const double ShareForFewerColumns = 0.25;

    private const int FinalLandmarks = 500, MostMappedPairs = 4;

    private static readonly double[] Widths = [0.25, 1, 4];

    // How many of the scan's columns are tried together.
    private static readonly int[] LeadingCounts = [2, 4, 8, 24];

    private readonly SearchEffort effort;
    private readonly TrialFitter fitter;
    private readonly int[] selected;
    private readonly BinnedColumn[] scanned;
    private readonly InteractionScan scan;

    /// <param name="rows">The sample.</param>
    /// <param name="selected">The additive model's columns.</param>
    /// <param name="scanned">The columns that the term may read.</param>
    /// <param name="effort">What may be spent.</param>
    /// <param name="deadline">When to give up, by an <see cref="OperationCanceledException"/>.</param>
    /// <param name="onFit">Called after each fit, on any thread.</param>
    public InteractionSearch(FoldedRows rows, int[] selected, int[] scanned, SearchEffort effort, Deadline deadline, Action? onFit)
    {
        this.effort = effort;
        this.selected = selected;
        this.scanned = Array.ConvertAll(scanned, j => BinnedColumn.Of(j, rows.Encoded.Design.Encodings[j].Column, rows.Scored));
        fitter = new(rows, effort.Landmarks, deadline, onFit);
        Additive = fitter.Fit(KernelShape.AdditiveOnly(selected)).HeldOut;
        Residuals = new(rows, Additive);
        scan = new(Residuals, fitter.Threads, deadline);
    }

    /// <summary>The additive model on the same rows and folds.</summary>
    public HeldOutFit Additive { get; }

    public ScanResiduals Residuals { get; }

    /// <summary>The model with a Gaussian term, or null if none surely helps.</summary>
    public SureKernel? Run()
    {
        var shapes =
            from joint in Proposals()
            from width in Widths
            select new KernelShape(selected, joint, width, KernelShape.AllPenalties);
        var best = fitter.Best([.. shapes]);
        if (!SurelyHelps(best, ShareBeforePruning * effort.LeastGain))
        {
            return null;
        }

        var pruning = new Pruning(fitter, effort.PruningWork);
        if (pruning.MeetLimits(pruning.PruneJoint(best)) is not { } allowed)
        {
            return null;
        }

        var tuned = Pruning.TuneWidth(allowed, fitter.Fit);
        if (!SurelyHelps(tuned, effort.LeastGain) || tuned.HeldOut.Score() < Additive.Score() + effort.LeastScoreGain)
        {
            return null;
        }

        var leadOverCurves = tuned.HeldOut.LeadOver(fitter.FinerCurves(tuned.Shape).HeldOut);
        bool areTogether = leadOverCurves.Exceeds(effort.LeadOverCurves)
            && leadOverCurves.Mean >= ShareBeforePruning * effort.LeastGain * Additive.TrivialLoss();
        return areTogether ? new(tuned, best.Shape) : null;
    }

    /// <summary>
    /// The model to keep: without the additive columns that add little, with more landmarks, and fitted to all rows. If time runs
    /// out in that last step, it is the model of the sample. Null if round-off leaves it without a solution.
    /// </summary>
    public Trial? Finish(SureKernel found)
    {
        var pruning = new Pruning(fitter, effort.PruningWork);
        var lean = pruning.PruneAdditive(found.Pruned, smaller => CostsLittle(found.Pruned, smaller));
        var shape = Restore(lean, found.Proposed).Shape;
        double[][] centres = fitter.Centres(shape, FinalLandmarks);
        Trial SolveSample(KernelShape one) => fitter.Solve(one, fitter.Rows, centres);
        var ofSample = Solved(Pruning.TuneWidth(SolveSample(shape), SolveSample));
        var encoded = fitter.Rows.Encoded;
        if (ofSample is null || fitter.Rows.Rows.Length == encoded.Rows.RowCount)
        {
            return ofSample;
        }

        try
        {
            var all = new FoldedRows(encoded, mostRows: int.MaxValue);
            var allPenalties = ofSample.Shape with { Penalties = [.. ofSample.Shape.Penalties.Union(KernelShape.AllPenalties)] };
            return all.Scored.Length < fitter.Rows.Scored.Length ? ofSample : Solved(fitter.Solve(allPenalties, all, centres)) ?? ofSample;
        }
        catch (OperationCanceledException) when (fitter.Deadline.IsDue)
        {
            return ofSample;
        }
    }

    /// <summary>The strongest pairs among a term's columns.</summary>
    public PairTable[] PairsOf(KernelShape shape) =>
        [.. scan.Pairs(Array.FindAll(scanned, column => shape.Joint.Contains(column.Input))).Take(MostMappedPairs)];

    /// <summary>The trial if it has a model. Its calibration is fitted here, within the deadline.</summary>
    private static Trial? Solved(Trial trial) =>
        trial.Fit.Solution is not null && double.IsFinite(trial.Fit.SquaredError + trial.HeldOut.Loss) ? trial : null;

    /// <summary>The sets of columns to try, the smallest first.</summary>
    private IEnumerable<int[]> Proposals()
    {
        int[] ofPairs = [.. scan.Pairs(scanned).SelectMany(pair => new[] { pair.First.Input, pair.Second.Input }).Distinct()];
        int[] ofTriple = scan.Triples(scanned).FirstOrDefault() ?? [];
        int[] ofScan = [.. ofTriple.Union(ofPairs).Take(LeadingCounts[^1])];
        int[] all = Array.ConvertAll(scanned, column => column.Input);
        int[][] sets =
        [
            .. LeadingCounts.Select(count => ofPairs.Take(count).ToArray()),
            ofTriple,
            ofScan,
            [.. selected.Take(MostJoint)],
            [.. ofScan.Union(selected).Take(MostJoint)],
            all.Length <= MostJoint ? all : [],
        ];
        var distinct = sets.Select(set => set.Intersect(all).Order().ToArray()).DistinctBy(set => string.Join(',', set));
        return distinct.Where(set => set.Length >= Pruning.LeastJoint).OrderBy(set => set.Length).DefaultIfEmpty(all[..Pruning.LeastJoint]);
    }

    private bool SurelyHelps(Trial trial, double leastGain)
    {
        var lead = trial.HeldOut.LeadOver(Additive);
        return double.IsFinite(trial.Fit.SquaredError) && lead.Exceeds(SureLead) && lead.Mean >= leastGain * Additive.TrivialLoss();
    }

    /// <summary>
    /// Pruning also follows the noise of the folds, and saves nothing by a column that the model still reads. So such columns
    /// return to the Gaussian term, unless the model is better without them by a standard error.
    /// </summary>
    private Trial Restore(Trial lean, KernelShape proposed)
    {
        int[] joint = [.. proposed.Joint.Intersect(lean.Shape.Columns)];
        if (joint.Length == lean.Shape.Joint.Length)
        {
            return lean;
        }

        var restored = Pruning.TuneWidth(fitter.Fit(proposed with { Additive = lean.Shape.Additive, Joint = joint }), fitter.Fit);
        return lean.HeldOut.LeadOver(restored.HeldOut).Exceeds(1) || !SurelyHelps(restored, effort.LeastGain) ? lean : restored;
    }

    private bool CostsLittle(Trial larger, Trial smaller)
    {
        var cost = larger.HeldOut.LeadOver(smaller.HeldOut);
        double gain = Additive.Loss - larger.HeldOut.Loss;
        return cost.Mean <= Math.Min(cost.StandardError, ShareForFewerColumns * gain) && SurelyHelps(smaller, effort.LeastGain);
    }
}

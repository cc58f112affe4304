namespace CvFeatureSelection;

/// <summary>Finds a <see cref="SelectionSensitivity"/>. It runs after the fit, so it cannot change the selection or its proof.</summary>
internal sealed class SensitivityAnalysis
{
    private const int AlternativeCount = 8;
    private const int MostStandIns = 3;
    private const double LeastRegained = 0.25;

    // A few sizes above the selected one show that the curve has levelled off.
    private const int ExtraSizes = 2;

    private readonly TableProblem encoded;
    private readonly Input[] kept;
    private readonly SubsetEvaluation selection;
    private readonly bool isSelectionProven;
    private readonly double emptyLoss;

    /// <param name="encoded">The problem that the fit searched.</param>
    /// <param name="columns">The selected columns, the most important first.</param>
    /// <param name="isProven">Whether they are proven best.</param>
    /// <param name="deadline">When to give up, by an <see cref="OperationCanceledException"/>.</param>
    public SensitivityAnalysis(TableProblem encoded, IEnumerable<string> columns, bool isProven, Deadline deadline)
    {
        this.encoded = encoded;
        kept = [.. columns.SelectMany(name => encoded.Design.Inputs.Where(input => input.Name == name))];
        selection = encoded.Problem.Evaluate(Input.SubsetOf(kept), deadline);
        isSelectionProven = isProven;
        emptyLoss = LossOf([], deadline);
    }

    /// <summary>The selection's criterion in this problem.</summary>
    public double Objective => selection.Objective;

    private double Gain => emptyLoss - selection.Loss;

    /// <summary>Null if the selection has no gain. Local search comes first for all sets, and proofs get the time that it leaves.</summary>
    public SelectionSensitivity? Run(Deadline deadline)
    {
        if (selection.IsInDoubt || !(Gain > 0))
        {
            return null;
        }

        var problem = encoded.Problem;
        var upToFewMore = problem.Constraints with { Max = Math.Min(problem.Constraints.Max, selection.Size + ExtraSizes) };
        using var sizes = Plan(problem with { Constraints = upToFewMore }, new() { BestOfEachSize = true }, deadline);
        using var rivals = Plan(problem, new() { Alternatives = AlternativeCount }, deadline);

        var dropped = DropEach(deadline.Share(3));

        // A walk through the sizes that is stopped must start again, so it gets its time in one piece.
        sizes.SearchSizesLocally(deadline);
        rivals.AdvanceBriefly(work: 0, deadline);
        sizes.Advance(deadline.Share(2));
        rivals.Advance(deadline);
        return new(selection.StandardError(problem.Folds.PerRepeat) / Gain)
        {
            DroppedColumns = dropped.ToReadOnly(),
            Sizes = sizes.Conclude(deadline).Sizes.Select(Describe).ToReadOnly(),
            Alternatives = rivals.Conclude(deadline).Alternatives.Select(Describe).ToReadOnly(),
        };
    }

    private SearchPlan Plan(Problem problem, CvOptions options, Deadline deadline)
    {
        var plan = (encoded with { Problem = problem }).PlanSearch(options, deadline);
        plan.StartFrom(selection);
        return plan;
    }

    private List<DroppedColumn> DropEach(Deadline deadline)
    {
        var dropped = new List<DroppedColumn>();
        Input[] others = [.. encoded.Design.Inputs.Except(kept)];
        try
        {
            // What a column would add beside all the selected ones is its own, and no replacement for any of them.
            double[] ownGains = Array.ConvertAll(others, other => Math.Max(0, selection.Loss - LossOf([.. kept, other], deadline)));
            foreach (var input in kept)
            {
                Input[] rest = [.. kept.Except([input])];
                double restLoss = LossOf(rest, deadline);
                double lost = restLoss - selection.Loss;
                StandIn Try(Input other, int k) => new(other.Name, (restLoss - LossOf([.. rest, other], deadline) - ownGains[k]) / lost);

                var standIns = lost > 0 ? others.Select(Try).Where(standIn => standIn.Regained >= LeastRegained) : [];
                dropped.Add(new(input.Name, lost / Gain, standIns.OrderByDescending(standIn => standIn.Regained).Take(MostStandIns)));
            }
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            // The most important columns came first.
        }

        return dropped;
    }

    private double LossOf(Input[] inputs, Deadline deadline)
    {
        deadline.ThrowIfDue();
        var evaluation = encoded.Problem.Evaluate(Input.SubsetOf(inputs), deadline);
        return evaluation.IsInDoubt ? double.NaN : evaluation.Loss;
    }

    private ColumnSetGain Describe(RankedSubset ranked)
    {
        int[] subset = ranked.Evaluation.Subset;
        bool isProven = ranked.Status == SelectionStatus.Optimal || (isSelectionProven && subset.SequenceEqual(selection.Subset));
        double gainKept = (emptyLoss - ranked.Evaluation.Loss) / Gain;
        return new(encoded.Design.NamesOf(subset), gainKept, isProven && encoded.HasAllColumns);
    }
}

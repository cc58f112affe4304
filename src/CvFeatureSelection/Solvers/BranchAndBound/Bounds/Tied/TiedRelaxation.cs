using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// Bounds the criterion from below over every completion of a node, with the folds tied together.
/// <para>
/// Each <see cref="TiedPart"/> has weights w and residuals g = A·w − c. All parts share one subset, so in a completion an
/// open block has w = 0 in every part, or g = 0 in every part. Hence w_k·g_l = 0 for any two of its variables, of whichever
/// parts. Adding such products, with multipliers Λ, changes no completion's loss. Minimised over all w, the sum is the lower
/// bound e − qᵀH⁻¹q, provided that H is positive definite. Only the products within a part and between a part and its hub get
/// multipliers, so H is factorised one <see cref="Front"/> at a time, and the cost is linear in the number of folds.
/// </para>
/// </summary>
internal sealed class TiedRelaxation
{
    // The first multipliers of a product w_j·g_j, for each unit of share: beside pooled weights, beside the indicator, and its own.
    private const double FirstBesidePooled = 1, FirstBesideIndicator = 0.2, FirstOfIndicator = 0.5;

    // The strongest coupling of a lane with the pooled weights to start from, and the weakest that is worth a try.
    private const double FirstCoupling = 0.9, LeastCoupling = 0.5;

    // A step must deliver this share of what the slope promises. A cautious one goes at most this share of the way to singular.
    private const double SufficientGain = 0.3, ShareOfWay = 0.7, ShortestStep = 0.01;

    private readonly TiedModel model;
    private readonly Arena arena;
    private readonly Func<long, bool> report;
    private readonly NodeReducer reducer;
    private readonly TiedEstimator estimator;
    private readonly ChildProver prover;
    private readonly Front[] fronts;
    private readonly List<(FrontShape Shape, PartKind Own, PartKind Hub)> shapes = [];
    private readonly List<TiedWorker> workers = [];

    // The fronts of each kind, from the lanes up. Those of one level are independent.
    private readonly Front[][] levels;
    private readonly Block<double> direction;
    private Block<double> multipliers, trial;
    private int count;
    private double logDeterminant;
    private bool isFactorCurrent;
    private TiedRoundOff? roundOff;

    /// <param name="model">The model.</param>
    /// <param name="arena">The memory.</param>
    /// <param name="report">As for <see cref="TiedWork"/>.</param>
    public TiedRelaxation(TiedModel model, Arena arena, Func<long, bool> report)
    {
        this.model = model;
        this.arena = arena;
        this.report = report;
        estimator = TiedEstimator.For(model, arena);
        AddWorker();
        reducer = new(model, arena, workers[0].Work);
        fronts = new Front[model.Parts.Length];
        for (int p = fronts.Length - 1; p >= 0; p--)
        {
            var part = model.Parts[p];
            workers[0].Work.Spend(0, (long)model.FrontSize(part) * model.FrontSize(part));
            fronts[p] = part.IsTop ? new(model, p, null, null, arena) : new(model, p, fronts[part.Hub], ShapeOf(part), arena);
        }

        levels = [.. fronts.GroupBy(front => front.Part.Kind).Select(level => level.ToArray())];
        prover = new(model, fronts, arena);
        Arrange(model.Equations);
        multipliers = arena.Vector<double>(count);
        trial = arena.Vector<double>(count);
        direction = arena.Vector<double>(count);
    }

    /// <summary>Threads to share the fronts among, or null for the calling thread alone.</summary>
    public ThreadTeam? Team { get; set; }

    /// <summary>The bound at the current multipliers, before any margin for round-off.</summary>
    public double Value { get; private set; }

    /// <summary>The node's open blocks.</summary>
    public int[] Blocks { get; private set; } = [];

    /// <summary>The findings of the last <see cref="Estimate"/>.</summary>
    public TiedEstimates Estimates => workers[0].Estimates;

    /// <summary>The number of variables, each counted with the weight of its log-determinant.</summary>
    public double BarrierSize { get; private set; }

    public long Work => workers.Sum(worker => worker.Work.Total);

    /// <summary>Moves to a node with at least one open input. Returns whether it has a bound.</summary>
    /// <param name="decisions">The node.</param>
    /// <param name="start">Multipliers from above it, if any. It is set to null if round-off has made them useless.</param>
    public bool Load(Decision[] decisions, ref TiedStart? start)
    {
        if (reducer.Reduce(decisions) is not { } node)
        {
            return false;
        }

        Arrange(node);
        if (start is not null)
        {
            start.Restrict(model, fronts, Blocks, multipliers);
            if (Factor(multipliers))
            {
                return true;
            }

            start = null;
        }

        for (double coupling = FirstCoupling; coupling > LeastCoupling; coupling = 1 - 2 * (1 - coupling))
        {
            WriteFirstMultipliers(coupling);
            if (Factor(multipliers))
            {
                return true;
            }
        }

        WriteFirstMultipliers(0);
        return Factor(multipliers);
    }

    public TiedStart Save() => new(Blocks, multipliers.First(count).ToArray());

    /// <summary>
    /// Estimates the children's bounds, and improves α. With a goal, it also finds a direction for <see cref="Step"/>.
    /// </summary>
    public void Estimate(StepGoal? goal)
    {
        workers.ForEach(worker => worker.Estimates.Clear());
        for (int level = levels.Length - 1; level >= 0; level--)
        {
            ForEach(levels[level], (front, worker) => estimator.Visit(front, multipliers, goal, direction, worker));
        }

        for (int i = 1; i < workers.Count; i++)
        {
            Estimates.Add(workers[i].Estimates);
        }

        Value += Estimates.RowGain;
        isFactorCurrent &= Estimates.RowGain == 0;
    }

    /// <summary>Goes as far along the estimated direction as raises bound + μ·log det H enough. Returns whether it moved.</summary>
    /// <param name="barrier">μ.</param>
    /// <param name="isCautious">
    /// Whether to check that a longer step would keep H positive definite too. A long run of steps needs that: the gain in all
    /// other directions can hide that one eigenvalue is collapsing, and Newton's method then crawls along the boundary.
    /// </param>
    public bool Step(double barrier, bool isCautious)
    {
        double valueBefore = Value, logDeterminantBefore = logDeterminant, length = 1;
        while (isCautious && length >= ShortestStep && !FactorTrial(length / ShareOfWay))
        {
            length *= ShareOfWay;
        }

        for (; length >= ShortestStep && Estimates.Slope > 0; length /= 2)
        {
            if (FactorTrial(length)
                && Value - valueBefore + barrier * (logDeterminant - logDeterminantBefore) > SufficientGain * length * Estimates.Slope)
            {
                var previous = multipliers;
                multipliers = trial;
                trial = previous;
                return true;
            }
        }

        Factor(multipliers);
        return false;
    }

    /// <summary>A bound on every completion of the node's equations, with round-off allowed for; or −∞.</summary>
    public double Prove()
    {
        if (!isFactorCurrent && !Factor(multipliers))
        {
            return double.NegativeInfinity;
        }

        if (roundOff is null)
        {
            roundOff = TiedRoundOff.Of(model, fronts, multipliers);
            TiedInvariants.AssertFactorGivesLoss(model, fronts, Blocks, multipliers, Value, roundOff.Value);
        }

        double bound = Value - roundOff.Value.Margin - model.IndicatorMargin;
        return double.IsFinite(bound) ? bound : double.NegativeInfinity;
    }

    /// <summary>The same for some children. It follows the estimates for this node.</summary>
    public void Prove(ReadOnlySpan<Child> children, Span<double> bounds)
    {
        double bound = Prove();
        bounds = bounds[..children.Length];
        bounds.Clear();
        if (double.IsFinite(bound))
        {
            prover.Prove(children, Blocks, roundOff!.Value, bounds, workers[0].Work);
        }

        foreach (ref double childBound in bounds)
        {
            childBound += bound;
        }

        if (double.IsFinite(bound))
        {
            TiedInvariants.AssertChildrenBoundLoss(model, fronts, Blocks, multipliers, children, bounds);
        }
    }

    /// <summary>Reports the work that is still unreported.</summary>
    public void Flush() => workers.ForEach(worker => worker.Work.Flush());

    private FrontShape ShapeOf(TiedPart part)
    {
        if (shapes.Find(known => known.Own == part.Kind).Shape is not { } shape)
        {
            shape = estimator.NewShape(model.FrontSize(part));
            shapes.Add((shape, part.Kind, model.Parts[part.Hub].Kind));
        }

        return shape;
    }

    private void AddWorker()
    {
        int most = model.Variables(PartKind.Lane) + 1;
        workers.Add(new(workers.Count, new(report), new(model.Blocks.Length), new(arena, most, most)));
        estimator.AddWorker();
    }

    private void Arrange(NodeEquations node)
    {
        Debug.Assert(node.Blocks.Length > 0, "A node that is bounded has an open input.");
        Blocks = node.Blocks;
        foreach (var (shape, own, hub) in shapes)
        {
            shape.Arrange(node.Strips(own), node.Strips(hub), Blocks.Length);
        }

        count = 0;
        BarrierSize = 0;
        foreach (var front in fronts)
        {
            front.Arrange(node, count);
            count += front.Multipliers;
            BarrierSize += front.Part.Weight * front.OwnSize;
        }
    }

    /// <summary>
    /// Without coupling these are each part's ball, for which H is always positive definite. The coupling tells a fold that its
    /// weights are near the pooled ones, which saves the first several steps.
    /// </summary>
    private void WriteFirstMultipliers(double coupling)
    {
        multipliers.First(count).Clear();
        foreach (var front in fronts.Where(front => front.Hub is not null))
        {
            var shape = front.Shape!;
            var own = multipliers + front.FirstMultiplier;
            bool isPooled = front.Hub!.Part.Kind == PartKind.Pooled;
            double first = front.Part.Share * (isPooled ? FirstBesidePooled : FirstBesideIndicator);
            for (int j = 0; j < shape.Blocks; j++)
            {
                int size = shape.Size(j), ownSize = front.Strips.Size(j);
                var lambda = own + shape.FirstProduct(j);
                for (int k = 0; k < size; k++)
                {
                    lambda[k * size + k] = k < ownSize || isPooled ? first : front.Part.Share * FirstOfIndicator * model.RowLoss;
                    if (k < ownSize && isPooled)
                    {
                        lambda[k * size + ownSize + k] = lambda[(ownSize + k) * size + k] = -coupling * first;
                    }
                }
            }

            (own + front.Products).First(front.OwnRows).Fill(0.5 * (front.Part.LeastSlope + front.Part.GreatestSlope));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool FactorTrial(double length)
    {
        DenseRows<double>.Copy(trial, multipliers, count);
        DenseRows<double>.AddScaled(trial, length, direction, count);
        foreach (var front in fronts)
        {
            var alpha = trial + (front.FirstMultiplier + front.Products);
            for (int i = 0; i < front.OwnRows + front.HubRows; i++)
            {
                var part = i < front.OwnRows ? front.Part : front.Hub!.Part;
                alpha[i] = Math.Clamp(alpha[i], part.LeastSlope, part.GreatestSlope);
            }
        }

        return Factor(trial);
    }

    /// <summary>Returns whether H is positive definite. If not, the value is −∞.</summary>
    private bool Factor(Block<double> values)
    {
        roundOff = null;
        isFactorCurrent = false;
        Value = double.NegativeInfinity;
        foreach (var front in fronts.AsSpan(levels[0].Length))
        {
            front.ClearUpdate();
        }

        bool isDefinite = true;
        foreach (var level in levels)
        {
            ForEach(level, (front, worker) =>
            {
                if (Volatile.Read(ref isDefinite) && !front.Eliminate(values, Blocks.Length, worker.Scratch, worker.Work))
                {
                    Volatile.Write(ref isDefinite, false);
                }
            });
        }

        if (!isDefinite)
        {
            return false;
        }

        Value = 0;
        logDeterminant = 0;
        foreach (var front in fronts)
        {
            Value += front.Value;
            logDeterminant += front.Part.Weight * front.LogDeterminant;
        }

        isFactorCurrent = true;
        return true;
    }

    private void ForEach(Front[] level, Action<Front, TiedWorker> visit)
    {
        if (Team is null || level.Length == 1)
        {
            foreach (var front in level)
            {
                visit(front, workers[0]);
            }

            return;
        }

        while (workers.Count < Team.Threads)
        {
            AddWorker();
        }

        Team.For(level.Length, (i, thread) => visit(level[i], workers[thread]));
    }
}

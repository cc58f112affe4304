using System.Numerics;

namespace CvFeatureSelection;

/// <summary>What a pass over the fronts finds, summed over those that one thread has seen.</summary>
internal sealed class TiedEstimates(int mostBlocks)
{
    /// <summary>For each open block, an estimate of how much the bound rises if it is left out.</summary>
    public double[] OutGains { get; } = new double[mostBlocks];

    /// <summary>The same if it is taken.</summary>
    public double[] InGains { get; } = new double[mostBlocks];

    /// <summary>For each open block, Σ |ŵ·c| over the lanes: its part in the training fit of the relaxation's minimiser.</summary>
    public double[] Fits { get; } = new double[mostBlocks];

    /// <summary>How much the pass has raised the bound by improving α, at least.</summary>
    public double RowGain { get; set; }

    /// <summary>The derivative of bound + μ·log det H along the direction.</summary>
    public double Slope { get; set; }

    public void Clear()
    {
        Array.Clear(OutGains);
        Array.Clear(InGains);
        Array.Clear(Fits);
        RowGain = 0;
        Slope = 0;
    }

    public void Add(TiedEstimates other)
    {
        RowGain += other.RowGain;
        Slope += other.Slope;
        for (int j = 0; j < mostBlocks; j++)
        {
            OutGains[j] += other.OutGains[j];
            InGains[j] += other.InGains[j];
            Fits[j] += other.Fits[j];
        }
    }
}

/// <summary>The inexact half of the tied bound, which inverts the fronts to guide the search. It hides the type of its numbers.</summary>
internal abstract class TiedEstimator
{
    private const double WorstConditionForFloats = 1e5;

    public static TiedEstimator For(TiedModel model, Arena arena) =>
        model.Condition <= WorstConditionForFloats ? new TiedEstimator<float>(model, arena) : new TiedEstimator<double>(model, arena);

    /// <summary>A front's layout, with tiles for this type of number.</summary>
    public abstract FrontShape NewShape(int mostVariables);

    /// <summary>Makes room for one more thread.</summary>
    public abstract void AddWorker();

    /// <summary>Makes the estimates for a front, after its hub. With a goal, it also writes the front's part of the direction.</summary>
    public abstract void Visit(Front front, Block<double> multipliers, StepGoal? goal, Block<double> direction, TiedWorker worker);
}

/// <summary>One thread's share of a <see cref="TiedRelaxation"/>.</summary>
internal sealed record TiedWorker(int Index, TiedWork Work, TiedEstimates Estimates, MatrixBuffer<double> Scratch);

internal sealed class TiedEstimator<T>(TiedModel model, Arena arena) : TiedEstimator
    where T : unmanaged, IFloatingPointIeee754<T>
{
    // A hub's covariance must last while the parts below it are visited. A lane's need not, so each thread has one for all.
    private readonly Covariance<T>?[] hubs = Array.ConvertAll(model.Parts, part =>
        part.Kind == PartKind.Lane ? null : new Covariance<T>(arena, model.Variables(part.Kind), model.FrontSize(part)));

    private readonly List<(Covariance<T> Lane, NewtonStep<T> Newton)> workers = [];

    public override FrontShape NewShape(int mostVariables) => new(arena, mostVariables, Vector<T>.Count, Simd<T>.WidestCount);

    public override void AddWorker() =>
        workers.Add((new(arena, model.Variables(PartKind.Lane), model.FrontSize(model.Parts[0])), new(model, arena)));

    public override void Visit(Front front, Block<double> multipliers, StepGoal? goal, Block<double> direction, TiedWorker worker)
    {
        var (lane, newton) = workers[worker.Index];
        var (_, work, estimates, _) = worker;
        var covariance = hubs[front.Index] ?? lane;
        front.Solve();
        covariance.Compute(front, front.Hub is null ? null : hubs[front.Hub.Index], work);
        if (goal is not null)
        {
            covariance.Complete(work);
        }

        if (front.Hub is null)
        {
            return;
        }

        if (!front.IsHub)
        {
            front.AddFits(estimates.Fits);
        }

        estimates.RowGain += newton.Estimate(front, covariance, multipliers, estimates.OutGains, estimates.InGains, work);
        if (goal is { } wanted)
        {
            estimates.Slope += newton.FindDirection(multipliers, wanted, direction, work);
        }
    }
}

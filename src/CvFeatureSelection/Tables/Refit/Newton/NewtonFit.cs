namespace CvFeatureSelection;

/// <summary>A family's model of some blocks.</summary>
/// <param name="Family">The loss and its link.</param>
/// <param name="Features">The constant and the blocks.</param>
/// <param name="Coefficients">For each score, one for each feature.</param>
/// <param name="Penalties">One for each block.</param>
/// <param name="Fitted">The scores of the rows that it was fitted to.</param>
internal sealed record BlockFit(Family Family, BlockRow Features, double[][] Coefficients, double[] Penalties, RowScores Fitted);

/// <summary>
/// The one solver of the final fit. For any <see cref="Family"/> it minimises
/// <code>
///     Σ weight·loss(θᵀx)  +  ½ Σ λ_block·‖θ_block‖²
/// </code>
/// by damped Newton steps, and after each step moves the λ towards their <see cref="BlockPenalties"/>.
/// </summary>
internal sealed class NewtonFit : IDisposable
{
    /// <summary>The most unknowns of one system, which each step factorises.</summary>
    public const int MostUnknowns = 1500;

    private const int MostSteps = 25, MostHalvings = 12;

    // The fit has settled when a step gains less than this, in errors of one row.
    private const double LeastGain = 0.05;

    private readonly Arena arena = new();
    private readonly Family family;
    private readonly BlockRow features;
    private readonly RowMatrix matrix;
    private readonly NormalEquations[] parts;
    private readonly NormalEquations total;
    private readonly int[] signs;
    private readonly Deadline deadline;

    /// <param name="rows">The rows.</param>
    /// <param name="family">The loss.</param>
    /// <param name="features">What to fit.</param>
    /// <param name="deadline">When to give up, by an <see cref="OperationCanceledException"/>.</param>
    public NewtonFit(FitRows rows, Family family, BlockRow features, Deadline deadline)
    {
        this.family = family;
        this.features = features;
        this.deadline = deadline;
        signs = features.Signs();
        matrix = new(rows, features, arena);
        total = new(family, features.Width, arena);
        parts = [.. Enumerable.Range(0, rows.PartCount).Select(_ => new NormalEquations(family, features.Width, arena))];
    }

    private FitRows Rows => matrix.Rows;

    /// <summary>The coefficients of a sample's model after two more steps on all rows, which are written out a batch at a time.</summary>
    public static double[][] Extend(BlockFit ofSample, TableProblem encoded, int rowsAtATime, Deadline deadline)
    {
        var (family, features, coefficients, penalties, _) = ofSample;
        const int PartsAtATime = 4, Steps = 2;
        using var arena = new Arena();
        var all = new NormalEquations(family, features.Width, arena);
        var parts = Enumerable.Range(0, encoded.Rows.RowCount).Chunk(rowsAtATime / PartsAtATime + 1);
        FitRows[] batches = [.. parts.Chunk(PartsAtATime).Select(batch => new FitRows(encoded, batch))];
        for (int step = 0; step < (family.IsQuadratic ? 1 : Steps); step++)
        {
            all.Clear();
            foreach (var batch in batches)
            {
                using var fit = new NewtonFit(batch, family, features, deadline);
                fit.Sum(fit.Score(coefficients));
                all.Add(fit.total);
            }

            double[] ofFeatures = BlockPenalties.OfFeatures(features, penalties, encoded.Rows.RowCount);
            coefficients = all.Solve(ofFeatures, features.Signs()) ?? coefficients;
        }

        return coefficients;
    }

    public void Dispose() => arena.Dispose();

    /// <summary>The model. If round-off stops a step, it is the one before.</summary>
    /// <param name="similar">A model of the same family and of mostly the same blocks, to start from.</param>
    /// <param name="mostSteps">Fewer than the default give a rough model.</param>
    public BlockFit Run(BlockFit? similar, int mostSteps = MostSteps)
    {
        var fit = Start(similar);
        double[] freedoms = new double[features.Width], penalties = fit.Penalties;
        for (int step = 0; step < mostSteps; step++)
        {
            deadline.ThrowIfDue();
            if (step == 0 || !family.IsQuadratic)
            {
                Sum(fit.Fitted);
            }

            var present = fit with { Penalties = penalties };
            if (total.Solve(OfFeatures(penalties), signs, freedoms) is not { } target || Descend(present, target) is not { } next)
            {
                break;
            }

            fit = next;
            penalties = BlockPenalties.Update(fit, freedoms, Rows.Rows.Length);
            if (step > 0 && Objective(present) - Objective(fit) < LeastGain * fit.Fitted.Dispersion)
            {
                break;
            }
        }

        return fit;
    }

    /// <summary>
    /// The scores of the held-out rows, each by the model without its part: one Newton step from the model of all rows, which for least
    /// squares is exact. Rows that are never held out have 0. Null if some fold has no solution.
    /// </summary>
    /// <param name="penalties">Each block's. The sums are those of the latest <see cref="Run"/>.</param>
    public double[]? HeldOutScores(double[] penalties)
    {
        double[] scores = new double[Rows.Rows.Length * family.ScoreCount];
        bool isSolved = true;
        Workers.For(parts.Length - Rows.FirstHeldOut, matrix.Threads, fold =>
        {
            deadline.ThrowIfDue();
            int heldOut = Rows.FirstHeldOut + fold;
            using var memory = new Arena();
            var training = new NormalEquations(family, features.Width, memory);
            foreach (var part in parts.Where((_, index) => Rows.Trains(heldOut, index)))
            {
                training.Add(part);
            }

            if (training.Solve(OfFeatures(penalties), signs) is { } coefficients)
            {
                matrix.WriteScores(coefficients, Rows.Starts[heldOut], Rows.Starts[heldOut + 1], scores);
            }
            else
            {
                isSolved = false;
            }
        });
        return isSolved ? scores : null;
    }

    private double[] OfFeatures(double[] penalties) => BlockPenalties.OfFeatures(features, penalties, Rows.Rows.Length);

    private RowScores Score(double[][] coefficients) => new(Rows, family, matrix.Scores(coefficients));

    /// <summary>The blocks that a similar model has keep their coefficients and penalties, and the others start at 0.</summary>
    private BlockFit Start(BlockFit? similar)
    {
        double[][] coefficients = [.. Enumerable.Range(0, family.ScoreCount).Select(_ => new double[features.Width])];
        double[] penalties = Array.ConvertAll(features.Blocks, _ => BlockPenalties.Start);
        foreach (var (score, ofScore) in coefficients.Index())
        {
            ofScore[0] = similar?.Coefficients[score][0] ?? family.Start(score);
        }

        foreach (var (index, block) in features.Blocks.Index())
        {
            if (similar is not null && Array.IndexOf(similar.Features.Blocks, block) is >= 0 and var known)
            {
                penalties[index] = similar.Penalties[known];
                foreach (var (source, target) in similar.Coefficients.Zip(coefficients))
                {
                    source.AsSpan(similar.Features.Ranges[known]).CopyTo(target.AsSpan(features.Ranges[index]));
                }
            }
        }

        return new(family, features, coefficients, penalties, Score(coefficients));
    }

    private void Sum(RowScores present)
    {
        Workers.For(parts.Length, matrix.Threads, part => parts[part].Sum(matrix, part, present, deadline));
        total.Clear();
        Array.ForEach(parts, total.Add);
    }

    /// <summary>Halves the step until the objective falls; null if it never does.</summary>
    private BlockFit? Descend(BlockFit present, double[][] target)
    {
        for (int halving = 0; halving <= MostHalvings; halving++)
        {
            var trial = present with { Coefficients = target, Fitted = Score(target) };
            if (family.IsQuadratic || Objective(trial) <= Objective(present))
            {
                return trial;
            }

            target = [.. target.Zip(present.Coefficients, (far, near) => far.Zip(near, (x, y) => (x + y) / 2).ToArray())];
        }

        return null;
    }

    private static double Objective(BlockFit fit) =>
        fit.Fitted.Loss + fit.Penalties.Select((penalty, block) => penalty * BlockPenalties.SquaredLength(fit, block)).Sum() / 2;
}

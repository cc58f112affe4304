namespace CvFeatureSelection.Audit;

/// <summary>Which sizes of problem a case has. Most are small, since the oracle scores every subset.</summary>
internal enum Scale
{
    Small,

    /// <summary>Enough rows for a piecewise linear loss to merge them.</summary>
    Tall,

    /// <summary>Enough free inputs for threads to share the tree.</summary>
    Large,
}

/// <summary>A seeded random problem, with random constraints and random settings of the search's own switches.</summary>
internal sealed class AuditCase
{
    private const int LeastLargeInputs = 14, LeastInputsToShare = 6;

    private readonly Random random;

    public AuditCase(int seed, Scale? scale = null)
    {
        // System.Random's streams for consecutive seeds are correlated.
        random = new MathNet.Numerics.Random.MersenneTwister(seed, threadSafe: false);
        int draw = random.Next(100);
        Scale = scale ?? draw switch { 0 => Scale.Large, 1 or 2 => Scale.Tall, _ => Scale.Small };
        int inputCount = Scale switch
        {
            Scale.Large => LeastLargeInputs + random.Next(2),
            Scale.Tall => random.Next(5, 8),
            _ => random.Next(1, 11),
        };
        var inputs = DrawInputs(inputCount);
        Data = new(random, inputs[^1].Columns[^1] + 1, Scale == Scale.Tall);
        var settings = new Settings
        {
            Folds = Data.Folds,
            Seed = seed,
            Standardize = Data.Rows.Standardize,
            SampleWeights = Data.Rows.Weights,
            Lanes = 1 << random.Next(4),
            Threads = Scale == Scale.Large ? random.Next(2, 5) : 1,
            TimeLimit = TimeSpan.MaxValue,
        };
        var problem = new Problem(new Dataset(Data.Rows.X, Data.Target, settings), settings, Data.Loss, DrawConstraints(inputs))
        {
            Gamma = Data.Rows.Gamma,
            Wanted = Sometimes(3) ? random.Next(2, 12) : 1,
        };
        Oracle = Data.Oracle(problem.Folds);
        Problem = Sometimes(5) ? WithPrice(problem) : problem;
        Solver = new() { DiveBudget = Sometimes(2) ? random.Next(1, 6) : 96, QueueBytes = Sometimes(4) ? 0 : Limits.QueueBytes };

        // Left to itself, the search would finish all of these by the per-fold bound.
        if (Sometimes(2))
        {
            Solver = Solver with { Tied = Sometimes(3) ? TiedUse.AtOnce : TiedUse.Always, Hub = DrawHub() };
        }

        // Workers need a tree to share. A lost node shows only if it holds a wanted subset that local search has not found.
        bool hasCluster = Sometimes(Problem.Constraints.Free.Length >= LeastInputsToShare ? 3 : 20);
        Problem = hasCluster && Sometimes(2) ? Problem with { Wanted = random.Next(2, 20) } : Problem;
        HasCheckpoint = hasCluster ? !Sometimes(3) : Sometimes(5);
        Runs = DrawRuns(hasCluster);

        // Small jobs give even these problems several batches, ranges and strips.
        if (Sometimes(4))
        {
            Solver = Solver with { Scan = new() { Use = ScanUse.Always, ReadsRows = Sometimes(2), RangeFeatures = 1 << random.Next(4) } };
        }
    }

    public Scale Scale { get; }
    public AuditData Data { get; }
    public Problem Problem { get; }
    public Enumeration Oracle { get; }
    public BuiltInSolver Solver { get; }

    public bool HasCheckpoint { get; }

    /// <summary>The runs of the search. Nothing stops the last, and with a checkpoint it has no gap tolerance.</summary>
    public AuditRun[] Runs { get; }

    /// <summary>A worker has nodes to share only after a dive that was cut short, and only if no tied bound is still to come.</summary>
    public BuiltInSolver WorkersSolver =>
        Solver with { DiveBudget = 1 + Solver.DiveBudget % 3, Tied = Solver.Tied == TiedUse.ByWork ? TiedUse.Never : Solver.Tied };

    public override string ToString()
    {
        var limits = Problem.Constraints;
        string free = string.Join(' ', limits.Free.Select(input => string.Join('+', input.Columns)));
        return $"{Data.Task}, {Data.Loss.Name} loss; {Data.Rows.Recipe}; {Data.Rows.Y.Length} rows, {Problem.Folds.Count} folds, "
            + $"gamma {Problem.Gamma:G3}, standardise {Data.Rows.Standardize}; free {free}; size {limits.Min} to {limits.Max}, "
            + $"budget {limits.Budget:G3}, price {limits.Price:G3}, {Problem.Wanted} wanted; {Problem.Settings.Lanes} lanes, "
            + $"{Problem.Settings.Threads} threads, tied bound {Solver.Tied} {Solver.Hub}; {Solver.Scan}; "
            + $"runs: {string.Join("; ", Runs)}";
    }

    private bool Sometimes(int oneIn) => random.Next(oneIn) == 0;

    /// <summary>Null leaves the choice to the search. Several target columns have no pooled weights in common.</summary>
    private TiedHub? DrawHub() => random.Next(4) switch
    {
        0 => TiedHub.Indicator,
        1 => TiedHub.PooledAndIndicator,
        2 when Data.Target.ColumnCount == 1 => TiedHub.Pooled,
        _ => null,
    };

    /// <summary>The tolerance is an option of a fit, so only a search that is resumed from the file can have another.</summary>
    private AuditRun[] DrawRuns(bool hasCluster)
    {
        var runs = new AuditRun[HasCheckpoint || Sometimes(3) ? random.Next(2, 6) : 1];
        double tolerance = HasCheckpoint || Sometimes(4) ? DrawTolerance() : 0;
        for (int i = 0; i < runs.Length; i++)
        {
            bool isLast = i == runs.Length - 1;
            bool resumes = HasCheckpoint && i > 0 && (runs[i - 1].Crashes || (isLast && tolerance > 0) || !Sometimes(3));
            if (resumes)
            {
                tolerance = isLast ? 0 : DrawTolerance();
            }

            var run = new AuditRun(tolerance, resumes, random.Next()) { Workers = hasCluster && !Sometimes(4) ? random.Next(1, 5) : null };
            runs[i] = isLast ? run : Interrupt(run);
        }

        return runs;
    }

    private double DrawTolerance() => random.Next(6) switch
    {
        0 or 1 => 0,
        2 => Math.Pow(10, -12 * random.NextDouble()) / 2,
        _ => Math.Pow(10, -3 * random.NextDouble()) / 2,
    };

    private AuditRun Interrupt(AuditRun run) => random.Next(8) switch
    {
        0 or 1 => run with { Workers = null, WorkBudget = 1L << random.Next(12, 21) },
        2 when run.Tolerance > 0 => run,
        3 when run.Workers is not null => run with { Workers = 0 },
        _ => run with { StopAfter = 1 << random.Next(9), Crashes = HasCheckpoint && Sometimes(4) },
    };

    /// <summary>Runs of columns, which count by their columns as groups do, or once each as a table's columns do.</summary>
    private Input[] DrawInputs(int count)
    {
        bool grouped = Sometimes(3), countsOnce = Sometimes(2), costly = Sometimes(4);
        var inputs = new Input[count];
        int column = 0;
        for (int i = 0; i < count; i++)
        {
            int length = grouped && Sometimes(1 + count / 4) ? random.Next(2, 5) : 1;

            // Some are too large for one block of the tied bound.
            length = length == 4 && i % 4 == 3 ? TiedModel.LargestBlock + 2 : length;
            inputs[i] = new($"input {i}", [.. Enumerable.Range(column, length)], costly ? random.Next(5) : 0, countsOnce ? 1 : length);
            column += length;
        }

        return inputs;
    }

    /// <summary>Draws until some subset is allowed.</summary>
    private Constraints DrawConstraints(Input[] inputs)
    {
        while (true)
        {
            int spare = Scale == Scale.Large ? inputs.Length - LeastLargeInputs : inputs.Length;
            Input[] decided = Sometimes(4) ? [.. inputs.OrderBy(_ => random.Next()).Take(Math.Min(spare, random.Next(1, 4)))] : [];
            Input[] required = [.. inputs.Intersect(decided).Where(_ => Sometimes(2))];
            Input[] free = [.. inputs.Except(decided)];
            int available = required.Concat(free).Sum(input => input.Size);
            int min = Sometimes(5) ? random.Next(available + 1) : 0;
            int max = Sometimes(3) ? random.Next(min, available + 1) : available;
            int totalCost = (int)inputs.Sum(input => input.Cost);
            double budget = totalCost > 0 ? random.Next(totalCost + 1) : double.PositiveInfinity;
            var constraints = new Constraints(required, free, min, max, budget) { Inputs = inputs };
            if (constraints.Cheapest() is not null)
            {
                return constraints;
            }
        }
    }

    /// <summary>A price of up to a tenth of the empty subset's loss.</summary>
    private Problem WithPrice(Problem problem)
    {
        double price = Oracle.Losses([], [])[0] * Math.Pow(10, -1 - 3 * random.NextDouble());
        return problem with { Constraints = problem.Constraints with { Price = price } };
    }
}

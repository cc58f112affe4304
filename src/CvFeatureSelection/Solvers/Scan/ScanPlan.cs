namespace CvFeatureSelection;

/// <summary>What a scan of all allowed subsets would take. Unlike a tree's, its work is known beforehand.</summary>
internal sealed class ScanPlan
{
    /// <summary>With more free inputs in a subset the tree is always cheaper, or else neither could finish.</summary>
    public const int GreatestDepth = 6;

    // A thread's tiles are narrowed to fit the first, and no scan is made if they exceed the second.
    private const long RoomyBytes = 32 << 20, MostBytes = 256 << 20;

    // On the public tables a subset is dropped after 30 to 90% of its folds.
    private const double ShareOfFolds = 0.6;

    // The work of a product that is copied from the moments, and for each row of one that is summed.
    private const double CopyWork = 25, SumWork = 0.2;

    private readonly Problem problem;

    private ScanPlan(Problem problem, ScanSwitches switches, double subsets)
    {
        this.problem = problem;
        Switches = switches;
        Order = new(problem);
        ReadsRows = switches.ReadsRows || problem.IsWide();
        WorkPerProduct = ReadsRows ? SumWork * problem.Data.RowCount : CopyWork;
        MostStemFeatures = Order.MostFeatures + Order.Widest;
        MostRows = problem.Data.Target.ColumnCount + MostStemFeatures + switches.RangeFeaturesOfSingleLeaf + Order.Widest;
        StripColumns = (int)Math.Min(switches.StripColumns, RoomyBytes / BytesPerColumn);
        Work = EstimateWork(subsets);
    }

    public ScanSwitches Switches { get; }
    public ScanOrder Order { get; }

    /// <summary>The expected work of a whole scan, in the unit of <see cref="WorkCounter"/>.</summary>
    public double Work { get; }

    /// <summary>Whether products are summed from the rows, rather than copied from the moments of all features.</summary>
    public bool ReadsRows { get; }

    public double WorkPerProduct { get; }

    /// <summary>A stem need not be an allowed subset, so this has room for an input more.</summary>
    public int MostStemFeatures { get; }

    /// <summary>The most targets and features of a job.</summary>
    public int MostRows { get; }

    /// <summary>The most columns of a strip of several groups.</summary>
    public int StripColumns { get; }

    /// <summary>The most columns of any strip.</summary>
    public int MostColumns => Math.Max(StripColumns, Order.Widest * problem.Settings.Lanes);

    private int HeldOutRows => problem.Loss is SquaredLoss ? 0 : problem.RowsPerFold();
    private long BytesPerColumn => sizeof(double) * (long)problem.Folds.Count * (MostRows + (HeldOutRows > 0 ? HeldOutRows : MostRows));

    /// <summary>Null if a scan would take more than the given work, too much memory, or more than the evaluator would alone.</summary>
    public static ScanPlan? For(Problem problem, ScanSwitches switches, double mostWork)
    {
        var constraints = problem.Constraints;
        if (switches.Use == ScanUse.Never || constraints.Free is [])
        {
            return null;
        }

        bool isForced = switches.Use == ScanUse.Always;
        if (!isForced && ScanOrder.DepthOf(constraints) > GreatestDepth)
        {
            return null;
        }

        // The subsets below the least size are on the way.
        var plan = new ScanPlan(problem, switches, subsets: Math.Pow(2, (constraints with { Min = 0 }).Log2Count()));
        double evaluations = Math.Pow(2, constraints.Log2Count()) * Evaluator.Work(problem, plan.Order.MostFeatures);
        bool fits = plan.BytesPerColumn * (plan.MostColumns + plan.MostRows) <= MostBytes;
        return isForced || (fits && plan.Work <= Math.Min(mostWork, evaluations)) ? plan : null;
    }

    /// <summary>The work of the feature that makes a stem so long.</summary>
    public static double WorkOfStemFeature(double count) => 40 + count * count;

    private double EstimateWork(double subsets)
    {
        var free = problem.Constraints.Free;
        int depth = Math.Max(1, Order.Depth), targets = problem.Data.Target.ColumnCount;
        double width = free.Average(input => input.Columns.Length);
        double stem = Order.RequiredFeatures.Length + (depth - 1) * width;

        // A stem has as many last inputs as come before it, and meets them a strip at a time.
        double lastInputs = (double)free.Length / depth, stems = subsets / lastInputs;
        double vectors = subsets / WorkCounter.NominalLanes + stems, strips = stems * (1 + lastInputs * width / Math.Max(1, StripColumns));
        bool isInRegisters = Order.Widest == 1 && stem <= LastFeature<Scalar>.LongestStem;
        double completing = isInRegisters ? LastFeature<Scalar>.Work(stem, HeldOutRows) : LastInput<Scalar>.Work(stem, width, HeldOutRows);

        // The leaves of a batch share the products of its range, and the range those of the leaves.
        double sharers = depth > 2 ? Math.Max(1, Switches.RangeFeatures / (2 * width)) : 1;
        double products = subsets * width * width / sharers;
        double perFold = vectors * targets * completing + strips * width * WorkOfStemFeature(stem) + products * WorkPerProduct;
        return ShareOfFolds * problem.Folds.Count * perFold;
    }
}

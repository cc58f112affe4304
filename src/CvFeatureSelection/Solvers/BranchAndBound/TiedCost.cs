namespace CvFeatureSelection;

/// <summary>What the tied bound is expected to take for a problem, before any of it is built. The constants are measured.</summary>
internal static class TiedCost
{
    // A root's work for each lane, in cubes of its columns; and the columns that stand for the work of lower order.
    private const double RootCubes = 30, RootCubesOfPooledGroups = 80, OverheadColumns = 30;

    // The per-fold search starts with a share of a root, and at least some 5 ms. On 30 to 40 inputs that often stopped it just short
    // of the end. So up to FewInputs it gets some 70 ms, or a third of that for squares, and half as much for every few inputs more.
    private const double ShareOfRoot = 0.1, LeastStart = 1e7, LongestStart = 1.3e8, LongestStartForSquares = 4.5e7;
    private const double FewInputs = 34, InputsPerHalving = 4;

    // On so few inputs, however wide, it mostly finishes within two roots. But it can make little use of a price.
    private const int InputsOfSmallTree = 20;

    // The per-fold search's work for each subset and vector, where it only lists them.
    private const double WorkPerSubset = 30;

    // A thread holds about this many squares of doubles for each lane, and this many more. Alignment pads their side.
    private const int SquaresPerLane = 10, SquaresPerThread = 60, Padding = 32;

    public static bool HasGroups(Problem problem) => Columns(problem) >= 2 * problem.Constraints.Free.Length;

    /// <summary>The work of finding the root's multipliers.</summary>
    public static double Root(Problem problem, TiedHub hub)
    {
        double columns = Columns(problem);
        double cubes = hub != TiedHub.Indicator && HasGroups(problem) ? RootCubesOfPooledGroups : RootCubes;
        return cubes * problem.RegressionCount * columns * columns * (columns + OverheadColumns);
    }

    /// <summary>
    /// The work that the per-fold search gets first. A small fit finishes within it, and so never compiles the tied bound. A
    /// size limit may leave so few subsets that listing them costs less than a root, and then it gets the work for that.
    /// </summary>
    public static double PerFoldStart(Problem problem, TiedHub hub)
    {
        double root = Root(problem, hub);
        double listing = Math.Pow(2, problem.Constraints.Log2Count()) * WorkPerSubset * ListingFactor(problem);
        bool isSmallTree = problem.Constraints is { Free.Length: <= InputsOfSmallTree, Price: 0 };
        return Math.Max(StartForFewInputs(problem), listing < root || isSmallTree ? 2 * root : ShareOfRoot * root);
    }

    /// <summary>How much dearer a listed subset is than one of single features on one vector: by the cube of the inputs' width.</summary>
    public static double ListingFactor(Problem problem) =>
        Math.Pow((double)Columns(problem) / problem.Constraints.Free.Length, 3) * WorkCounter.Vectors(problem.RegressionCount);

    /// <summary>The threads that share a root's fronts. Small fronts are done before another thread could wake.</summary>
    public static int RootThreads(Problem problem, TiedHub hub)
    {
        const double LeastWorkToShare = 1e7;
        return Root(problem, hub) < LeastWorkToShare ? 1 : Math.Min(problem.Settings.Threads, problem.RegressionCount);
    }

    /// <summary>A row costs the tied bound far less than it costs the per-fold one, relative to a node, so it keeps more apart.</summary>
    public static int RowsApart(Problem problem, int perFoldRowsApart)
    {
        const int RowsPerColumn = 4, LeastRows = 100;
        return Math.Min(problem.RowsPerFold(), Math.Max(perFoldRowsApart, LeastRows + RowsPerColumn * Columns(problem)));
    }

    public static long BytesPerThread(Problem problem, TiedHub hub, int rowsApart)
    {
        long side = problem.Candidates.Length + Padding, rows = problem.Loss is PiecewiseLinearLoss ? rowsApart : 0;
        long parts = problem.RegressionCount + (hub == TiedHub.Indicator ? 1 : 3 * problem.Data.Target.ColumnCount);
        return sizeof(double) * side * (parts * SquaresPerLane * (side + rows / 2) + SquaresPerThread * side);
    }

    /// <summary>On few inputs the tied bound gains little, least of all for a piecewise linear loss.</summary>
    private static double StartForFewInputs(Problem problem)
    {
        double start = LongestStart * Math.Pow(2, (FewInputs - problem.Constraints.Free.Length) / InputsPerHalving);
        return Math.Clamp(start, LeastStart, problem.Loss is PiecewiseLinearLoss ? LongestStart : LongestStartForSquares);
    }

    private static int Columns(Problem problem) => problem.Constraints.Free.Sum(input => input.Columns.Length);
}

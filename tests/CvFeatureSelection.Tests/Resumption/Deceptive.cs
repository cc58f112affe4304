using CvFeatureSelection.Audit;

namespace CvFeatureSelection.Tests.Resumption;

/// <summary>Fourteen columns of sonar, on which the first round of local search misses the optimum. So a lost node shows.</summary>
internal static class Deceptive
{
    private const int FirstColumn = 6, Columns = 14;

    public static RandomProblem Data { get; } = Load();

    /// <summary>The oracle's loss of each subset, indexed by a bit for each column.</summary>
    public static double[] Losses { get; } = Data.Enumeration.Losses([], [.. Enumerable.Range(0, Columns).Select(j => new[] { j })]);

    public static double Optimum { get; } = Losses.Min();

    public static CvSvmSelector Selector => Data.Configure(new CvSvmSelector()).WithThreads(1).WithTimeLimit(Timeout.InfiniteTimeSpan);

    /// <summary>
    /// The first worker is dealt all nodes, and its first report is so late that the second is idle by then. Both of its first
    /// reports come before it has got anywhere, so the caller takes back what it dealt, and the worker drops that.
    /// </summary>
    public static SimulatedCluster WithLateWorker()
    {
        int exchanges = 0;
        return new(TimeSpan.Zero, TimeSpan.FromSeconds(1))
        {
            Solver = new() { Tied = TiedUse.Never },
            NextMishap = () => ++exchanges == 1 ? Mishap.AnswerLate : Mishap.None,
            NextStride = () => exchanges <= 2 ? 1 : 1000,
        };
    }

    /// <summary>Searches on a cluster and by its clock, from a checkpoint if one is named.</summary>
    public static CvFeatureSelection.Search SearchOn(SimulatedCluster cluster, string path = null, double tolerance = 0, int wanted = 1)
    {
        var problem = Selector.ToProblem(Data.X, Data.Y).Problem with { Wanted = wanted };
        var deadline = new Deadline(TimeSpan.MaxValue, default, cluster.Clock);
        var fingerprint = FitFingerprint.Of(problem, [problem.Gamma]);
        var checkpoint = path is null ? null : Checkpoint.Open(new(path, TimeSpan.MaxValue), fingerprint, deadline);
        using var solver = new RemoteSolver(cluster, problem);
        var search = new CvFeatureSelection.Search(problem, new() { Solver = solver, GapTolerance = tolerance, Checkpoint = checkpoint });
        search.Run(deadline);
        checkpoint?.Save();
        cluster.WorkerFault.Should().BeNull();
        return search;
    }

    /// <summary>The oracle's least loss among a node's completions.</summary>
    public static double BestBelow(OpenNode node)
    {
        int Bits(Decision decision) => Enumerable.Range(0, Columns).Where(j => node.Decisions[j] == decision).Sum(j => 1 << j);
        int taken = Bits(Decision.In), open = Bits(Decision.Open);
        return Losses.Where((_, subset) => (subset & ~open) == taken).Min();
    }

    private static RandomProblem Load()
    {
        var sonar = Table.Load("sonar.csv");
        return new([.. sonar.X.Select(row => row[FirstColumn..(FirstColumn + Columns)])], sonar.Y, sonar.Folds) { Hinge = true };
    }
}

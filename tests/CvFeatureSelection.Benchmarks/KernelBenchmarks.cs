using BenchmarkDotNet.Attributes;

namespace CvFeatureSelection.Benchmarks;

/// <summary>The steps of one node with 20 open features and five folds of 20 rows, at each vector width.</summary>
[MemoryDiagnoser]
public class KernelBenchmarks
{
    private const int Open = 20;

    private Action eliminate, bound, probe, free;

    [Params(1, 4, 8)]
    public int Lanes { get; set; }

    [ParamsAllValues]
    public bool Hinge { get; set; }

    /// <summary>With more than two, the same rows are dealt into that many classes, each with its own target column.</summary>
    public int Classes { get; set; } = 2;

    [GlobalSetup]
    public void Load() => (Lanes == 8 ? Load<Lanes512> : Lanes == 4 ? Load<Lanes256> : (Action)Load<Scalar>)();

    [GlobalCleanup]
    public void Free() => free();

    [Benchmark]
    public void Eliminate() => eliminate();

    [Benchmark]
    public void Bound() => bound();

    [Benchmark]
    public void Probe() => probe();

    private void Load<T>()
        where T : unmanaged, ILanes<T>
    {
        var table = Table.Load("paper-snr1.csv");
        var arena = new Arena();
        var selector = new CvSvmSelector().WithFoldAssignment(table.Folds);
        int[] classes = [.. table.Y.Select((label, i) => (2 * i + (label > 0 ? 1 : 0)) % Classes)];
        var posed = Classes == 2
            ? selector.ToProblem(table.X, table.Y).Problem
            : selector.Method.ToProblem(CvMulticlassSelector.Read(table.X, classes, selector.Method.Settings).Data);
        var problem = posed with { Loss = Hinge ? Loss.Hinge : Loss.Squared };
        var state = new SearchState(problem);
        var folds = problem.Equations<Scalar>(Deadline.Never);
        var rows = Hinge ? HeldOutRows.MergedAroundBest(state, folds, int.MaxValue) : null;
        var margin = RoundOffMargin.Of(problem, folds, Deadline.Never);
        var root = Root<T>.Load(arena, folds, LossKernel.For(problem.Loss), rows, margin, Deadline.Never);
        var queue = new NodeQueue(state, new(MostBytes: 0, BytesOf: _ => 0, DiveBudget: 1, IsBestFirst: false));
        var tree = new Tree<T>(root, new(problem), queue, state, () => false, null);
        var stack = new NodeStack<T>(tree, arena, new(state, queue, tree.ShouldStop));
        stack.Restore(state.OpenNodes[0]);
        Node<T> node = stack[0], child = stack[1];
        var relaxations = Array.ConvertAll(root.Batches, _ => new Relaxation<T>(arena, root.Shape, largestMultiplier: 1e3));
        var probes = new Probe[Open];

        free = arena.Dispose;
        eliminate = () => node.TakeLast(child, int.MaxValue);
        bound = () =>
        {
            for (int b = 0; b < relaxations.Length; b++)
            {
                relaxations[b].Bound(node.Batches[b], Open, default);
            }
        };
        probe = () =>
        {
            for (int b = 0; b < relaxations.Length; b++)
            {
                relaxations[b].Probe(node.Batches[b], 0.05, probes);
            }
        };
        bound();
    }
}

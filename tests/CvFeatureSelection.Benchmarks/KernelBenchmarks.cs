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
        var (table, arena) = (Table.Load("paper-snr1.csv"), new Arena());
        var problem = new CvSvmSelector().WithFoldAssignment(table.Folds).Pose(table.X, table.Y).Problem;
        var folds = problem.Equations<Scalar>(Deadline.Never);
        var rows = folds.Select((fold, k) => HeldOutRows.All(fold, problem.Folds.HeldOut(k), Loss.Hinge, Deadline.Never));
        var (root, rules) = (Root<T>.Load(arena, folds, Hinge ? [.. rows] : null, Deadline.Never), new SlotConstraints(problem));
        Node<T> NewNode() => new(arena, root.Slots, root.Rows, root.Batches.Length);
        Node<T> node = NewNode(), child = NewNode();
        new WarmStart<T>(root, rules).Restore(node, root, rules, []);
        var relaxations = Array.ConvertAll(root.Batches, _ => new Relaxation<T>(arena, root.Slots, root.Rows));
        var probes = new Probe[Open];

        free = arena.Dispose;
        eliminate = () => node.TakeLast(child, int.MaxValue, 0);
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

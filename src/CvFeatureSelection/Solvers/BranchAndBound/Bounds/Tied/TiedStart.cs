using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// A node's multipliers, from which any node below it can start. A child's H is its parent's restricted to a subspace, so it
/// stays positive definite.
/// </summary>
/// <param name="Blocks">The model's blocks that were open.</param>
/// <param name="Values">Front after front, as <see cref="Front.FirstMultiplier"/> describes.</param>
internal sealed record TiedStart(int[] Blocks, double[] Values)
{
    /// <summary>Whether further steps had stopped paying, so that a node just below needs only one.</summary>
    public bool IsSettled { get; init; }

    /// <summary>The greatest value that the relaxation has had on the way down.</summary>
    public double Reached { get; init; } = double.NegativeInfinity;

    public long Bytes => sizeof(double) * Values.LongLength + sizeof(int) * Blocks.LongLength;

    /// <summary>The same multipliers for a node far below, or for another problem.</summary>
    public TiedStart Distant() => new(Blocks, Values);

    /// <summary>Whether it has multipliers for all of some blocks.</summary>
    public bool Covers(int[] open) => Array.TrueForAll(open, block => Array.BinarySearch(Blocks, block) >= 0);

    /// <summary>Writes the multipliers of the blocks that are still open, which it must cover.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Restrict(TiedModel model, Front[] fronts, int[] open, Block<double> multipliers)
    {
        int from = 0, to = 0;
        foreach (var front in fronts)
        {
            if (front.Hub is null)
            {
                continue;
            }

            int next = 0;
            foreach (int block in Blocks)
            {
                int size = model.BlockSize(block, front.Part.Kind) + model.BlockSize(block, front.Hub.Part.Kind);
                if (next < open.Length && open[next] == block)
                {
                    for (int p = 0; p < size * size; p++)
                    {
                        multipliers[to + p] = Values[from + p];
                    }

                    to += size * size;
                    next++;
                }

                from += size * size;
            }

            Debug.Assert(next == open.Length, "A start covers its node.");
            int rows = front.OwnRows + front.HubRows;
            Values.AsSpan(from, rows).CopyTo((multipliers + to).First(rows));
            from += rows;
            to += rows;
        }

        Debug.Assert(from == Values.Length, "A start has its model's layout.");
    }
}

using System.Collections.Concurrent;

namespace CvFeatureSelection;

/// <summary>What the threads of one branch and bound share.</summary>
/// <param name="Root">The equations.</param>
/// <param name="Constraints">The constraints.</param>
/// <param name="Queue">The work that is left.</param>
/// <param name="State">The results.</param>
/// <param name="ShouldStop">Asked now and then whether to stop before the deadline. It may do other work meanwhile.</param>
/// <param name="Observer">For tests, which check every bound against enumeration.</param>
internal sealed record Tree<T>(
    Root<T> Root, SlotConstraints Constraints, NodeQueue Queue, SearchState State, Func<bool> ShouldStop, BoundObserver? Observer)
    where T : unmanaged, ILanes<T>
{
    /// <summary>Warm starts whose nodes are finished, for the next nodes that are put aside.</summary>
    public ConcurrentQueue<WarmStart<T>> SpareWarmStarts { get; } = new();
}

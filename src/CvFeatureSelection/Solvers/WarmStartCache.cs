using System.Collections.Concurrent;

namespace CvFeatureSelection;

/// <summary>
/// What a solver has learnt that lets a later run start faster: a run of the same search, or of a similar one that is given
/// the same cache. No result depends on it.
/// </summary>
/// <param name="inherited">Another search's cache, which is read where this one has no entry, and never written.</param>
internal sealed class WarmStartCache(WarmStartCache? inherited = null)
{
    private readonly ConcurrentDictionary<object, object> entries = new();

    public bool Contains(object key) => Find(key) is not null;

    public object? Find(object key) => entries.GetValueOrDefault(key) ?? inherited?.Find(key);

    public void Keep(object key, object entry) => entries[key] = entry;
}

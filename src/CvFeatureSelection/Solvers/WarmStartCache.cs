using System.Collections.Concurrent;

namespace CvFeatureSelection;

/// <summary>
/// What a solver has learnt that lets a later run start faster: a run of the same search, or of a similar one that is given
/// the same cache. No result depends on it.
/// </summary>
internal sealed class WarmStartCache
{
    private readonly ConcurrentDictionary<object, object> entries;

    public WarmStartCache() => entries = new();

    private WarmStartCache(WarmStartCache original) => entries = new(original.entries);

    /// <summary>For a search that starts from these entries, and must not replace them for others.</summary>
    public WarmStartCache Copy() => new(this);

    public object? Find(object key) => entries.GetValueOrDefault(key);

    public void Keep(object key, object entry) => entries[key] = entry;
}

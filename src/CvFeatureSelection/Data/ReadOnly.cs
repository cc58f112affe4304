using System.Collections.ObjectModel;

namespace CvFeatureSelection;

internal static class ReadOnly
{
    /// <summary>A copy to hand to the caller. A collection expression would hide its members from <c>dynamic</c>.</summary>
    public static ReadOnlyCollection<T> ToReadOnly<T>(this IEnumerable<T> items) => Array.AsReadOnly(items.ToArray());
}

namespace CvFeatureSelection;

/// <summary>The one order of class labels: ordinal for text, so that no culture matters, and otherwise the type's own.</summary>
internal static class LabelOrder
{
    /// <summary>Whether two labels can be compared: they are of one type, and it has an order.</summary>
    public static bool Exists<TLabel>(TLabel a, TLabel b)
        where TLabel : notnull => a is IComparable or IComparable<TLabel> && a.GetType() == b.GetType();

    /// <summary>Negative if the first label comes first. Their order must exist.</summary>
    public static int Compare<TLabel>(TLabel a, TLabel b)
        where TLabel : notnull =>
        a is string first && b is string second ? string.CompareOrdinal(first, second) : Comparer<TLabel>.Default.Compare(a, b);
}

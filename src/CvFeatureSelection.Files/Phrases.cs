namespace CvFeatureSelection.Files;

/// <summary>How messages quote, list and count things.</summary>
internal static class Phrases
{
    private const int LongestQuote = 60;
    private const int LongestList = 12;

    public static string Quote(string text) => text.Length > LongestQuote ? $"'{text[..LongestQuote]}...'" : $"'{text}'";

    public static string List(IEnumerable<string> names) => Some([.. names.Select(Quote)]);

    public static string List(IEnumerable<CellColumn> columns) => List(columns.Select(column => column.Name));

    /// <summary>The items, between commas. A long list loses its middle, since the last column is often the one looked for.</summary>
    public static string Some(IReadOnlyList<string> items) => items.Count <= LongestList + 1
        ? string.Join(", ", items)
        : Invariant($"{string.Join(", ", items.Take(LongestList - 1))}, {items.Count - LongestList} more and {items[^1]}");

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : Invariant($"{count} {noun}s");
}

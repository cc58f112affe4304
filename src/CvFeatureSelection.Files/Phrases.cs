using System.Text.RegularExpressions;
using CvFeatureSelection.Tool.Files;

namespace CvFeatureSelection.Tool;

/// <summary>How messages quote, list and count things.</summary>
internal static partial class Words
{
    private const int LongestQuote = 60, LongestList = 12;

    public static string Quote(ReadOnlySpan<char> text) => text.Length > LongestQuote ? $"'{text[..LongestQuote]}...'" : $"'{text}'";

    public static string List(IEnumerable<string> names) => Some([.. names.Select(name => Quote(name))]);

    public static string List(IEnumerable<Column> columns) => List(columns.Select(column => column.Name));

    public static string Some(IReadOnlyList<string> items) =>
        string.Join(", ", items.Take(LongestList)) + (items.Count > LongestList ? $" and {items.Count - LongestList} more" : "");

    public static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    /// <summary>Spells out the characters that a terminal would obey: controls, and those that reverse the direction of text.</summary>
    public static string Printable(string text) =>
        Unprintable().Replace(text, match => match.Value == "\n" ? @"\n" : $@"\u{(int)match.ValueSpan[0]:x4}");

    [GeneratedRegex(@"[\p{Cc}\u2028-\u202e\u2066-\u2069]")]
    private static partial Regex Unprintable();
}

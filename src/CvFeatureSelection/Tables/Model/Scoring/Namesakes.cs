using System.Globalization;
using System.Text.RegularExpressions;

namespace CvFeatureSelection;

/// <summary>
/// Columns that could be taken for one another. Twins, such as <c>CAT</c> and <c>Cat</c>, differ only in letter case. Repeats had one
/// name in their file, whose reader called the later ones <c>a (column 3)</c>: a name that changes when another column comes or goes.
/// </summary>
internal static partial class Namesakes
{
    /// <summary>The names that are like this one, itself included, in order. Empty if no other is.</summary>
    public static string[] Among(IEnumerable<string> names, string name)
    {
        string stem = Split(name).Stem.Trim();
        string[] alike = [.. names.Where(other => Split(other).Stem.Trim().Equals(stem, StringComparison.OrdinalIgnoreCase))];
        return alike.Length > 1 ? alike : [];
    }

    /// <summary>The place of a column that had namesakes in training, or −1. Letter case then counts, and so does the order.</summary>
    /// <param name="names">The new table's columns.</param>
    /// <param name="column">The column.</param>
    public static int Find(IReadOnlyList<string> names, ColumnSummary column)
    {
        var (stem, place) = Split(column.Name);
        string[] Repeats(IEnumerable<string> all) => [.. all.Where(name => Split(name).Stem == stem).OrderBy(name => Split(name).Place)];
        string[] before = Repeats(column.Namesakes), now = Repeats(names);
        var list = names.ToList();

        // A table that was cut down to some of its columns keeps the names that they were given, in other places.
        int named = list.IndexOf(column.Name);
        if (now.Length < before.Length && named >= 0 && named + 1 != place)
        {
            return named;
        }

        return now.ElementAtOrDefault(Array.IndexOf(before, column.Name)) is { } sameTurn ? list.IndexOf(sameTurn) : -1;
    }

    /// <summary>What the file called a column, and its place there from 1 if it is a repeat, or else 0.</summary>
    private static (string Stem, int Place) Split(string name) => Repeat().Match(name) is { Success: true } match
        ? (name[..match.Index], int.Parse(match.Groups["place"].ValueSpan, CultureInfo.InvariantCulture))
        : (name, 0);

    [GeneratedRegex(@" \(column (?<place>[0-9]{1,9})\)'*$")]
    private static partial Regex Repeat();
}

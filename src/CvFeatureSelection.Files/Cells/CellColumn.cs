using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace CvFeatureSelection.Tool.Files;

/// <summary>A column's cells as text, end to end in one buffer: a string for each would take several times the memory.</summary>
internal sealed partial class Column(string name, bool isNamed = true)
{
    private readonly List<char> text = [];
    private readonly List<int> ends = [0];

    public string Name => name;

    /// <summary>False if the header has no name here, so that <see cref="Name"/> is made up.</summary>
    public bool IsNamed => isNamed;

    public bool IsBlank => text.Count == 0;

    public ReadOnlySpan<char> this[int row] => CollectionsMarshal.AsSpan(text)[ends[row]..ends[row + 1]];

    /// <summary>Drops the differences that are hard to see: in spaces, and in how accents are composed.</summary>
    public static string Tidy(string cell) => cell.AsSpan().ContainsAnyExceptInRange('!', '~')
        ? Spaces().Replace(Invisible().Replace(cell, ""), " ").Trim().Normalize()
        : cell;

    /// <summary>What texts that differ only in letter case have in common. The capital of ß is SS.</summary>
    public static string Fold(ReadOnlySpan<char> cell) => cell.ToString().Replace("ß", "ss").ToUpperInvariant();

    /// <summary>Whether the cell is blank, or one of the marks that programs write for a missing value.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || (cell.Length <= 4 && !char.IsAsciiDigit(cell[^1])
            && Fold(cell) is "NA" or "N/A" or "#N/A" or "<NA>" or "NAN" or "NULL" or "?" or ".");

    public void Reserve(int rows, int characters)
    {
        ends.EnsureCapacity(rows + 1);
        text.EnsureCapacity(characters);
    }

    public void Add(ReadOnlySpan<char> cell)
    {
        text.AddRange(cell);
        ends.Add(text.Count);
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    [GeneratedRegex(@"[\u200B\u200E\u200F\uFEFF\uFFFE]")]
    private static partial Regex Invisible();
}

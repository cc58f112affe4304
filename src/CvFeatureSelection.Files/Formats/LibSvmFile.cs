using System.Globalization;
using System.Text.RegularExpressions;

namespace CvFeatureSelection.Tool.Files;

/// <summary>Reads lines of <c>label index:value ...</c> as the columns <c>label</c>, <c>f1</c>, <c>f2</c>, ...</summary>
internal static partial class LibSvmFile
{
    public static bool Matches(string text)
    {
        // A row of zeros is a label alone, and says nothing either way.
        string[][] rows = [.. Rows(text).Take(100).Select(row => row.Words)];
        int sparse = rows.Count(words => words.Take(2).Any(word => Pair().IsMatch(word)) && !words[0].AsSpan().ContainsAny(",;|"));
        return 2 * sparse > rows.Count(words => words.Length > 1 || words[0].AsSpan().ContainsAny(",;|"))
            && (rows[0].Length == 1 || rows[0].Any(word => Pair().IsMatch(word)));
    }

    public static bool IsFeature(string name) => name is ['f', _, ..] && name.Skip(1).All(char.IsAsciiDigit);

    public static Table Read(string path, string text, Action<string> note, CancellationToken cancellation)
    {
        // The first pass finds the shape, so that a huge index is refused before any memory is spent on it.
        var lines = new List<int>();
        long first = 1, last = 0;
        foreach (var (line, words) in Rows(text))
        {
            cancellation.ThrowIfCancellationRequested();
            lines.Add(line);
            foreach (var (index, _) in Pairs(path, line, words))
            {
                (first, last) = (Math.Min(first, index), Math.Max(last, index));
            }

            Limits.CheckShape(path, lines.Count, last - first + 2);
        }

        var label = new Column("label");
        Column[] features = [.. Enumerable.Range((int)first, (int)(last - first + 1)).Select(index => new Column($"f{index}"))];
        foreach (var (line, words) in Rows(text))
        {
            cancellation.ThrowIfCancellationRequested();
            string?[] values = new string?[features.Length];
            foreach (var (index, value) in Pairs(path, line, words))
            {
                values[index - first] = values[index - first] is null ? value
                    : throw new InputException($"{path}, line {line} has index {index} twice.");
            }

            label.Add(words[0].Contains(':') ? "" : Column.Tidy(words[0]));
            for (int j = 0; j < features.Length; j++)
            {
                features[j].Add(values[j] ?? "0");
            }
        }

        if (text.Contains("qid:", StringComparison.Ordinal))
        {
            note($"The query ids (qid) of {path} are not used.");
        }

        return new(path, [.. features, label], lines, new NumberFormat('.', GroupsThousands: false), IsSparse: true);
    }

    private static IEnumerable<(int Line, string[] Words)> Rows(string text)
    {
        using var source = new StringReader(text);
        for (int line = 1; source.ReadLine() is { } row; line++)
        {
            if (row.Split('#', 2)[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries) is [_, ..] words)
            {
                yield return (line, words);
            }
        }
    }

    private static IEnumerable<(long Index, string Value)> Pairs(string path, int line, string[] words) =>
        words.Skip(words[0].Contains(':') ? 0 : 1).Where(word => !word.StartsWith("qid:", StringComparison.Ordinal)).Select(word =>
            word.Split(':') is [var index, var value] && uint.TryParse(index, NumberStyles.None, null, out uint number)
                ? ((long)number, value)
                : throw new InputException($"{path}, line {line}: {Words.Quote(word)} is not index:value, as a LIBSVM file needs."));

    [GeneratedRegex(@"^([0-9]+|qid):[^:;|]+$")]
    private static partial Regex Pair();
}

using System.Globalization;

namespace CvFeatureSelection.Files;

/// <summary>Reads lines of <c>label index:value ...</c> as the columns <c>f1</c>, <c>f2</c>, ... and <c>label</c>.</summary>
internal sealed class LibSvmFile(TextSource text, Reading reading)
{
    private const int SampledRows = 100;
    private const string QueryKey = "qid";

    public static bool Matches(string[] firstLines)
    {
        string[][] rows = [.. firstLines.Select(Words).Where(words => words.Length > 0).Take(SampledRows)];
        static bool IsDelimited(string[] words) => words[0].AsSpan().ContainsAny(",;|");

        // A time of day looks like a pair, but stands after a date or among plain cells.
        static bool IsSparse(string[] words) =>
            !IsDelimited(words) && IsLabel(words[0].Split(':')[0])
            && 2 * words.Count(IsPair) >= words.Length && words.Take(2).Any(IsPair);

        // A row of zeros is a label alone, and says nothing either way.
        int telling = rows.Count(words => words.Length > 1 || IsDelimited(words));
        return 2 * rows.Count(IsSparse) > telling && (rows[0].Any(IsPair) || (rows[0] is [var label] && IsLabel(label)));
    }

    public static bool IsFeature(string name) => name is ['f', _, ..] && name.Skip(1).All(char.IsAsciiDigit);

    public CellTable Read()
    {
        var (first, count) = FindIndexRange();
        var rows = new RowBuffer(count + 1, NumberFormat.Point.Mark);
        bool[] isGiven = new bool[count];
        foreach (var (line, words) in Rows())
        {
            var row = rows.AddRow(line);
            row.Fill(rows.Packer.Pack("0"));
            row[^1] = HasLabel(words) ? rows.Packer.Pack(words[0]) : Cell.Blank;
            Array.Clear(isGiven);
            foreach (var (index, value) in Pairs(line, words))
            {
                if (isGiven[index - first])
                {
                    throw reading.Error(line, Invariant($"has index {index} twice."));
                }

                isGiven[index - first] = true;
                row[(int)index - first] = rows.Packer.Pack(value);
            }
        }

        Heading[] headings = [.. Enumerable.Range(first, count).Select(index => new Heading(Invariant($"f{index}"))), new("label")];
        return new(reading, headings, rows.Finish(), NumberFormat.Point) { IsSparse = true };
    }

    private static string[] Words(string line) => line.Split('#', 2)[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static bool HasLabel(string[] words) => !words[0].Contains(':');

    private static bool IsQuery(string word) => word.StartsWith(QueryKey + ":", StringComparison.Ordinal);

    private static bool IsPair(string word) =>
        word.Split(':') is [not "" and var key, not "" and var value]
        && (key == QueryKey || key.All(char.IsAsciiDigit)) && !value.AsSpan().ContainsAny(';', '|') && value.AsSpan().Count(',') <= 1;

    private static bool IsLabel(string word) =>
        NumberFormat.LooksNumeric(word) || (word != "" && char.IsLetter(word[0]) && word.All(char.IsLetterOrDigit));

    /// <summary>Finds the range of the indices, so that a huge one is refused before any memory is spent on it.</summary>
    private (int First, int Count) FindIndexRange()
    {
        long first = 1;
        long last = 0;
        int rows = 0;
        bool hasQueries = false;
        var starts = new RowStarts();
        foreach (var (line, words) in Rows())
        {
            if (starts.ShowsWeights(words))
            {
                throw reading.ErrorIn(line, $"{Phrases.Quote(starts.FirstPair)} is XGBoost's label:weight, which is not read. "
                    + "Remove the weights, or save the table as CSV with a column of weights.");
            }

            foreach (var (index, _) in Pairs(line, words))
            {
                first = Math.Min(first, index);
                last = Math.Max(last, index);
            }

            rows++;
            hasQueries |= words.Any(IsQuery);
            FileLimits.CheckShape(reading.Name, rows, last - first + 2);
        }

        if (hasQueries)
        {
            reading.Note($"The query ids ({QueryKey}) of {reading.Name} are not used.");
        }

        if (starts.MayShowWeights)
        {
            reading.Note($"{reading.Name} has no labels, so a line's first pair, such as {Phrases.Quote(starts.FirstPair)}, is read as a "
                + "feature. If it is XGBoost's label:weight, remove the weights.");
        }

        return ((int)first, (int)(last - first + 1));
    }

    private IEnumerable<(int Line, string[] Words)> Rows() =>
        text.Lines().Select(line => (line.Number, Words: Words(line.Text))).Where(row => row.Words.Length > 0);

    private IEnumerable<(long Index, string Value)> Pairs(int line, string[] words)
    {
        foreach (string word in words.Skip(HasLabel(words) ? 1 : 0).Where(word => !IsQuery(word)))
        {
            if (word.Split(':') is not [var key, var value] || !uint.TryParse(key, NumberStyles.None, null, out uint index))
            {
                throw reading.ErrorIn(line, $"{Phrases.Quote(word)} is not index:value, as a LIBSVM file needs.");
            }

            yield return (index, value);
        }
    }

    /// <summary>Tells rows without a label, which begin with a feature, from rows that begin with a label and its weight.</summary>
    private sealed class RowStarts
    {
        private readonly HashSet<string> keys = [];
        private bool hasLabels;

        public string FirstPair { get; private set; } = "";

        /// <summary>Whether the rows could as well be of two weighted classes as have features 0 and 1.</summary>
        public bool MayShowWeights => keys.SetEquals(["0", "1"]);

        /// <summary>
        /// Takes in a row. A label shows by a sign, by being out of the indices' order, or by standing alone in other rows.
        /// </summary>
        public bool ShowsWeights(string[] words)
        {
            hasLabels |= HasLabel(words);
            if (HasLabel(words) || IsQuery(words[0]))
            {
                return false;
            }

            FirstPair = words[0];
            string key = KeyOf(words[0]);
            string nextKey = words.Length > 1 ? KeyOf(words[1]) : "";
            keys.Add(key is "0" or "1" ? key : "");
            bool isOutOfOrder = (key, nextKey) is ("0", "0") or ("1", "0" or "1") || nextKey == QueryKey;
            return key is "-1" or "+1" or "0.0" or "1.0" || isOutOfOrder || (hasLabels && key is "0" or "1");
        }

        private static string KeyOf(string word) => word.Split(':')[0];
    }
}

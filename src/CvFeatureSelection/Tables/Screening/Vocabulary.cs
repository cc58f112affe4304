namespace CvFeatureSelection;

/// <summary>The words or tags of a column's texts that are common enough to learn from, and that some rows lack.</summary>
internal sealed class Vocabulary
{
    private const int MostWords = 1000;

    // Texts are lists if this share of the rows has several items, and this share of all items is common.
    private const double LeastListShare = 0.1, LeastCommonItemShare = 0.8;

    /// <param name="texts">The different tidy texts.</param>
    /// <param name="rowsOfText">How many rows have each.</param>
    /// <param name="leastRows">How many rows a word needs, with it and without it.</param>
    public Vocabulary(string[] texts, int[] rowsOfText, int leastRows)
    {
        int rowCount = rowsOfText.Sum();
        AreTags = AreLists(texts, rowsOfText, leastRows);
        string[][] split = Array.ConvertAll(texts, text => WordText.Split(text, AreTags).ToArray());
        var common = CountRows(split, rowsOfText)
            .Where(word => word.Value >= leastRows && word.Value <= rowCount - leastRows)
            .OrderByDescending(word => word.Value)
            .ThenBy(word => word.Key, StringComparer.Ordinal)
            .Take(MostWords)
            .ToArray();
        Words = Array.ConvertAll(common, word => word.Key);
        RowCounts = Array.ConvertAll(common, word => word.Value);

        var indexOfWord = Words.Index().ToDictionary(word => word.Item, word => word.Index);
        WordsOfText = Array.ConvertAll(split, words => words.Where(indexOfWord.ContainsKey).Select(word => indexOfWord[word]).ToArray());
    }

    public bool AreTags { get; }

    /// <summary>The commonest first.</summary>
    public string[] Words { get; }

    /// <summary>How many rows have each word.</summary>
    public int[] RowCounts { get; }

    /// <summary>For each text, the indices of its words.</summary>
    public int[][] WordsOfText { get; }

    /// <summary>
    /// Whether many of some different texts have a word in common with others. Ids such as CUST-0042 have not: their one
    /// recurring word is in all of them. A sample decides, since ids can be millions.
    /// </summary>
    public static bool RecursIn(IReadOnlyList<string> texts)
    {
        const int MostTexts = 2000, LeastTextsOfWord = 5;
        const double LeastShare = 0.5;
        string[] sample = Array.ConvertAll(RowSample.Of(texts.Count, MostTexts), index => texts[index]);
        var words = new Vocabulary(sample, Array.ConvertAll(sample, _ => 1), LeastTextsOfWord);
        int telling = words.WordsOfText.Count(ofText => ofText.Any(word => !words.Words[word].Any(char.IsAsciiDigit)));
        return telling > 0 && telling >= LeastShare * sample.Length;
    }

    private static bool AreLists(string[] texts, int[] rowsOfText, int leastRows)
    {
        string[][] items = Array.ConvertAll(texts, text => WordText.Split(text, intoTags: true).ToArray());
        int listRows = rowsOfText.Where((_, text) => items[text].Length > 1).Sum();
        var rowsOfItem = CountRows(items, rowsOfText).Values;
        return listRows >= LeastListShare * rowsOfText.Sum()
            && rowsOfItem.Sum(rows => rows >= leastRows ? (double)rows : 0) >= LeastCommonItemShare * rowsOfItem.Sum(rows => (double)rows);
    }

    private static Dictionary<string, int> CountRows(string[][] wordsOfText, int[] rowsOfText)
    {
        var rowsOfWord = new Dictionary<string, int>(StringComparer.Ordinal);
        foreach (var (words, rows) in wordsOfText.Zip(rowsOfText))
        {
            foreach (string word in words)
            {
                rowsOfWord[word] = rowsOfWord.GetValueOrDefault(word) + rows;
            }
        }

        return rowsOfWord;
    }
}

using System.Text.Json;

namespace CvFeatureSelection;

/// <summary>
/// The effect of a text: a base, plus an effect for each known word or tag that it holds, however often. It is 0 on average over the
/// training rows.
/// </summary>
public sealed class WordTerm : TableTerm
{
    internal const string Name = "words";

    private readonly string[] words;
    private readonly Dictionary<string, int> indexOfWord = new(StringComparer.Ordinal);
    private readonly double[][] effects;
    private readonly double[] baseEffects, missingEffects;

    internal WordTerm(string column, bool areTags, string[] words, double[][] effects, double[] baseEffects, double[] missingEffects)
        : base([column])
    {
        this.words = words;
        this.effects = effects;
        this.baseEffects = baseEffects;
        this.missingEffects = missingEffects;
        AreTags = areTags;
        Effects = effects.Select(Array.AsReadOnly).ToReadOnly();
        foreach (var (index, word) in words.Index())
        {
            indexOfWord.TryAdd(word, index);
        }
    }

    /// <inheritdoc/>
    public override string Kind => Name;

    /// <summary>Whether the text is a list, cut at semicolons, commas and bars. Otherwise a word is a run of letters and digits.</summary>
    public bool AreTags { get; }

    /// <summary>The words or tags that have an effect, in lower case, the commonest first.</summary>
    public IReadOnlyList<string> Words => Array.AsReadOnly(words);

    /// <summary>For each of the model's scores, what each word adds.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Effects { get; }

    /// <summary>For each of the model's scores, the effect of a text with none of the words.</summary>
    public IReadOnlyList<double> BaseEffects => Array.AsReadOnly(baseEffects);

    /// <summary>For each of the model's scores, the effect of a missing cell.</summary>
    public IReadOnlyList<double> MissingEffects => Array.AsReadOnly(missingEffects);

    internal override int LeastVersion => ModelVersions.AutoRecipe;

    internal static WordTerm ReadFields(JsonField field, int scoreCount)
    {
        var list = field["words"];
        string[] words = Array.ConvertAll(list.Items(), word => word.Text());
        if (words.Distinct().Count() < words.Length)
        {
            throw list.Damaged("repeats a word");
        }

        return new(
            field["columns"].Items(1)[0].Text(),
            field["tags"].Boolean(),
            words,
            ReadEffects(field, scoreCount, words.Length),
            ReadNumbers(field["base"], scoreCount),
            ReadNumbers(field["missing"], scoreCount));
    }

    /// <summary>Cuts each text once, however many cells have it.</summary>
    internal override void AddTo(Span<double> scores, NewRows rows)
    {
        var column = rows.Texts(Columns[0], text => KnownWords(text).Any());
        var texts = column.Texts;
        var codes = column.Codes.Span;
        double[]?[] effectsOfCode = new double[texts.Count][];
        for (int row = 0; row < codes.Length; row++)
        {
            int code = codes[row];
            double[] ofRow = code == FeatureColumn.MissingCode ? missingEffects : effectsOfCode[code] ??= EffectsOf(texts[code]);
            for (int score = 0; score < ofRow.Length; score++)
            {
                scores[row * ofRow.Length + score] += ofRow[score];
            }
        }
    }

    private protected override void WriteFields(Utf8JsonWriter json)
    {
        json.WriteBoolean("tags", AreTags);
        json.WriteTexts("words", words);
        WriteEffects(json, effects);
        json.WritePropertyName("base");
        json.WriteNumbers(baseEffects);
        json.WritePropertyName("missing");
        json.WriteNumbers(missingEffects);
    }

    private IEnumerable<string> KnownWords(string text) => WordText.Split(text, AreTags).Where(indexOfWord.ContainsKey);

    private double[] EffectsOf(string cell)
    {
        string text = CellText.Tidy(cell);
        if (CellText.IsMissing(text))
        {
            return missingEffects;
        }

        double[] sums = [.. baseEffects];
        foreach (string word in KnownWords(text))
        {
            for (int score = 0; score < sums.Length; score++)
            {
                sums[score] += effects[score][indexOfWord[word]];
            }
        }

        return sums;
    }
}

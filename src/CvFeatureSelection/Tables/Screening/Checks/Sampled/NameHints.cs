using System.Text.RegularExpressions;

namespace CvFeatureSelection;

/// <summary>What the values of a column seem to name.</summary>
internal enum NameHint
{
    None,

    /// <summary>Subjects or batches, of which later rows will have new ones.</summary>
    Subject,

    /// <summary>Places or kinds, which later rows will have again.</summary>
    Lasting,

    /// <summary>Points in time.</summary>
    Clock,

    /// <summary>Parts of a day or a year, which come round again.</summary>
    Season,
}

/// <summary>
/// Reads a column's name, for what its cells cannot tell: a patient and a postcode can hold the same pattern. The last noun decides,
/// so <c>patient_id</c> names subjects and <c>patient_type</c> does not. A hint alone never draws a warning.
/// </summary>
internal static partial class NameHints
{
    private static readonly string[] Suffixes = ["id", "no", "nr", "num", "number", "code", "key", "name", "index"];

    private static readonly (NameHint Hint, string Nouns)[] Vocabulary =
    [
        (NameHint.Subject, "patient subject subj participant person individual respondent donor volunteer speaker writer student pupil "
            + "child family household animal mouse rat specimen customer client user account employee player "
            + "batch plate lot run chip slide lane flowcell wafer session recording"),
        (NameHint.Lasting, "type kind category class group level store shop branch department region district area zone city town county "
            + "state country zip zipcode post postal postcode neighborhood neighbourhood product item brand make model"),
        (NameHint.Clock, "time timestamp date datetime epoch year week day period"),
        (NameHint.Season, "hour hr weekday month quarter season"),
    ];

    private static readonly Dictionary<string, NameHint> HintOfNoun = Vocabulary
        .SelectMany(entry => entry.Nouns.Split(' '), (entry, noun) => (noun, entry.Hint))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public static NameHint Of(string name)
    {
        var words = Word().Matches(name).Select(word => word.Value);
        string? noun = words.LastOrDefault(word => !Suffixes.Contains(word, StringComparer.OrdinalIgnoreCase));
        return noun is null ? NameHint.None : HintOfNoun.GetValueOrDefault(noun);
    }

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Word();
}

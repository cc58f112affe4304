namespace CvFeatureSelection;

/// <summary>Codes of digits with leading zeros, such as 042 and 0042, which would merge as numbers.</summary>
internal static class PaddedCodes
{
    public static bool IsPadded(string text) => text is ['0', _, ..] && AreDigits(text);

    /// <summary>Whether distinct texts are such codes. Among fractions and words, 7 and 07 are only two spellings.</summary>
    public static bool WouldMerge(IReadOnlyCollection<string> texts) =>
        FindTwins(texts) is var (shorter, _) && (IsPadded(shorter) || texts.All(AreDigits));

    /// <summary>Two of these distinct texts that differ only in their leading zeros, if possible both with some; or null.</summary>
    public static (string Shorter, string Longer)? FindTwins(IReadOnlyCollection<string> texts)
    {
        if (!texts.Any(IsPadded))
        {
            return null;
        }

        var twins = texts.Where(AreDigits)
            .GroupBy(text => text.TrimStart('0'), StringComparer.Ordinal)
            .Select(spellings => spellings.OrderBy(text => text.Length).TakeLast(2).ToArray())
            .Where(pair => pair.Length == 2)
            .OrderByDescending(pair => IsPadded(pair[0]))
            .FirstOrDefault();
        return twins is null ? null : (twins[0], twins[1]);
    }

    private static bool AreDigits(string text) => text != "" && !text.AsSpan().ContainsAnyExceptInRange('0', '9');
}

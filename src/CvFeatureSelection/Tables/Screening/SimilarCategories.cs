using System.Text;
using System.Text.RegularExpressions;

namespace CvFeatureSelection;

/// <summary>
/// Finds categories that are probably one, such as "Paris" and "Paris.". They are only pointed out, never merged: no rule can know
/// that the difference means nothing.
/// </summary>
internal static partial class SimilarCategories
{
    // Signs are not among these, since "A+" is not "A" and "<5" is not "5".
    private static readonly char[] Punctuation = [.. " .,;:!\"'‘’“”*_`"];

    /// <summary>The first name that looks like an earlier one, and that one; or null.</summary>
    public static (string Earlier, string Later)? Find(IEnumerable<string> names)
    {
        var firstOfLook = new Dictionary<string, string>(StringComparer.Ordinal);
        foreach (string name in names)
        {
            string look = Look(name);
            if (!firstOfLook.TryAdd(look, name) && !AreCasedCodes(firstOfLook[look], name))
            {
                return (firstOfLook[look], name);
            }
        }

        return null;
    }

    /// <summary>Names that differ in case alone are apart only where screening took them for codes.</summary>
    private static bool AreCasedCodes(string a, string b) => a.Equals(b, StringComparison.OrdinalIgnoreCase);

    /// <summary>The text without markup, full-width forms, letter case, and punctuation at its ends. A number keeps its point.</summary>
    private static string Look(string name)
    {
        string bare = Markup().Replace(name.Normalize(NormalizationForm.FormKC), "");
        string trimmed = bare.Trim(Punctuation);
        bool keepsEnds = trimmed == "" || NumberText.ParsePlain(bare) is not null;
        return (keepsEnds ? bare : trimmed).ToUpperInvariant();
    }

    // HTML's tags for emphasis, and a terminal's colour codes.
    [GeneratedRegex(@"</?(b|i|u|em|strong|span)>|\e\[[0-9;]*m", RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture)]
    private static partial Regex Markup();
}

using System.Text;
using System.Text.RegularExpressions;

namespace CvFeatureSelection;

/// <summary>
/// Finds categories that are probably one, such as "Paris" and "Paris.". They are only pointed out, never merged: no rule can know
/// that the difference means nothing.
/// </summary>
internal static partial class SimilarCategoriesCheck
{
    // Signs are not among these, since "A+" is not "A" and "<5" is not "5".
    private static readonly char[] Punctuation = [.. " .,;:!\"'‘’“”*_`"];

    public static IEnumerable<SelectionWarning> Run(ScreenedRows rows) => rows.Screen.Kept.OfType<CategoryColumn>()
        .Select(column => Find($"Column '{column.Name}' has the categories", column.Reading.Names, TableChecks.Positions(column)))
        .OfType<SelectionWarning>();

    /// <summary>A warning of the first name that looks like an earlier one, or null.</summary>
    public static SelectionWarning? Find(string subject, string[] names, int[] positions)
    {
        var firstOfLook = new Dictionary<string, string>(StringComparer.Ordinal);
        foreach (string name in names)
        {
            string look = Look(name);
            if (!firstOfLook.TryAdd(look, name) && !AreCasedCodes(firstOfLook[look], name))
            {
                return new(
                    WarningKind.SimilarCategories,
                    $"{subject} {CellText.Quote(firstOfLook[look])} and {CellText.Quote(name)}, which count as different. "
                    + "If they mean the same, spell them alike.",
                    positions);
            }
        }

        return null;
    }

    /// <summary>Names that differ in case alone are apart only where screening took them for codes, or for classes that differ.</summary>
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

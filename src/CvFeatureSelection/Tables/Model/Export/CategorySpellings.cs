using System.Globalization;

namespace CvFeatureSelection;

/// <summary>Lists the likely spellings of categories, since an export cannot tidy text as a reading does.</summary>
internal static class CategorySpellings
{
    /// <summary>Each spelling with the index that the reading gives it, or null if that takes it for missing.</summary>
    public static IEnumerable<(string Text, int? Index)> Of(CategoryReading reading)
    {
        IEnumerable<string> known = [.. reading.Names, .. reading.Names.SelectMany(AsNumber), .. CellText.BooleanSpellings];
        string[] texts = [.. known.Concat(CellText.MissingSpellings).SelectMany(InEachCase).Distinct()];
        double[] indices = reading.Read(FeatureColumn.FromText("spellings", texts)).Values.ToArray();
        return texts.Zip(indices, (text, index) => (Text: text, Index: double.IsNaN(index) ? null : (int?)index))
            .Where(spelling => spelling.Index != CategoryReading.Other);
    }

    private static string[] AsNumber(string name) => NumberText.ParsePlain(name) is { } number
        ? [FeatureColumn.Spell(number), Invariant($"{number:F1}"), Invariant($"{number:F2}")]
        : [];

    private static string[] InEachCase(string text)
    {
        string lower = text.ToLowerInvariant(), upper = text.ToUpperInvariant();
        string capitalised = text == "" ? "" : upper[0] + lower[1..];
        return [text, lower, upper, capitalised, CultureInfo.InvariantCulture.TextInfo.ToTitleCase(lower)];
    }
}

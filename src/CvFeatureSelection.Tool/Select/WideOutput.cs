using System.Text.Json.Nodes;

namespace CvFeatureSelection.Tool;

/// <summary>The curve of sizes and the shortlist, for the terminal and for scripts.</summary>
internal static class WideOutput
{
    // The terminal names a size only if it is at least so many times the one before.
    private const int LeastRatio = 3;

    public static JsonArray SizeCurve(TableSelectionResult result) =>
        Json.Array(result.SizeCurve, point => new JsonObject { ["columns"] = point.Columns, ["score"] = Json.Number(point.Score) });

    public static JsonObject? Shortlist(TableSelectionResult result) => result.Shortlist is not { } shortlist ? null : new()
    {
        ["columns"] = Json.Texts(shortlist.Columns),
        ["status"] = shortlist.Status.ToString(),
        ["gap"] = Json.Number(shortlist.Gap),
        ["searched"] = shortlist.IsSearched,
        ["presence"] = shortlist.UsesPresence,
        ["paretoScaled"] = shortlist.IsParetoScaled,
    };

    /// <summary>A few points of the curve, where it chose the size.</summary>
    public static void WriteSizeCurve(Terminal terminal, TableSelectionResult result)
    {
        if (result.Shortlist is null || result.SizeCurve.Count < 2)
        {
            return;
        }

        List<SizeScore> shown = [];
        foreach (var point in result.SizeCurve)
        {
            if (shown.Count == 0 || point.Columns >= LeastRatio * shown[^1].Columns || point == result.SizeCurve[^1])
            {
                shown.Add(point);
            }
        }

        var measure = Measure.For(result.Task)[0];
        var points = shown.Select(point => $"{measure.Spell(point.Score)} with {point.Columns}");
        terminal.Paragraph($"{measure.Name} by number of columns, each at its best penalty: {string.Join(", ", points)}.");
    }
}

namespace CvFeatureSelection;

/// <summary>The columns that matter together, with a heat map of each of their strongest pairs.</summary>
internal static class InteractionSection
{
    // A cell of so many rows gets half its colour, so that chance in the thin cells does not draw the eye.
    private const double RowsForHalfShade = 10;

    // A deeper colour would hide the text.
    private const double DeepestShade = 0.6;

    // A map of more columns of cells takes the page's whole width.
    private const int MostBinsSideBySide = 5;

    public static Html Of(TableSelectionResult result, CureSpelling spell)
    {
        if (result.Interactions is not { Columns.Count: > 0 } found)
        {
            return Html.None;
        }

        Html cure = $"<code>{spell(Cure.Interactions)}</code>";
        Html use = found.Outcome == InteractionOutcome.Added
            ? $"The model has one term for {Html.Names(found.Columns)} together."
            : (Html)$"The model cannot use what {Html.Names(found.Columns)} do together; {cure} adds a term for it.";
        Html gain = $"""
            On the selection's own folds, which flatter both figures, that takes the {Measure.For(result.Task)[0].Name} from
            {Numerals.Measure(found.AdditiveScore)} to {Numerals.Measure(found.Score)}.
            """;
        return Page.Section("Columns that matter together", $"{use} {gain}", Maps(found.Pairs, result.Screening.Label));
    }

    private static Html Maps(IReadOnlyList<InteractionPair> pairs, string label)
    {
        if (pairs.Count == 0)
        {
            return $"""<p class="introduction">No two of them stand out without the others, so there is no pair to draw.</p>""";
        }

        double strongest = pairs.SelectMany(pair => pair.Effects.Zip(pair.RowCounts))
            .SelectMany(line => line.First.Zip(line.Second, Evidence))
            .Max(Math.Abs);
        return $"""
            <p class="introduction">The maps show the strongest pairs: in each cell, what a model without interactions misses, and the
            number of rows. <span class="c0">■</span> It predicts too little. <span class="c1">■</span> It predicts too much.
            Cells with few rows are paler.</p>
            <div class="cards">{Page.Figures(pairs.Select(pair => Map(pair, label, strongest)))}</div>
            """;
    }

    private static double Evidence(double effect, int rows) => rows == 0 ? 0 : effect * rows / (rows + RowsForHalfShade);

    private static Html Map(InteractionPair pair, string label, double strongest)
    {
        Html Cell(double effect, int rows)
        {
            if (rows == 0)
            {
                return $"<td></td>";
            }

            double shade = 100 * DeepestShade * Math.Abs(Evidence(effect, rows)) / strongest;
            string amount = pair.Class is null ? Numerals.Signed(effect) : $"{100 * effect:+0;-0;0}";
            return $"""<td class="{(effect < 0 ? "under" : "over")}" style="--shade: {shade:F0}%"><b>{amount}</b>{rows}</td>""";
        }

        Html Line(string bin, int i) => $"<tr><th>{bin}</th>{Html.Join("", pair.Effects[i].Zip(pair.RowCounts[i], Cell))}</tr>";
        Html table = $"""
            <div class="scroll"><table class="heat {(pair.SecondBins.Count > MostBinsSideBySide ? "broad" : "")}">
            <tr><th></th><th class="axis" colspan="{pair.SecondBins.Count}">{pair.Second}</th></tr>
            <tr><th class="axis">{pair.First}</th>{Html.Each(pair.SecondBins, Page.Title)}</tr>
            {Html.Join("\n", pair.FirstBins.Select(Line))}
            </table></div>
            """;
        Html unit = pair.Class is null
            ? $"In the units of {Html.Name(label)}."
            : (Html)$"In percentage points of {Html.Name($"{label} = {pair.Class}")}.";
        return Page.Figure($"{pair.First} × {pair.Second}", table, unit);
    }
}

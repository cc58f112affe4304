namespace CvFeatureSelection;

/// <summary>The columns that matter together, with a heat map of each of their strongest pairs.</summary>
internal static class InteractionSection
{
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

        double strongest = pairs.Max(pair => MapOf(pair).Strongest);
        return $"""
            <p class="introduction">The maps show the strongest pairs: in each cell, what a model without interactions misses, and the
            number of rows. <span class="c0">■</span> It predicts too little. <span class="c1">■</span> It predicts too much.
            Cells with few rows are paler.</p>
            <div class="cards">{Page.Figures(pairs.Select(pair => Figure(pair, label, strongest)))}</div>
            """;
    }

    private static HeatMap MapOf(InteractionPair pair) =>
        new((pair.First, pair.FirstBins), (pair.Second, pair.SecondBins), pair.Effects, pair.RowCounts);

    private static Html Figure(InteractionPair pair, string label, double strongest) => pair.Class is null
        ? MapOf(pair).Figure(strongest, Numerals.Signed, $"In the units of {Html.Name(label)}.")
        : MapOf(pair).Figure(
            strongest, effect => Invariant($"{100 * effect:+0;-0;0}"), $"In percentage points of {Html.Name($"{label} = {pair.Class}")}.");
}

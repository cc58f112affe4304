namespace CvFeatureSelection;

/// <summary>A heat map for each pair of columns that has a term in the model.</summary>
internal static class PairSection
{
    public static Html Of(TableSelectionResult result)
    {
        if (result.Pairs.Count == 0)
        {
            return Html.None;
        }

        var drawn = result.Pairs.Select(Strongest).ToList();
        double strongest = drawn.Max(pair => pair.Map.Strongest);
        Html Caption(int score) => result.Task == TableTask.Multiclass
            ? $"On the score of {Html.Name(result.Screening.Classes[score])}, which it moves most."
            : Html.None;
        var figures = drawn.Select(pair => pair.Map.Figure(strongest, Numerals.Signed, Caption(pair.Score)));
        Html cards = $"""<div class="cards">{Page.Figures(figures)}</div>""";
        return Page.Section(
            "Pairs that act together",
            $"""
            Each map shows what a pair adds to its two columns' own effects, in the same units, and the number of rows near each cell.
            <span class="c0">■</span> It raises the score. <span class="c1">■</span> It lowers it. Between two numbers the effect runs
            straight. The pairs were found after the proof, and change no column.
            """,
            cards);
    }

    /// <summary>The map of the score that a pair moves most, with its longer axis down the side.</summary>
    private static (HeatMap Map, int Score) Strongest(KeptPair pair)
    {
        var term = pair.Term;
        HeatMap MapOf(IReadOnlyList<IReadOnlyList<double>> effects)
        {
            var whole = new HeatMap(
                (term.First.Title(term.Columns[0]), term.First.Nodes), (term.Second.Title(term.Columns[1]), term.Second.Nodes),
                effects, pair.RowCounts);
            var turned = whole.WithoutEmptyLines().Transposed().WithoutEmptyLines();
            return turned.First.Names.Count > turned.Second.Names.Count ? turned : turned.Transposed();
        }

        return term.Effects.Select((effects, score) => (Map: MapOf(effects), score)).MaxBy(drawn => drawn.Map.Strongest);
    }
}

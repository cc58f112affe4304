namespace CvFeatureSelection;

/// <summary>A table of effects for two columns, each cell shaded by its effect and with its number of rows.</summary>
/// <param name="First">The column down the side, and the names of its lines.</param>
/// <param name="Second">The column across the top, likewise.</param>
/// <param name="Effects">Line by line.</param>
/// <param name="RowCounts">Likewise.</param>
internal sealed record HeatMap(
    (string Title, IReadOnlyList<string> Names) First,
    (string Title, IReadOnlyList<string> Names) Second,
    IReadOnlyList<IReadOnlyList<double>> Effects,
    IReadOnlyList<IReadOnlyList<int>> RowCounts)
{
    // A cell of so many rows gets half its colour, so that chance in the thin cells does not draw the eye.
    private const double RowsForHalfShade = 10;

    // A deeper colour would hide the text.
    private const double DeepestShade = 0.6;

    // A map of more columns of cells takes the page's whole width.
    private const int MostSideBySide = 5;

    /// <summary>The size of its most telling effect.</summary>
    public double Strongest => Effects.Zip(RowCounts).SelectMany(line => line.First.Zip(line.Second, Evidence)).Max(Math.Abs);

    /// <summary>The same map with its two columns exchanged.</summary>
    public HeatMap Transposed() => new(Second, First, Transpose(Effects), Transpose(RowCounts));

    /// <summary>The map without its lines of no rows.</summary>
    public HeatMap WithoutEmptyLines()
    {
        IReadOnlyList<T> Inhabited<T>(IReadOnlyList<T> lines) => [.. lines.Where((_, i) => RowCounts[i].Sum() > 0)];
        return new((First.Title, Inhabited(First.Names)), Second, Inhabited(Effects), Inhabited(RowCounts));
    }

    /// <param name="strongest">What gets the deepest shade, so that several maps compare.</param>
    /// <param name="spell">How an effect is written.</param>
    /// <param name="caption">What stands below.</param>
    public Html Figure(double strongest, Func<double, string> spell, Html caption)
    {
        Html Cell(double effect, int rows)
        {
            if (rows == 0)
            {
                return $"<td></td>";
            }

            double shade = strongest > 0 ? 100 * DeepestShade * Math.Abs(Evidence(effect, rows)) / strongest : 0;
            return $"""<td class="{(effect < 0 ? "under" : "over")}" style="--shade: {shade:F0}%"><b>{spell(effect)}</b>{rows}</td>""";
        }

        Html Line(string name, int i) => $"<tr><th>{name}</th>{Html.Join("", Effects[i].Zip(RowCounts[i], Cell))}</tr>";
        Html table = $"""
            <div class="scroll"><table class="heat {(Second.Names.Count > MostSideBySide ? "broad" : "")}">
            <tr><th></th><th class="axis" colspan="{Second.Names.Count}">{Second.Title}</th></tr>
            <tr><th class="axis">{First.Title}</th>{Html.Each(Second.Names, Page.Title)}</tr>
            {Html.Join("\n", First.Names.Select(Line))}
            </table></div>
            """;
        return Page.Figure($"{First.Title} × {Second.Title}", table, caption);
    }

    private static double Evidence(double effect, int rows) => rows == 0 ? 0 : effect * rows / (rows + RowsForHalfShade);

    private static IReadOnlyList<IReadOnlyList<T>> Transpose<T>(IReadOnlyList<IReadOnlyList<T>> lines) =>
        [.. lines[0].Select((_, j) => lines.Select(line => line[j]).ToArray())];
}

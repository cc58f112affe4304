namespace CvFeatureSelection;

/// <summary>Where the kept columns lie on the mean spectrum, if the columns' names make one.</summary>
internal static class SpectrumSection
{
    private const int Width = 820;
    private const int Height = 250;

    public static Html Of(TableSelectionResult result)
    {
        var selected = result.SelectedColumns.ToHashSet();
        if (result.Spectrum is not { Points: var points } spectrum || !points.Any(point => selected.Contains(point.Column)))
        {
            return Html.None;
        }

        var places = Axis.Over(spectrum.Unit, points.Select(point => point.Place)) with { Steps = 10 };
        var chart = new Chart(places, Axis.Over("Mean", points.Select(point => point.Mean)).Padded(), Width, Height);
        chart.Line("c0", Outline(points).Select(point => (point.Place, point.Mean)));
        foreach (var point in points.Where(point => selected.Contains(point.Column)))
        {
            chart.Dot("c1", point.Place, point.Mean, point.Column);
        }

        return Page.Section(
            "Where the kept columns lie",
            $"""
            The columns' names are ordered numbers, so they are drawn as a spectrum: the mean of all rows, with
            <b class="c1">the kept columns</b> as dots. Neighbours carry much the same signal, so read a dot as a region.
            """,
            chart.ToHtml("The mean spectrum, with the kept columns marked"));
    }

    /// <summary>The lowest and the highest of the points that share a pixel, so that no peak is lost.</summary>
    private static IEnumerable<SpectrumPoint> Outline(SpectrumPoint[] points) =>
        points.Chunk(Math.Max(1, points.Length / Width)).SelectMany(near =>
            near.Intersect([near.MinBy(point => point.Mean)!, near.MaxBy(point => point.Mean)!]));
}

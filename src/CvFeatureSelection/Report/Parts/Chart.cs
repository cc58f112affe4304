namespace CvFeatureSelection;

/// <summary>A chart as inline SVG, coloured by the page's classes.</summary>
internal sealed class Chart
{
    private const int Top = 8;
    private const int RightMargin = 22;
    private const int LetterWidth = 7;
    private const int LineHeight = 20;
    private const int HistogramHeight = 30;

    private readonly List<Html> marks = [];
    private readonly Axis x;
    private readonly Axis y;
    private readonly int width;
    private readonly int height;
    private readonly int left;
    private readonly int bottom;
    private readonly int baseline;

    /// <param name="x">The horizontal axis.</param>
    /// <param name="y">The vertical axis.</param>
    /// <param name="width">The width, in the pixels of its text.</param>
    /// <param name="height">The height.</param>
    /// <param name="hasHistogram">Whether to leave a strip for <see cref="Histogram"/> under the plot.</param>
    public Chart(Axis x, Axis y, int width, int height, bool hasHistogram = false)
    {
        this.x = x;
        this.y = y;
        this.width = width;
        this.height = height;
        int longestTick = y.Ticks.Select(tick => y.Spell(tick).Length).DefaultIfEmpty().Max();
        left = LetterWidth * (longestTick + 2) + (y.Title == "" ? 0 : LineHeight);
        baseline = height - LineHeight - (x.Title == "" ? 0 : LineHeight);
        bottom = baseline - (hasHistogram ? HistogramHeight + Top : 0);
        DrawAxes();
    }

    private int Right => width - RightMargin;

    public void Line(string style, IEnumerable<(double X, double Y)> points)
    {
        // Points that fall on the same half pixel would only make the file larger.
        var places = points.Select(point => $"{Math.Round(2 * X(point.X)) / 2},{Math.Round(2 * Y(point.Y)) / 2}");
        marks.Add($"""<polyline class="{style}" points="{string.Join(' ', places.Distinct())}"/>""");
    }

    /// <summary>A line that holds each value until the next.</summary>
    public void Steps(string style, (double X, double Y)[] points) =>
        Line(style, points.SelectMany((point, i) => new[] { (point.X, points[Math.Max(i - 1, 0)].Y), point }));

    public void Dot(string style, double atX, double atY, string tip) =>
        marks.Add($"""<circle class="{style}" cx="{X(atX):F1}" cy="{Y(atY):F1}" r="4"><title>{tip}</title></circle>""");

    /// <summary>Many faint dots, which darken where they overlap.</summary>
    public void Cloud(IEnumerable<(double X, double Y)> points) => marks.Add(
        Html.Each(points, point => $"""<path class="speck" d="M{X(point.X):F0} {Y(point.Y):F0}h0"/>"""));

    public void Histogram(IReadOnlyList<double> edges, IReadOnlyList<int> counts)
    {
        double scale = (double)HistogramHeight / Math.Max(counts.Max(), 1);
        for (int bin = 0; bin < counts.Count; bin++)
        {
            double size = counts[bin] == 0 ? 0 : Math.Max(scale * counts[bin], 1);
            double from = X(edges[bin]);
            double across = Math.Max(X(edges[bin + 1]) - from - 1, 1);
            Html place = $"x=\"{from:F1}\" y=\"{baseline - size:F1}\" width=\"{across:F1}\" height=\"{size:F1}\"";
            marks.Add($"""<rect class="bin" {place}><title>{Numerals.Count(counts[bin], "row")}</title></rect>""");
        }
    }

    /// <param name="description">What a screen reader says.</param>
    public Html ToHtml(string description) =>
        $"""<svg viewBox="0 0 {width} {height}" role="img" aria-label="{description}">{Html.Join("", marks)}</svg>""";

    private void DrawAxes()
    {
        foreach (double tick in y.Ticks)
        {
            Line(tick == 0 ? "zero" : "grid", [(x.Least, tick), (x.Most, tick)]);
            marks.Add($"""<text x="{left - LetterWidth}" y="{Y(tick) + 4:F1}" text-anchor="end">{y.Spell(tick)}</text>""");
        }

        foreach (double tick in SpacedTicks())
        {
            marks.Add($"""<text x="{X(tick):F1}" y="{baseline + LineHeight - 4}" text-anchor="middle">{x.Spell(tick)}</text>""");
        }

        marks.Add($"""<text x="{(left + Right) / 2}" y="{height - 4}" text-anchor="middle">{x.Title}</text>""");
        marks.Add($"""<text transform="translate(12 {(Top + bottom) / 2}) rotate(-90)" text-anchor="middle">{y.Title}</text>""");
    }

    /// <summary>Every horizontal tick, or every second or third if their labels would touch.</summary>
    private IEnumerable<double> SpacedTicks()
    {
        double[] ticks = [.. x.Ticks];
        int stride = ticks is [var first, var second, ..]
            ? (int)Math.Ceiling(LetterWidth * (ticks.Max(tick => x.Spell(tick).Length) + 1) / (X(second) - X(first)))
            : 1;
        return ticks.Where((_, i) => i % Math.Max(1, stride) == 0);
    }

    private double X(double value) => left + (Right - left) * x.Place(value);

    private double Y(double value) => bottom - (bottom - Top) * y.Place(value);
}

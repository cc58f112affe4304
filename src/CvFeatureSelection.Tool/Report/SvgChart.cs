using System.Text;

namespace CvFeatureSelection.Tool;

/// <summary>A chart as inline SVG, coloured by the page. It takes numbers and fixed words, never the user's text.</summary>
internal sealed class SvgChart
{
    private const int Width = 760, Height = 300, Left = 72, Right = Width - 24, Top = 12, Bottom = Height - 46;

    private readonly StringBuilder marks = new();
    private readonly double[] xTicks, yTicks;
    private readonly string title;

    public SvgChart(string xName, IEnumerable<double> xs, string yName, IEnumerable<double> ys, double leastXStep = 0)
    {
        (xTicks, yTicks, title) = (Ticks([.. xs], leastXStep), Ticks([.. ys], 0), $"{yName} against {xName}");
        foreach (double y in yTicks)
        {
            Line("grid", [(xTicks[0], y), (xTicks[^1], y)]);
            marks.Append($"""<text x="{Left - 8}" y="{Y(y) + 4:F1}" text-anchor="end">{y:G7}</text>""");
        }

        marks.AppendJoin("", xTicks.Select(x => $"""<text x="{X(x):F1}" y="{Bottom + 20}" text-anchor="middle">{x:G7}</text>"""));
        marks.Append($"""<text x="{(Left + Right) / 2}" y="{Height - 4}" text-anchor="middle">{xName}</text>""");
        marks.Append($"""<text transform="translate(12 {(Top + Bottom) / 2}) rotate(-90)" text-anchor="middle">{yName}</text>""");
    }

    public void Line(string style, IEnumerable<(double X, double Y)> points) => marks.Append(
        $"""<polyline class="{style}" points="{string.Join(' ', points.Select(point => $"{X(point.X):F1},{Y(point.Y):F1}"))}"/>""");

    /// <summary>A line that holds each value until the next.</summary>
    public void Steps(string style, (double X, double Y)[] points) =>
        Line(style, points.SelectMany((point, i) => new[] { (point.X, points[Math.Max(i - 1, 0)].Y), point }));

    public void Dot(string style, double x, double y) =>
        marks.Append($"""<circle class="{style}" cx="{X(x):F1}" cy="{Y(y):F1}" r="4"><title>{x:G4}: {y:G7}</title></circle>""");

    public override string ToString() => $"""<svg viewBox="0 0 {Width} {Height}" role="img" aria-label="{title}">{marks}</svg>""";

    /// <summary>Multiples of 1, 2 or 5 times a power of ten that span the values.</summary>
    private static double[] Ticks(double[] values, double leastStep)
    {
        double least = values.Min(), most = values.Max();
        double rough = Math.Max(Math.Max(most - least, most == 0 ? 1 : 1e-4 * Math.Abs(most)) / 8, leastStep);
        double power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double step = power * (rough / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        double first = Math.Floor(least / step);
        return [.. Enumerable.Range(0, Math.Max(2, (int)(Math.Ceiling(most / step) - first) + 1)).Select(i => (first + i) * step)];
    }

    private double X(double x) => Left + (Right - Left) * (x - xTicks[0]) / (xTicks[^1] - xTicks[0]);

    private double Y(double y) => Bottom - (Bottom - Top) * (y - yTicks[0]) / (yTicks[^1] - yTicks[0]);
}

namespace CvFeatureSelection;

/// <summary>The range of a chart's axis, and the round values that are marked on it.</summary>
internal sealed record Axis(string Title, double Least, double Most)
{
    // A range that is narrower than this beside its values is drawn as if it were this wide.
    private const double LeastRelativeRange = 1e-4;

    /// <summary>About how many steps the marks make.</summary>
    public int Steps { get; init; } = 5;

    public double LeastStep { get; init; }

    public Func<double, string> Spell { get; init; } = value => Numerals.Short(value, digits: 6);

    /// <summary>The multiples of 1, 2 or 5 times a power of ten that lie in the range.</summary>
    public IEnumerable<double> Ticks
    {
        get
        {
            const double Slack = 1e-9;
            double step = Step;
            double first = Math.Ceiling(Least / step - Slack);
            int count = (int)(Math.Floor(Most / step + Slack) - first) + 1;
            return Enumerable.Range(0, count).Select(i => (first + i) * step);
        }
    }

    private double Step
    {
        get
        {
            double rough = Math.Max((Most - Least) / Steps, LeastStep);
            double power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
            return power * (rough / power) switch
            {
                <= 1.2 => 1,
                <= 2.8 => 2,
                <= 6.5 => 5,
                _ => 10,
            };
        }
    }

    /// <summary>An axis from the least of the finite values to the greatest.</summary>
    public static Axis Over(string title, IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        double least = finite.Min();
        double most = finite.Max();
        double leastRange = most == 0 && least == 0 ? 1 : LeastRelativeRange * Math.Max(Math.Abs(least), Math.Abs(most));
        double margin = Math.Max(leastRange - (most - least), 0) / 2;
        return new(title, least - margin, most + margin);
    }

    public static Axis OfShares(string title) => new(title, 0, 1) { Spell = share => $"{share:0%}" };

    /// <summary>The axis with some room at each end.</summary>
    public Axis Padded()
    {
        double room = 0.04 * (Most - Least);
        return this with { Least = Least - room, Most = Most + room };
    }

    /// <summary>The axis with room at each end, and with a mark on each side of 0 that its values reach.</summary>
    public Axis PaddedAroundZero()
    {
        // A value nearer to 0 than this share of the range is drawn on the line of 0.
        const double LeastVisible = 0.005;
        double visible = LeastVisible * (Most - Least);

        // A wider range may have wider steps, which call for a wider range again.
        var axis = Padded();
        while (true)
        {
            double step = axis.Step;
            var wider = axis with
            {
                Least = Least < -visible ? Math.Min(axis.Least, -step) : axis.Least,
                Most = Most > visible ? Math.Max(axis.Most, step) : axis.Most,
            };
            if (!(wider.Least < axis.Least || wider.Most > axis.Most))
            {
                return axis;
            }

            axis = wider;
        }
    }

    /// <summary>Where a value lies, from 0 to 1.</summary>
    public double Place(double value) => Math.Clamp((value - Least) / (Most - Least), 0, 1);
}

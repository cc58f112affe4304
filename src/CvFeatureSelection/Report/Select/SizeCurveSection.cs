namespace CvFeatureSelection;

/// <summary>What each number of columns scores on rows that had no part in choosing them.</summary>
internal static class SizeCurveSection
{
    private const int Width = 820;
    private const int Height = 250;

    // Beyond so many columns, the axis counts in doublings.
    private const int MostOnEvenAxis = 30;

    public static Html Of(TableSelectionResult result, CureSpelling spell)
    {
        var curve = result.SizeCurve;
        if (curve.Count < 2)
        {
            return Html.None;
        }

        var measure = Measure.For(result.Task)[0];
        Html Row(SizeScore point) => $"{Page.Number($"{point.Columns}")}{Page.Number(measure.Spell(point.Score))}";
        string role = result.Shortlist is null
            ? "The exact search can do a little better at each size."
            : "The size was chosen by the error on these rows, with a small price on each doubling of the columns.";
        string stage = result.IsRefitted ? "These scores are from before the final fit, with its link and any pairs." : "";
        return Page.Section(
            "What each number of columns scores",
            $"""
            Columns were added one at a time on part of the rows, and scored on the others. {role}
            The <b class="c1">marked dot</b> is nearest to the {Numerals.Count(result.SelectedColumns.Count, "column")} kept.
            Each size is shown at its best penalty, which flatters it a little: to quote a score for another size, fit again with
            <code>{spell(Cure.MaxColumns)}</code>. {stage}
            """,
            Curve(curve, result.SelectedColumns.Count, measure),
            Page.Details("The figures", Page.Table($"{Page.NumberTitle("Columns")}{Page.NumberTitle(measure.Name)}", curve.Select(Row))));
    }

    private static Html Curve(IReadOnlyList<SizeScore> curve, int selectedCount, Measure measure)
    {
        bool doubles = curve[^1].Columns > MostOnEvenAxis;
        double Place(SizeScore point) => doubles ? Math.Log2(point.Columns) : point.Columns;
        var counts = Axis.Over("Number of columns", curve.Select(Place)) with { LeastStep = 1, Steps = 12 };
        var scores = Axis.Over(measure.Name, curve.Select(point => point.Score)).Padded();
        var chart = new Chart(doubles ? counts with { Spell = power => $"{Math.Pow(2, power):0}" } : counts, scores, Width, Height);
        chart.Line("c0", curve.Select(point => (Place(point), point.Score)));
        var nearest = curve.MinBy(point => Math.Abs(point.Columns - selectedCount));
        foreach (var point in curve)
        {
            chart.Dot(point == nearest ? "c1" : "c0", Place(point), point.Score, point.ToString());
        }

        return chart.ToHtml($"The {measure.Name} on held-out rows, against the number of columns");
    }
}

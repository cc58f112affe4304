namespace CvFeatureSelection;

/// <summary>What fewer columns would cost: the best set of each size.</summary>
internal static class FewerColumnsSection
{
    private const int Width = 820;
    private const int Height = 250;
    private const int RowsShown = 10;

    // A set with this share of the gain is worth pointing out.
    private const double NearlyAll = 0.95;

    public static Html Of(TableSelectionResult result, SelectionSensitivity? sensitivity, CureSpelling spell)
    {
        ColumnSetGain[] sizes = [.. sensitivity?.Sizes ?? []];
        if (sizes.Length < 2)
        {
            return Html.None;
        }

        int selectedCount = result.SelectedColumns.Count;
        var lean = Array.Find(sizes, size => size.GainKept >= NearlyAll && size.Columns.Count < selectedCount);
        Html advice = lean is null
            ? $"No smaller set that was found keeps {NearlyAll:0%} of the gain."
            : (Html)$"""
                With {Numerals.Count(lean.Columns.Count, "column")}, {Numerals.Percent(lean.GainKept)} of the gain remains:
                <code>{spell(Cure.MaxColumns)} {lean.Columns.Count}</code> would estimate how well that predicts.
                """;
        string open = Array.TrueForAll(sizes, size => size.IsProven) ? "" : "An open dot is the best set found, not proven.";
        return Page.Section(
            "What fewer columns would cost",
            $"""
            The best set of each size, as a share of the gain of <b class="c1">the selection</b> in cross-validation. {advice} {open}
            """,
            Curve(sizes, selectedCount),
            Steps(sizes));
    }

    private static Html Curve(ColumnSetGain[] sizes, int selectedCount)
    {
        var counts = Axis.Over("Number of columns", sizes.Select(size => (double)size.Columns.Count)) with { LeastStep = 1, Steps = 12 };
        var gains = Axis.Over("Gain kept", sizes.Select(size => size.GainKept).Concat([0, 1])) with { Spell = share => $"{share:0%}" };
        var chart = new Chart(counts, gains.PaddedAroundZero(), Width, Height);
        chart.Line("c0", sizes.Select(size => ((double)size.Columns.Count, size.GainKept)));
        foreach (var size in sizes)
        {
            string style = (size.Columns.Count == selectedCount ? "c1" : "c0") + (size.IsProven ? "" : " open");
            chart.Dot(style, size.Columns.Count, size.GainKept, $"{Numerals.Percent(size.GainKept)}: {string.Join(", ", size.Columns)}");
        }

        return chart.ToHtml("The share of the gain that is kept, against the number of columns");
    }

    private static Html Steps(ColumnSetGain[] sizes)
    {
        Html Row(int k)
        {
            string change = SelectSummary.Difference(sizes[k].Columns, k == 0 ? [] : sizes[k - 1].Columns);
            return $"{Page.Number($"{sizes[k].Columns.Count}")}{Page.Number(Numerals.Percent(sizes[k].GainKept))}<td>{change}</td>";
        }

        int[] steps = [.. Enumerable.Range(0, sizes.Length).Where(k => sizes[k].Columns.Count > 0)];
        Html titles = $"""{Page.NumberTitle("Columns")}{Page.NumberTitle("Gain kept")}<th class="wide">The set above, but</th>""";
        return Page.Folded(steps, RowsShown, "sizes", some => Page.Table(titles, some.Select(Row)));
    }
}

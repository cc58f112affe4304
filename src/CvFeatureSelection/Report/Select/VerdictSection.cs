namespace CvFeatureSelection;

/// <summary>Which columns are needed, which could be replaced, and which may be luck.</summary>
internal static class VerdictSection
{
    private const int RowsShown = 20, MostNamed = 40;

    public static Html Of(TableSelectionResult result, CureSpelling spell)
    {
        if (result.Verdicts.Count == 0)
        {
            return Html.None;
        }

        ColumnVerdict[] kept = [.. VerdictWording.OfKept(result).Select(pair => pair.Verdict)];
        var groups = kept.GroupBy(column => column.Verdict).OrderBy(group => group.Key).Concat(VerdictWording.OfLeftOut(result));
        return Page.Section(
            "The verdict on each column",
            $"{VerdictWording.Caveat}",
            (Html)$"""<div class="reasons">{Page.Table($"<th>Verdict</th><th>Columns</th>", groups.Select(Summary))}</div>""",
            Html.If(kept.Length > 0, Evidence(result, kept, spell)));
    }

    private static Html Summary(IGrouping<Verdict, ColumnVerdict> group)
    {
        int more = group.Count() - MostNamed;
        return $"""
            <td>{Badge(group.Key)}<br><small class="soft">{VerdictWording.Meaning(group.Key)}</small></td>
            <td>{Html.Names(group.Take(MostNamed).Select(column => column.Name))}{Html.If(more > 0, $" and {more:N0} more")}</td>
            """;
    }

    private static Html Evidence(TableSelectionResult result, ColumnVerdict[] kept, CureSpelling spell)
    {
        static Html Row(ColumnVerdict column) => $"""
            <td><b>{column.Name}</b></td><td>{Badge(column.Verdict)}</td><td>{Grounds(column)}</td>
            {Page.Number(VerdictWording.PValue(column.PValue))}{Page.Number(VerdictWording.Frequency(column))}
            """;
        Html titles = $"<th>Column</th><th>Verdict</th><th>Without it</th>{Page.NumberTitle("p-value")}{Page.NumberTitle("Chosen")}";
        return $"""
            <h3>The evidence for the kept columns</h3>
            <p class="introduction">Each is tested beside the others, so that about {Confirmation.FalseDiscoveryRate:0%} at most
            of those that pass are luck.
            A set replaces a column if it wins back {Replacement.LeastWonBack:0%} of what dropping that column loses.
            {VerdictWording.Unproven(result, spell)} {VerdictWording.Resamples(result)}</p>
            {Page.Folded(kept, RowsShown, "columns", columns => Page.Table(titles, columns.Select(Row)))}
            """;
    }

    private static Html Grounds(ColumnVerdict column) => column switch
    {
        { Verdict: Verdict.Needed, IsProven: true } => $"proven: no allowed set replaces it",
        { Verdict: Verdict.Needed } => $"unproven: no set that was tried replaces it",
        { Verdict: Verdict.Replaceable, StandIns: [] } => $"the other kept columns, or fewer, will do",
        { Verdict: Verdict.Replaceable } => $"take {Html.Join(" and ", column.StandIns.Select(Html.Name))}",
        _ => (Html)$"little may be lost",
    };

    private static Html Badge(Verdict verdict)
    {
        string colour = verdict switch { Verdict.Needed => "c2", Verdict.Replaceable => "c0", Verdict.Tentative => "c1", _ => "c7" };
        return $"""<b class="verdict {colour}">{VerdictWording.Name(verdict)}</b>""";
    }
}

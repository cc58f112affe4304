namespace CvFeatureSelection;

/// <summary>What a selection spent its budget on.</summary>
internal static class BudgetSection
{
    private const int RowsShown = 20, MostNamed = 12;

    public static Html Of(TableSelectionResult result)
    {
        if (result.Spending is not { } spending)
        {
            return Html.None;
        }

        static string Amount(double cost) => Numerals.Short(cost, digits: 6);
        Html Row(KeptColumn column)
        {
            double cost = spending.Costs[column.Name];
            return $"""
                <td><b>{column.Name}</b></td>{Page.Bar(cost > 0 ? cost / spending.Budget : 0)}{Page.Number(Amount(cost))}
                {Page.Importance(column.Importance, result.KeptColumns[0].Importance)}
                """;
        }

        double left = Math.Max(0, spending.Budget - spending.Spent);
        var tooDear = spending.Costs.ExceptBy(result.SelectedColumns, cost => cost.Key).Where(cost => cost.Value > left).ToList();
        var named = Html.Join(", ", tooDear.Take(MostNamed).Select(cost => (Html)$"{Html.Name(cost.Key)} ({Amount(cost.Value)})"));
        Html titles = $"""<th>Column</th><th colspan="2">Cost</th><th colspan="2">Importance</th>""";
        return Page.Section(
            "What the budget bought",
            $"""
            The kept columns cost {Amount(spending.Spent)} of the budget of {Amount(spending.Budget)}, which leaves {Amount(left)}.
            {Html.If(tooDear.Count > 0, $"That is too little for {named}{Html.If(tooDear.Count > MostNamed, $" and others")}.")}
            """,
            Html.If(result.KeptColumns.Count > 0, Page.Folded(result.KeptColumns, RowsShown, "columns", Table)));

        Html Table(IEnumerable<KeptColumn> columns) => Page.Table(titles, columns.Select(Row));
    }
}

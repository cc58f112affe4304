namespace CvFeatureSelection;

/// <summary>
/// The screening with the auto recipe's two decisions that need the label: which counters carry a trend, and whether the label's
/// numbers are codes of classes. They say what the problem is, so they are made once, and the outer folds keep them.
/// </summary>
/// <param name="Rows">The rows, with their label and candidates as decided.</param>
/// <param name="Screen">What screening made of those candidates.</param>
/// <param name="Warnings">What the caller should know of the decisions.</param>
/// <param name="HasCodedClasses">Whether the label's numbers were taken for classes.</param>
internal sealed record InformedScreen(TrainingTable Rows, ColumnScreen Screen, SelectionWarning[] Warnings, bool HasCodedClasses)
{
    /// <summary>Under the plain recipe it is the screening alone.</summary>
    public static InformedScreen Of(ColumnRoles roles, TableOptions options)
    {
        var rows = roles.ReadRows();
        var screen = ColumnScreen.Of(rows.Candidates, options.Settings.Threads);
        if (!options.IsAuto)
        {
            return new(rows, screen, Warnings: [], HasCodedClasses: false);
        }

        bool isTaskOpen = options is { Task: null, Link: null or TableLink.Identity, Increasing: [], Decreasing: [] };
        bool areCodes = isTaskOpen && LabelCodes.AreUnordered(rows.Label, screen.Kept);
        if (areCodes)
        {
            var cells = roles.Table[rows.Label.Name].TakeRows(rows.SourceRows);
            var classes = TableLabel.Read(cells, TableTask.Multiclass, positive: null, cased: null);
            string reason =
                Invariant($"its {classes.Classes.Length} numbers are taken for classes, since the columns put them in no order");
            rows = rows with { Label = classes with { Reason = reason } };
        }

        var trends = CounterTrends.Find(screen, rows.Label);
        if (trends.Length == 0)
        {
            return new(rows, screen, Warnings: [], areCodes);
        }

        var marked = Array.ConvertAll(rows.Candidates, one => trends.Contains(one) ? one with { IsTrend = true } : one);
        rows = rows with { Candidates = marked };
        return new(rows, ColumnScreen.Of(rows.Candidates, options.Settings.Threads), [CounterTrends.Warning(trends)], areCodes);
    }
}

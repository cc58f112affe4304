namespace CvFeatureSelection;

/// <summary>Refuses options for the final fit that it could not honour, before any time is spent on a search.</summary>
internal static class RefitOptions
{
    /// <exception cref="ArgumentException">An option needs the auto recipe, another label, or another kind of column.</exception>
    public static void Check(TableOptions options, TrainingTable rows, ReadColumn[] columns)
    {
        Cure? needsAuto = options switch
        {
            { Link: not null } => Cure.Link,
            { Pairs: not null } => Cure.Pairs,
            { Increasing: not [] } => Cure.Increasing,
            { Decreasing: not [] } => Cure.Decreasing,
            _ => null,
        };
        if (needsAuto is { } option && !options.IsAuto)
        {
            throw new Wording("Only the auto recipe has the final fit that ").Then(option).Then(" shapes. Add ")
                .Then(Cure.AutoRecipe).Then(".").ToError();
        }

        if (options.Link is { } link)
        {
            CheckLink(link, rows);
        }

        foreach (var column in columns.Where(column => column.Candidate.Direction != 0))
        {
            CheckDirection(column, rows.Label);
        }
    }

    private static void CheckLink(TableLink link, TrainingTable rows)
    {
        var label = rows.Label;
        if (Family.For(rows).Any(family => family.Link == link))
        {
            return;
        }

        int negative = Array.FindIndex(label.Values, value => value < 0);
        string obstacle = link == TableLink.Log && negative >= 0
            ? Invariant($"is {label.Values[negative]} in row {rows.SourceRows[negative] + 1}, and no logarithm is negative")
            : $"makes the task {label.Task}: {label.Reason}";
        string name = link.ToString().ToLowerInvariant();
        throw new Wording($"The {name} link does not suit the label '{label.Name}', which {obstacle}. Leave out ")
            .Then(Cure.Link).Then(", or set the task.").ToError();
    }

    private static void CheckDirection(ReadColumn column, TableLabel label)
    {
        string direction = column.Candidate.Direction > 0 ? "increasing" : "decreasing";
        if (label.Task == TableTask.Multiclass)
        {
            throw new ArgumentException(
                $"Column '{column.Name}' cannot be held {direction}, since the classes of '{label.Name}' have no order. "
                + "If they have one, number them and make the task regression.");
        }

        if (column is CategoryColumn { IsOrdered: false })
        {
            throw new ArgumentException(
                $"Column '{column.Name}' cannot be held {direction}, since it holds {column.Description}, which have no order. "
                + "Give it as numbers, dates, or true and false.");
        }
    }
}

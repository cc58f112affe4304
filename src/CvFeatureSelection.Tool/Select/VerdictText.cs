namespace CvFeatureSelection.Tool;

/// <summary>The verdicts on a table's columns, in the terminal.</summary>
internal static class VerdictText
{
    /// <summary>The kept columns with their verdicts, what those mean, and the verdicts of the other candidates.</summary>
    /// <param name="terminal">The terminal.</param>
    /// <param name="result">A result with verdicts.</param>
    /// <param name="mostRows">How many columns the table may have.</param>
    /// <param name="importance">A column's importance, as a cell.</param>
    public static void WriteKept(Terminal terminal, TableSelectionResult result, int mostRows, Func<KeptColumn, string> importance)
    {
        var kept = VerdictWording.OfKept(result).ToList();
        string[] Row(KeptColumn column, ColumnVerdict verdict) =>
            [column.Name, verdict.Describe(), importance(column), VerdictWording.Frequency(verdict)];
        terminal.Table(["Column", "Verdict", "Importance", "Chosen"], kept.Take(mostRows).Select(one => Row(one.Column, one.Verdict)), [3]);
        foreach (var group in kept.Skip(mostRows).Select(one => one.Verdict).OrderBy(one => one.Verdict).GroupBy(one => one.Describe()))
        {
            terminal.Paragraph($"Also keep, {group.Key}: {string.Join(", ", group.Select(column => column.Name))}.");
        }

        var meanings = kept.Select(one => one.Verdict.Verdict).Distinct().Order()
            .Select(verdict => $"{VerdictWording.Name(verdict)}: {VerdictWording.Meaning(verdict)}.");
        string[] notes = [.. meanings, VerdictWording.Unproven(result, FlagWording.FlagFor), VerdictWording.Resamples(result)];
        terminal.Paragraph(string.Join(' ', notes.Where(note => note != "")));
        terminal.Print();
    }

    /// <summary>The candidates that were not kept.</summary>
    public static void WriteLeftOut(Terminal terminal, TableSelectionResult result)
    {
        foreach (var group in VerdictWording.OfLeftOut(result))
        {
            string names = Phrases.Some([.. group.Select(column => column.Name)]);
            terminal.Paragraph($"{VerdictWording.Name(group.Key)} ({VerdictWording.Meaning(group.Key)}): {names}.");
        }
    }
}

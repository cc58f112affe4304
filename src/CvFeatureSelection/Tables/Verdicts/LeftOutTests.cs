namespace CvFeatureSelection;

/// <summary>The verdicts that candidates get if they are not selected. Whatever the deadline leaves untested has no evidence.</summary>
internal static class LeftOutTests
{
    /// <returns>A verdict for every candidate, the selected ones too, since all count towards the false discovery rate.</returns>
    public static ColumnVerdict[] Run(JudgedFit fit, Confirmation? confirmation, Deadline deadline)
    {
        double[] alone = PValues(fit, confirmation?.Tests, given: [], _ => true, deadline);
        var selected = fit.Encoded.Design.EncodingsOf(fit.Selection.Subset);
        double room = fit.Options.Budget - selected.Sum(column => column.Column.Candidate.Cost);
        var names = selected.Select(column => column.Column.Name).ToHashSet();
        bool IsShutOut(ReadColumn column) =>
            !names.Contains(column.Name) && (selected.Length >= fit.Options.MaxColumns || column.Candidate.Cost > room);
        double[] beside = PValues(fit, confirmation?.Tests, selected, IsShutOut, deadline);

        double related = GreatestPassing(alone, discoveries: 0), helpful = GreatestPassing(beside, confirmation?.Confirmed.Count ?? 0);
        ColumnVerdict Judge(ReadColumn column, int j) => beside[j] <= helpful && LowersCriterion(fit, column, deadline)
            ? new(column.Name, Verdict.NoRoom) { PValue = beside[j] }
            : new(column.Name, alone[j] <= related ? Verdict.Redundant : Verdict.NoEvidence) { PValue = alone[j] };
        return [.. fit.Candidates.Select(Judge)];
    }

    /// <summary>For each candidate, its p-value beside some of the selected columns, or NaN if it is not tested.</summary>
    private static double[] PValues(
        JudgedFit fit, ColumnTests? tests, EncodedColumn[] given, Predicate<ReadColumn> isWanted, Deadline deadline)
    {
        double[] pValues = Array.ConvertAll(fit.Candidates, _ => double.NaN);
        int[] wanted = [.. Enumerable.Range(0, pValues.Length).Where(j => isWanted(fit.Candidates[j]))];
        if (tests is null || wanted.Length == 0)
        {
            return pValues;
        }

        var test = tests.Beside(given);
        ColumnBlock[] known = [.. given.SelectMany(column => column.Blocks)];
        Workers.For(wanted.Length, fit.Options.Settings.Threads, index =>
        {
            if (!deadline.IsDue)
            {
                int j = wanted[index];
                pValues[j] = test.Run(known, fit.Encode(j).Blocks, level: Confirmation.FalseDiscoveryRate).PValue;
            }
        });
        return pValues;
    }

    /// <summary>Benjamini and Hochberg's step-up rule, after so many other discoveries. It is negative if none passes.</summary>
    private static double GreatestPassing(double[] pValues, int discoveries) => pValues.Where(p => !double.IsNaN(p)).Order()
        .Where((p, rank) => p <= Confirmation.Level(discoveries + rank + 1, pValues.Length))
        .LastOrDefault(-1);

    /// <summary>The criterion knows nothing of a column outside a shortlist, so there the test decides alone.</summary>
    private static bool LowersCriterion(JudgedFit fit, ReadColumn column, Deadline deadline)
    {
        var input = Array.Find(fit.Encoded.Design.Inputs, input => input.Name == column.Name);
        if (input is null || !fit.Encoded.HasAllColumns)
        {
            return true;
        }

        try
        {
            int[] enlarged = [.. fit.Selection.Subset.Concat(input.Columns).Order()];
            return fit.Encoded.Problem.Evaluate(enlarged, deadline).Objective < fit.Selection.Objective;
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            return true;
        }
    }
}

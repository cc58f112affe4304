namespace CvFeatureSelection;

/// <summary>What a selection spent of the budget that <see cref="TableSelector.WithBudget"/> gave it.</summary>
public sealed class BudgetSpending
{
    private BudgetSpending(double budget, TableOutcome outcome)
    {
        Budget = budget;
        Costs = outcome.Encoded.Rows.Candidates.ToDictionary(column => column.Name, column => column.Cost).AsReadOnly();
        Spent = outcome.Model.Columns.Sum(name => Costs[name]);
    }

    /// <summary>The most that could be spent.</summary>
    public double Budget { get; }

    /// <summary>What the selected columns cost together.</summary>
    public double Spent { get; }

    /// <summary>The cost of each candidate, selected or not.</summary>
    public IReadOnlyDictionary<string, double> Costs { get; }

    /// <summary>What was spent, and of how much.</summary>
    public override string ToString() => Invariant($"{Spent} of {Budget}");

    internal static BudgetSpending? Of(TableOutcome outcome, TableOptions options) =>
        double.IsFinite(options.Budget) ? new(options.Budget, outcome) : null;
}

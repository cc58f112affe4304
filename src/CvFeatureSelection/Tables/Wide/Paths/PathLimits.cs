namespace CvFeatureSelection;

/// <summary>What the caller's constraints ask of a path.</summary>
/// <param name="Required">The inputs that it takes first.</param>
/// <param name="Costs">Each input's cost.</param>
/// <param name="Budget">The most that its inputs may cost together.</param>
internal sealed record PathLimits(int[] Required, double[] Costs, double Budget)
{
    // A path that ranks by value for money adds this share of the budget to each cost, so that free columns of noise do not lead.
    private const double SurchargeShare = 0.02;

    /// <summary>Whether the budget rules any set out.</summary>
    public bool HasBudget { get; } = Costs.Sum() > Budget;

    /// <summary>Each <see cref="PathRule.Surcharge"/> to try: a dear column may be worth more than all that it crowds out.</summary>
    public double[] Surcharges => HasBudget && Budget > 0 ? [double.PositiveInfinity, SurchargeShare * Budget] : [double.PositiveInfinity];

    public static PathLimits Of(ReadColumn[] columns, TableOptions options) => new(
        [.. Enumerable.Range(0, columns.Length).Where(j => columns[j].Candidate.IsRequired)],
        Array.ConvertAll(columns, column => column.Candidate.Cost),
        options.Budget);
}

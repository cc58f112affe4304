namespace CvFeatureSelection;

public abstract partial class CvSelector<TSelf>
{
    private ConstraintOptions Constraints => Options.Constraints;

    /// <summary>Selects at least this many features.</summary>
    public TSelf WithMinFeatures(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return With(Constraints with { Min = count });
    }

    /// <summary>Selects at most this many features. Each member of a group counts.</summary>
    public TSelf WithMaxFeatures(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return With(Constraints with { Max = count });
    }

    /// <summary>Always selects these features, besides any that earlier calls required.</summary>
    public TSelf WithRequiredFeatures(params int[] indices) => Require(FeatureKey.From(indices));

    /// <inheritdoc cref="WithRequiredFeatures(int[])"/>
    public TSelf WithRequiredFeatures(params string[] names) => Require(FeatureKey.From(names));

    /// <summary>Never selects these features, nor any that earlier calls excluded.</summary>
    public TSelf WithExcludedFeatures(params int[] indices) => Exclude(FeatureKey.From(indices));

    /// <inheritdoc cref="WithExcludedFeatures(int[])"/>
    public TSelf WithExcludedFeatures(params string[] names) => Exclude(FeatureKey.From(names));

    /// <summary>Adds a group that is selected whole or not at all, such as a one-hot variable. Overlapping groups merge.</summary>
    public TSelf WithFeatureGroup(params int[] indices) => Group(FeatureKey.From(indices));

    /// <inheritdoc cref="WithFeatureGroup(int[])"/>
    public TSelf WithFeatureGroup(params string[] names) => Group(FeatureKey.From(names));

    /// <summary>Keeps the summed cost of the selected features within a budget.</summary>
    /// <param name="costs">A finite cost of 0 or more for each feature.</param>
    /// <param name="budget">The most that may be spent.</param>
    public TSelf WithBudget(IEnumerable<double> costs, double budget)
    {
        ArgumentNullException.ThrowIfNull(costs);
        double[] copy = [.. costs];
        int bad = Array.FindIndex(copy, cost => !(cost >= 0 && double.IsFinite(cost)));
        if (bad >= 0)
        {
            throw new ArgumentException(
                Invariant($"The cost of feature {bad} is {copy[bad]}, but must be finite and not negative."), nameof(costs));
        }

        return budget >= 0
            ? With(Constraints with { Costs = copy, Budget = budget })
            : throw new ArgumentOutOfRangeException(nameof(budget), Invariant($"The budget is {budget}, but must be 0 or more."));
    }

    private TSelf Require(FeatureKey[] features) => With(Constraints with { Required = [.. Constraints.Required, .. features] });

    private TSelf Exclude(FeatureKey[] features) => With(Constraints with { Excluded = [.. Constraints.Excluded, .. features] });

    private TSelf Group(FeatureKey[] features) => With(Constraints with { Groups = [.. Constraints.Groups, features] });

    private TSelf With(ConstraintOptions constraints) => With(Options with { Constraints = constraints });
}

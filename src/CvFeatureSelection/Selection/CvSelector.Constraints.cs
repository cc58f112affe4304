namespace CvFeatureSelection;

public abstract partial class CvSelector<TSelf>
{
    private ConstraintOptions Constraints => Options.Constraints;

    /// <summary>Selects at least this many features.</summary>
    public TSelf WithMinFeatures(int count) => With(Constraints.WithMin(count));

    /// <summary>Selects at most this many features. Each member of a group counts.</summary>
    public TSelf WithMaxFeatures(int count) => With(Constraints.WithMax(count));

    /// <summary>Always selects these features, besides any that earlier calls required.</summary>
    public TSelf WithRequiredFeatures(params int[] indices) => With(Constraints.Require(FeatureKey.From(indices)));

    /// <inheritdoc cref="WithRequiredFeatures(int[])"/>
    public TSelf WithRequiredFeatures(params string[] names) => With(Constraints.Require(FeatureKey.From(names)));

    /// <summary>Never selects these features, nor any that earlier calls excluded.</summary>
    public TSelf WithExcludedFeatures(params int[] indices) => With(Constraints.Exclude(FeatureKey.From(indices)));

    /// <inheritdoc cref="WithExcludedFeatures(int[])"/>
    public TSelf WithExcludedFeatures(params string[] names) => With(Constraints.Exclude(FeatureKey.From(names)));

    /// <summary>Adds a group that is selected whole or not at all, such as a one-hot variable. Overlapping groups merge.</summary>
    public TSelf WithFeatureGroup(params int[] indices) => With(Constraints.Group(FeatureKey.From(indices)));

    /// <inheritdoc cref="WithFeatureGroup(int[])"/>
    public TSelf WithFeatureGroup(params string[] names) => With(Constraints.Group(FeatureKey.From(names)));

    /// <summary>Keeps the summed cost of the selected features within a budget.</summary>
    /// <param name="costs">A finite cost of 0 or more for each feature.</param>
    /// <param name="budget">The most that may be spent.</param>
    public TSelf WithBudget(IEnumerable<double> costs, double budget) => With(Constraints.WithBudget(costs, budget));

    private TSelf With(ConstraintOptions constraints) => With(Options with { Constraints = constraints });
}

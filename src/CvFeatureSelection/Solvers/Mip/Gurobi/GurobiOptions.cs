using System.Reflection;

namespace CvFeatureSelection;

/// <summary>
/// How <see cref="CvSelector{TSelf}.UseGurobi(GurobiOptions)"/> finds and runs Gurobi. The time limit, the threads, the seed
/// and the logger are the selector's own.
/// </summary>
public sealed class GurobiOptions
{
    // A tenth of the tolerance to which Gurobi's proof is checked.
    private const double DefaultGap = 1e-7;

    /// <summary>
    /// The relative gap at which Gurobi may stop, its <c>MIPGap</c>. The default is 1e-7. A search that stops with its bounds
    /// more than 1e-6 apart is <see cref="SelectionStatus.Unproven"/>.
    /// </summary>
    public double Gap
    {
        get;
        init
        {
            if (value < 0 || !double.IsFinite(value))
            {
                throw new ArgumentOutOfRangeException(
                    nameof(value), Invariant($"The gap is {value}, but must be finite and not negative."));
            }

            field = value;
        }
    } = DefaultGap;

    /// <summary>
    /// Drops local search's start and the bounds on the weights, which the published solves did without. Local search then runs
    /// after the solve, only to challenge Gurobi's bound.
    /// </summary>
    public bool AsPublished { get; init; }

    /// <summary>
    /// Any Gurobi parameters, by name. They are set before the environment starts, so those of licences and clusters work
    /// too, and they override the values that the library would set. As in Gurobi, case and underscores in a name do not count.
    /// </summary>
    /// <example><code>new GurobiOptions { Parameters = { ["MIPFocus"] = "2" } }</code></example>
    public IDictionary<string, string> Parameters { get; private init; } = new Dictionary<string, string>(ParameterNames.Comparer);

    /// <summary>
    /// A started <c>GRBEnv</c> to use instead of a new one for each search. It is neither changed nor disposed, and searches
    /// that share it take turns. <see cref="Parameters"/> are then set on each model.
    /// </summary>
    public IDisposable? Environment
    {
        get;
        init
        {
            if (value is not null && value.GetType().FullName != GurobiLocator.EnvironmentType)
            {
                throw new ArgumentException($"The environment is a {value.GetType()}, but must be a Gurobi.GRBEnv.", nameof(value));
            }

            field = value;
        }
    }

    /// <summary>
    /// Gurobi's .NET assembly, <c>typeof(GRBEnv).Assembly</c>. By default it is looked for among the loaded assemblies, then
    /// beside the application, then under <c>GUROBI_HOME</c>.
    /// </summary>
    public Assembly? Assembly { get; init; }

    /// <summary>
    /// The folder of a Gurobi installation, such as <c>GUROBI_HOME</c> names; or the file of its .NET assembly, or that file's
    /// folder. If this is set, no other place is searched.
    /// </summary>
    public string? AssemblyPath { get; init; }

    /// <summary>A checked copy, which later changes to <see cref="Parameters"/> do not reach.</summary>
    internal GurobiOptions Snapshot()
    {
        foreach (var (name, value) in Parameters)
        {
            if (value is null)
            {
                throw new ArgumentException($"The Gurobi parameter '{name}' has no value.");
            }
        }

        return new()
        {
            Gap = Gap,
            AsPublished = AsPublished,
            Parameters = new Dictionary<string, string>(Parameters, ParameterNames.Comparer),
            Environment = Environment,
            Assembly = Assembly,
            AssemblyPath = AssemblyPath,
        };
    }
}

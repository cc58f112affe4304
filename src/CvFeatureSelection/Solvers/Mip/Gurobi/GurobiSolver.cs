using System.Diagnostics.CodeAnalysis;

namespace CvFeatureSelection;

/// <summary>Hands the single-level model to Gurobi. It owns the model, and the environment unless that is lent.</summary>
[RequiresUnreferencedCode(GurobiApi.NeedsReflection)]
[RequiresDynamicCode(GurobiApi.NeedsReflection)]
internal sealed class GurobiSolver(GurobiOptions options) : ISolver
{
    private static readonly TimeSpan DeadlineCheckInterval = TimeSpan.FromMilliseconds(10);

    private readonly GurobiParameters parameters = new(options);

    // A failure is not kept, so a later fit looks again.
    private readonly Lazy<GurobiApi> api =
        new(() => new GurobiApi(GurobiLocator.Find(options), new Secrets(options.Parameters)), LazyThreadSafetyMode.PublicationOnly);

    public GurobiOptions Options => options;

    public void Check(Problem problem)
    {
        Formulation.CheckSize(problem, gammas: 1);
        _ = api.Value;
    }

    public SelectionStatus Solve(SearchState state)
    {
        if (!options.AsPublished)
        {
            LocalSearch.Run(state);
        }

        return options.Environment is { } lent ? SolveInLentEnvironment(state, lent) : SolveInNewEnvironment(state);
    }

    private SelectionStatus SolveInNewEnvironment(SearchState state)
    {
        const bool Empty = true;
        using var environment = (IDisposable)api.Value.NewEnvironment(Empty);
        foreach (var (name, value) in parameters.ForNewEnvironment())
        {
            api.Value.SetOnEnvironment(environment, name, value);
        }

        api.Value.Start(environment);
        return SolveIn(state, environment);
    }

    /// <summary>An environment is not thread-safe, but a selector is, so searches take turns with it.</summary>
    private SelectionStatus SolveInLentEnvironment(SearchState state, IDisposable environment)
    {
        while (!Monitor.TryEnter(environment, DeadlineCheckInterval))
        {
            state.Deadline.ThrowIfDue();
        }

        try
        {
            return SolveIn(state, environment);
        }
        finally
        {
            Monitor.Exit(environment);
        }
    }

    private SelectionStatus SolveIn(SearchState state, IDisposable environment)
    {
        var problem = state.Problem;
        var formulation = new Formulation(problem, [problem.Gamma], bounded: !options.AsPublished, state.Deadline);
        using var model = new GurobiModel(api.Value, environment);
        model.Set(parameters.ForModel(problem.Settings));
        model.Load(formulation.Model, state.Deadline);

        void BeforeSolve() => model.Set(parameters.ForSolve(state.Deadline));
        return new GurobiSearch(formulation, model, state).Run(usesStart: !options.AsPublished, BeforeSolve);
    }
}

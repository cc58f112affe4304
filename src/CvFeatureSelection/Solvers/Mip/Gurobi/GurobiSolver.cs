using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace CvFeatureSelection;

/// <summary>Hands the single-level model to Gurobi. It owns the environment, the model and their parameters.</summary>
[RequiresUnreferencedCode(GurobiApi.NeedsReflection)]
[RequiresDynamicCode(GurobiApi.NeedsReflection)]
internal sealed class GurobiSolver(GurobiOptions options) : ISolver
{
    // A failure is not kept, so a later fit looks again.
    private readonly Lazy<GurobiApi> api =
        new(() => new(GurobiLocator.Find(options), new(options.Parameters)), LazyThreadSafetyMode.PublicationOnly);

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

        if (options.Environment is not { } lent)
        {
            using var own = (IDisposable)api.Value.NewEnvironment(true);

            // Quiet from the first, or Gurobi prints its banner and echoes the credentials.
            foreach (var (name, value) in NotOverridden([("OutputFlag", 0), ("LogToConsole", 0)]).Concat(options.Parameters))
            {
                api.Value.SetOnEnvironment(own, name, value);
            }

            api.Value.Start(own);
            return Solve(state, own);
        }

        // An environment is not thread-safe, but a selector is.
        while (!Monitor.TryEnter(lent, millisecondsTimeout: 10))
        {
            state.Deadline.ThrowIfDue();
        }

        try
        {
            return Solve(state, lent);
        }
        finally
        {
            Monitor.Exit(lent);
        }
    }

    private SelectionStatus Solve(SearchState state, IDisposable environment)
    {
        var problem = state.Problem;
        var formulation = new Formulation(problem, [problem.Gamma], bounded: !options.AsPublished, state.Deadline);
        using var model = new GurobiModel(api.Value, environment);
        void Set(IEnumerable<KeyValuePair<string, string>> parameters)
        {
            foreach (var (name, value) in parameters)
            {
                model.Set(name, value);
            }
        }

        // A model has copied the parameters of its environment. The log is turned on last, for the callback alone.
        Set(NotOverridden(Defaults(problem.Settings)));
        Set(options.Environment is null ? [] : options.Parameters);
        Set(NotOverridden([("OutputFlag", 1)]));
        model.Load(formulation.Model, state.Deadline);
        return new GurobiSearch(formulation, model, state).Run(usesStart: !options.AsPublished, BeforeSolve);

        void BeforeSolve() => Set(NotOverridden([("TimeLimit", state.Deadline.Remaining.TotalSeconds)]));
    }

    private (string, double)[] Defaults(Settings settings) =>
    [
        ("LogToConsole", 0),
        ("MIPGap", options.Gap),
        ("IntegralityFocus", 1),
        ("NonConvex", 0),
        ("Threads", Math.Min(settings.Threads, GurobiCodes.MaxThreads)),
        ("Seed", (uint)settings.Seed % (GurobiCodes.MaxInt + 1)),
    ];

    private IEnumerable<KeyValuePair<string, string>> NotOverridden((string Name, double Value)[] defaults) => defaults
        .Where(parameter => !options.Parameters.ContainsKey(parameter.Name))
        .Select(parameter => KeyValuePair.Create(parameter.Name, parameter.Value.ToString(CultureInfo.InvariantCulture)));
}

using System.Collections.Concurrent;

namespace Gurobi;

/// <summary>
/// What a test makes the stand-in do, and what the stand-in saw.
/// An environment follows the script that was current at its creation.
/// </summary>
internal sealed class Script
{
    private static readonly AsyncLocal<Script?> Flowing = new();

    public static Script Current => Flowing.Value ?? new();

    public ConcurrentQueue<GRBEnv> Environments { get; } = [];
    public ConcurrentQueue<GRBModel> Models { get; } = [];

    /// <summary>What Gurobi would have printed.</summary>
    public ConcurrentQueue<string> Console { get; } = [];

    /// <summary>Runs in <c>Start</c>, where a licence is checked.</summary>
    public Action<GRBEnv> OnStart { get; init; } = _ => { };

    /// <summary>Runs in <c>Optimize</c>, before earlier calls of <c>Terminate</c> are forgotten.</summary>
    public Action<GRBModel> OnOptimize { get; init; } = _ => { };

    /// <summary>Gives the outcome of a solve; by default SCIP's.</summary>
    public Func<GRBModel, Outcome> Solve { get; init; } = model => model.SolveWithScip();

    /// <summary>Makes this the script of the calling test.</summary>
    public Script Begin() => Flowing.Value = this;
}

/// <summary>The attributes that a solve leaves. One that is null throws when it is read.</summary>
internal sealed record Outcome(
    int Status, double? Bound = null, double? Objective = null, IReadOnlyDictionary<string, double>? Values = null);

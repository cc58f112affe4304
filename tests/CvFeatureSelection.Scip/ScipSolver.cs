using System.Runtime.InteropServices;
using static CvFeatureSelection.Scip.Native;

namespace CvFeatureSelection.Scip;

/// <summary>
/// Solves an LP or MPS file, on one thread, with the SCIP that Google.OrTools carries. A quadratic objective must be convex, and
/// its variables bounded: SCIP approximates it by tangents, and on free variables that may never end.
/// </summary>
public sealed class ScipSolver
{
    private const double Infinity = 1e20;
    private const int Off = 3;

    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromMinutes(5);
    public double Gap { get; init; }

    /// <summary>
    /// Turns off cuts, heuristics and strong branching, which cost more than they save on a few features, and presolve, which
    /// now and then loses the optimum of a quadratic model.
    /// </summary>
    public bool Plain { get; init; }

    /// <summary>Values of some variables, by name, from which SCIP tries to complete a first solution.</summary>
    public IReadOnlyDictionary<string, double>? Start { get; init; }

    /// <summary>Is asked every few nodes whether to go on. If not, the status is <see cref="ScipStatus.NodeLimit"/>.</summary>
    public Func<ScipResult, bool>? ShouldContinue { get; init; }

    /// <exception cref="InvalidOperationException">SCIP failed, as it does on a file that it cannot read.</exception>
    public ScipResult Solve(string path)
    {
        Check(SCIPcreate(out nint scip));
        try
        {
            SCIPsetMessagehdlrQuiet(scip, 1);
            Check(SCIPincludeDefaultPlugins(scip));
            Check(SCIPreadProb(scip, path, null));
            Configure(scip);
            var variables = Variables(scip);
            AddStart(scip, variables);

            // SCIP resumes where a node limit stopped it.
            ScipResult? result = null;
            do
            {
                Check(SCIPsetLongintParam(scip, "limits/totalnodes", ShouldContinue is null ? -1 : (result?.Nodes ?? 0) * 9 / 8 + 1));
                Check(SCIPsolve(scip));
                result = Result(scip, variables);
            }
            while (result.Status == ScipStatus.NodeLimit && ShouldContinue!(result));
            return result;
        }
        finally
        {
            Check(SCIPfree(ref scip));
        }
    }

    private static void Check(int code)
    {
        if (code != 1)
        {
            throw new InvalidOperationException(FormattableString.Invariant($"SCIP failed with code {code}."));
        }
    }

    private static Dictionary<string, nint> Variables(nint scip) => Enumerable.Range(0, SCIPgetNOrigVars(scip))
        .Select(i => Marshal.ReadIntPtr(SCIPgetOrigVars(scip), i * nint.Size))
        .DistinctBy(Name).ToDictionary(Name);

    private static string Name(nint variable) => Marshal.PtrToStringUTF8(SCIPvarGetName(variable))!;

    private static ScipResult Result(nint scip, Dictionary<string, nint> variables)
    {
        nint best = SCIPgetBestSol(scip);
        double bound = SCIPgetDualbound(scip);
        return new(
            (ScipStatus)SCIPgetStatus(scip),
            best == 0 ? double.PositiveInfinity : SCIPgetSolOrigObj(scip, best),
            Math.Abs(bound) < Infinity ? bound : bound * double.PositiveInfinity,
            SCIPgetNTotalNodes(scip),
            best == 0 ? [] : variables.ToDictionary(variable => variable.Key, variable => SCIPgetSolVal(scip, best, variable.Value)));
    }

    private void Configure(nint scip)
    {
        Check(SCIPsetRealParam(scip, "limits/time", TimeLimit.TotalSeconds));
        Check(SCIPsetRealParam(scip, "limits/gap", Gap));
        Check(SCIPsetBoolParam(scip, "misc/catchctrlc", 0));
        Check(SCIPsetBoolParam(scip, "constraints/nonlinear/assumeconvex", 1));

        // With this reduction, SCIP 10.0 fixes the last free binary of some of these models to the worse value.
        Check(SCIPsetBoolParam(scip, "constraints/linear/dualpresolving", 0));
        if (Plain)
        {
            // The default of 1e-6 in each row adds up, over many classes, to more than a proof may be off.
            Check(SCIPsetRealParam(scip, "numerics/feastol", 1e-7));
            Check(SCIPsetIntParam(scip, "presolving/maxrounds", 0));
            Check(SCIPsetBoolParam(scip, "nlhdlr/quadratic/enabled", 0));
            Check(SCIPsetIntParam(scip, "constraints/nonlinear/propfreq", -1));
            Check(SCIPsetHeuristics(scip, Off, 1));
            Check(SCIPsetSeparating(scip, Off, 1));
            Check(SCIPsetIntParam(scip, "branching/pscost/priority", 100_000));
        }
    }

    private void AddStart(nint scip, Dictionary<string, nint> variables)
    {
        if (Start is not { Count: > 0 })
        {
            return;
        }

        Check(SCIPsetIntParam(scip, "heuristics/completesol/freq", 0));
        Check(SCIPsetRealParam(scip, "heuristics/completesol/maxunknownrate", 1));
        Check(SCIPcreatePartialSol(scip, out nint solution, 0));
        foreach (var (name, value) in Start)
        {
            Check(SCIPsetSolVal(scip, solution, variables[name], value));
        }

        Check(SCIPaddSolFree(scip, ref solution, out _));
    }
}

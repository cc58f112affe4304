using CvFeatureSelection.Scip;

namespace Gurobi;

public class GRBModel : IDisposable
{
    private readonly GRBEnv env;
    private readonly string? file;
    private GRBCallback? callback;
    private volatile bool terminated;

    public GRBModel(GRBEnv env)
    {
        if (!env.IsStarted || env.IsDisposed || env.Model is not null)
        {
            throw new GRBException(10003, "The environment is not started, or is in use");
        }

        (this.env, env.Model, Settings) = (env, this, new(env.Script, env.Settings));
        env.Script.Models.Enqueue(this);
    }

    public GRBModel(GRBEnv env, string filename)
        : this(env) => file = filename;

    public int Status => Outcome?.Status ?? 1;
    public int SolCount => Outcome?.Values is null ? 0 : 1;
    public double ObjVal => Outcome?.Objective ?? throw GRBException.NotAvailable(nameof(ObjVal));
    public double ObjBound => Outcome?.Bound ?? throw GRBException.NotAvailable(nameof(ObjBound));

    internal Settings Settings { get; }
    internal List<GRBVar> Variables { get; } = [];
    internal List<Constraint> Constraints { get; } = [];
    internal GRBExpr Objective { get; private set; } = new GRBLinExpr();
    internal Outcome? Outcome { get; private set; }
    internal bool IsTerminated => terminated;
    internal bool IsDisposed { get; private set; }

    public GRBVar AddVar(double lb, double ub, double obj, char type, string name)
    {
        Variables.Add(new(this, lb, ub, type, name));
        Objective.Terms.Add((obj, Variables[^1]));
        return Variables[^1];
    }

    /// <summary>A missing lower bound is 0, not −∞.</summary>
    public GRBVar[] AddVars(double[]? lb, double[]? ub, double[]? obj, char[]? type, string[] names) =>
        [.. names.Select((name, i) => AddVar(lb?[i] ?? 0, ub?[i] ?? 1e100, obj?[i] ?? 0, type?[i] ?? 'C', name))];

    /// <summary>There is no overload with a number on the right.</summary>
    public GRBConstr AddConstr(GRBLinExpr lhs, char sense, GRBLinExpr rhs, string name)
    {
        var terms = lhs.Terms.Concat(rhs.Terms.Select(term => (-term.Coefficient, term.Variable)));
        Constraints.Add(new(name, [.. terms], sense, rhs.Constant - lhs.Constant));
        return new();
    }

    public GRBGenConstr AddGenConstrIndicator(GRBVar binvar, int binval, GRBLinExpr expr, char sense, double rhs, string name)
    {
        Constraints.Add(new(name, [.. expr.Terms], sense, rhs - expr.Constant, binvar, binval));
        return new();
    }

    /// <summary>Replaces the whole objective, the costs given to <see cref="AddVar"/> included.</summary>
    public void SetObjective(GRBExpr expr, int sense) =>
        Objective = sense == 1 ? expr : throw new NotSupportedException("Only minimisation.");

    public void SetObjective(GRBExpr expr) => SetObjective(expr, 1);

    public void Set(string param, string value) => Settings.Set(param, value, started: true);

    public void SetCallback(GRBCallback? cb) => callback = cb;

    public void Update() => ObjectDisposedException.ThrowIf(IsDisposed, this);

    public void Terminate() => terminated = true;

    public void Optimize()
    {
        Update();
        Outcome = null;
        env.Script.OnOptimize(this);
        terminated = false;
        Log("Non-default parameters:\n" + string.Concat(Settings.Select(setting => $"{setting.Key}  {setting.Value}\n")));
        Log(Invariant($"Optimize a model with {Constraints.Count} rows and {Variables.Count} columns\n"));
        Call(GRBCallback.Polling);
        Call(GRBCallback.Mip, bound: -1e100);
        Outcome = env.Script.Solve(this);
    }

    public void Dispose() => (IsDisposed, env.Model) = (true, null);

    internal void Call(int where, double bound = -1e100, IReadOnlyDictionary<string, double>? values = null, string? text = null) =>
        callback?.Call(where, bound, values, text);

    internal Outcome SolveWithScip()
    {
        double best = double.PositiveInfinity;
        bool Report(ScipResult now)
        {
            if (now.Objective < best)
            {
                best = now.Objective;
                Call(GRBCallback.MipSolution, values: now.Values);
            }

            Call(GRBCallback.Mip, Math.Clamp(now.Bound, -1e100, 1e100));
            return !terminated && now.Nodes < Settings.Number("NodeLimit", 1e100);
        }

        var solver = new ScipSolver
        {
            TimeLimit = TimeSpan.FromSeconds(Math.Min(Settings.Number("TimeLimit", 1e100), 1e6)),

            // Gurobi divides the distance between the bounds by the upper one, and SCIP by the lower.
            Gap = 1 / (1 - Math.Min(Settings.Number("MIPGap", 1e-4), 0.999)) - 1,
            Plain = true,
            Start = Variables.Where(variable => variable.Start < 1e101).ToDictionary(variable => variable.Name, variable => variable.Start),
            ShouldContinue = Report,
        };
        var result = file is null ? LpFile.Use(this, solver.Solve) : solver.Solve(file);
        int status = result.Status switch
        {
            ScipStatus.Optimal or ScipStatus.GapLimit => 2,
            ScipStatus.Infeasible => 3,
            ScipStatus.InfeasibleOrUnbounded => 4,
            ScipStatus.Unbounded => 5,
            ScipStatus.TimeLimit => 9,
            _ => terminated ? 11 : 8,
        };
        Report(result);
        return result.Values.Count == 0 ? new(status, result.Bound) : new(status, result.Bound, result.Objective, result.Values);
    }

    private void Log(string text)
    {
        Settings.Print(text);
        if (Settings.Number("OutputFlag", 1) == 1)
        {
            Call(GRBCallback.Message, text: text);
        }
    }
}

internal sealed record Constraint(
    string Name, (double Coefficient, GRBVar Variable)[] Terms, char Sense, double Right, GRBVar? Trigger = null, int Value = 0);

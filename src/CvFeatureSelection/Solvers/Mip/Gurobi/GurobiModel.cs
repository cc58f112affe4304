using System.Runtime.ExceptionServices;

namespace CvFeatureSelection;

/// <summary>Hears of a solve as it runs, on Gurobi's callback thread. Values are those of the model's first binaries.</summary>
internal interface ISolveListener
{
    void OnSolution(double[] values);

    void OnBound(double bound);

    void OnMessage(string text);
}

/// <summary>The end of a solve. There may be no solution, and the bound may be −∞.</summary>
internal sealed record SolveResult(GurobiStatus Status, double Bound, (double[] Values, double Objective)? Solution);

/// <summary>A <c>GRBModel</c>, typed.</summary>
internal sealed class GurobiModel(GurobiApi api, object environment) : IDisposable
{
    private readonly object model = api.NewModel(environment);
    private readonly List<object> variables = [];
    private object[] binaries = [];

    public void Dispose() => ((IDisposable)model).Dispose();

    public void Set(string parameter, string value) => api.SetOnModel(model, parameter, value);

    public void Load(MipModel source, Deadline deadline)
    {
        foreach (var (name, lower, upper, _, isBinary) in source.Variables)
        {
            double least = Math.Max(lower, -GurobiCodes.Infinity), most = Math.Min(upper, GurobiCodes.Infinity);
            variables.Add(api.AddVar(model, least, most, 0.0, isBinary ? 'B' : 'C', name));
        }

        api.Update(model);
        binaries = (object[])Array.CreateInstance(api.VariableType, source.Variables.TakeWhile(variable => variable.IsBinary).Count());
        variables.CopyTo(0, binaries, 0, binaries.Length);
        foreach (var row in source.Rows)
        {
            deadline.ThrowIfDue();
            Add(row);
        }

        var costs = source.Variables.Select((variable, position) => new Term(position, variable.Cost));
        object objective = Linear(costs.Where(term => term.Coefficient != 0), source.Constant);
        objective = source.Products.Count > 0 ? api.NewQuadratic(objective) : objective;
        foreach (var (first, second, coefficient) in source.Products)
        {
            deadline.ThrowIfDue();
            api.AddProduct(objective, coefficient, variables[first], variables[second]);
        }

        api.SetObjective(model, objective, GurobiCodes.Minimize);
    }

    /// <summary>A plain row takes an expression on its right, but an indicator takes a number.</summary>
    public void Add(Row row) => _ = row.If is var (binary, value)
        ? api.AddGenConstrIndicator(model, variables[binary], value, Linear(row.Terms), (char)row.Sense, row.Right, row.Name)
        : api.AddConstr(model, Linear(row.Terms), (char)row.Sense, Linear([], row.Right), row.Name);

    /// <summary>Gives the binaries a start. They determine the other variables, which Gurobi fills in.</summary>
    public void SetStart(double[] values)
    {
        foreach (var (binary, value) in binaries.Zip(values))
        {
            api.SetStart(binary, value);
        }
    }

    /// <summary>Solves until Gurobi ends or the deadline is due. A listener's exception stops the solve and is rethrown.</summary>
    public SolveResult Solve(ISolveListener listener, Deadline deadline)
    {
        Exception? failure = null;
        object callback = api.NewCallback((object self, int where) =>
        {
            try
            {
                Relay(self, where, listener);
            }
            catch (Exception exception)
            {
                // It must not unwind through Gurobi's native frames.
                Interlocked.CompareExchange(ref failure, exception, null);
            }
        });

        api.SetCallback(model, callback);
        var status = Optimize(() => deadline.IsDue || Volatile.Read(ref failure) is not null);
        GC.KeepAlive(callback);
        if (failure is not null)
        {
            ExceptionDispatchInfo.Throw(failure);
        }

        return new(status, Read(api.ObjBound) as double? ?? double.NegativeInfinity, Read(api.SolCount) is > 0
            ? (Array.ConvertAll(binaries, binary => (double)api.X(binary)), (double)api.ObjVal(model))
            : null);
    }

    /// <summary>Gurobi forgets a request to stop that comes before the solve has begun, so a watcher repeats it until the end.</summary>
    private GurobiStatus Optimize(Func<bool> mustStop)
    {
        using var finished = new ManualResetEventSlim();
        var watcher = Task.Factory.StartNew(
            () =>
            {
                while (!finished.Wait(millisecondsTimeout: 10))
                {
                    _ = mustStop() ? api.Terminate(model) : null;
                }
            },
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            api.Optimize(model);
            return (GurobiStatus)(int)api.Status(model);
        }
        catch (GurobiException error) when (error.ErrorCode is GurobiCodes.OutOfMemory or GurobiCodes.NumericError or GurobiCodes.NotConvex)
        {
            // These end a solve as a status would, and what it has found so far is still of use.
            return error.ErrorCode == GurobiCodes.OutOfMemory ? GurobiStatus.MemoryLimit : GurobiStatus.Numeric;
        }
        finally
        {
            finished.Set();
            Task.WaitAny(watcher);
        }
    }

    private void Relay(object callback, int where, ISolveListener listener)
    {
        switch (where)
        {
            case GurobiCodes.InMip:
                listener.OnBound((double)api.GetDoubleInfo(callback, GurobiCodes.MipBound));
                break;
            case GurobiCodes.AtSolution:
                listener.OnSolution((double[])api.GetSolution(callback, [binaries]));
                break;
            case GurobiCodes.AtMessage:
                listener.OnMessage(api.Hide((string)api.GetStringInfo(callback, GurobiCodes.Message)));
                break;
        }
    }

    /// <summary>An attribute of the model, or null if the solve did not get far enough to have it.</summary>
    private object? Read(GurobiApi.Member attribute)
    {
        try
        {
            return attribute(model);
        }
        catch (GurobiException error) when (error.ErrorCode == GurobiCodes.DataNotAvailable)
        {
            return null;
        }
    }

    private object Linear(IEnumerable<Term> terms, double constant = 0)
    {
        object expression = api.NewLinear(constant);
        foreach (var (variable, coefficient) in terms)
        {
            api.AddTerm(expression, coefficient, variables[variable]);
        }

        return expression;
    }
}

using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace CvFeatureSelection;

/// <summary>A <c>GRBModel</c>, typed.</summary>
internal sealed class GurobiModel(GurobiApi api, object environment) : IDisposable
{
    private static readonly TimeSpan StopCheckInterval = TimeSpan.FromMilliseconds(10);

    private readonly object model = api.NewModel(environment);
    private readonly List<object> variables = [];

    // The binaries with which the model begins, as a GRBVar[].
    private object[] binaries = [];

    public void Dispose() => ((IDisposable)model).Dispose();

    public void Set(IEnumerable<KeyValuePair<string, string>> parameters)
    {
        foreach (var (name, value) in parameters)
        {
            api.SetOnModel(model, name, value);
        }
    }

    public void Load(MipModel source, Deadline deadline)
    {
        AddVariables(source.Variables);
        foreach (var row in source.Rows)
        {
            deadline.ThrowIfDue();
            Add(row);
        }

        api.SetObjective(model, Objective(source, deadline), GurobiCodes.Minimize);
    }

    /// <summary>A plain row takes an expression on its right, but an indicator takes a number.</summary>
    public void Add(Row row)
    {
        object left = Linear(row.Terms);
        if (row.If is var (binary, value))
        {
            api.AddGenConstrIndicator(model, variables[binary], value, left, (char)row.Sense, row.Right, row.Name);
        }
        else
        {
            api.AddConstr(model, left, (char)row.Sense, Linear([], row.Right), row.Name);
        }
    }

    /// <summary>Gives the binaries a start. They determine the other variables, which Gurobi fills in.</summary>
    public void SetStart(double[] values)
    {
        Debug.Assert(values.Length <= binaries.Length, "A start gives values to the leading binaries alone.");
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

        return ReadResult(status);
    }

    private void AddVariables(List<Variable> source)
    {
        Debug.Assert(variables.Count == 0, "A model is loaded once.");
        foreach (var variable in source)
        {
            double lower = Math.Max(variable.Lower, -GurobiCodes.Infinity);
            double upper = Math.Min(variable.Upper, GurobiCodes.Infinity);
            char type = variable.IsBinary ? GurobiCodes.Binary : GurobiCodes.Continuous;

            // The costs come with the objective, which would replace any that were given here.
            variables.Add(api.AddVar(model, lower, upper, 0.0, type, variable.Name));
        }

        api.Update(model);
        binaries = api.NewVariableArray(source.TakeWhile(variable => variable.IsBinary).Count());
        variables.CopyTo(0, binaries, 0, binaries.Length);
    }

    private object Objective(MipModel source, Deadline deadline)
    {
        var costs = source.Variables.Select((variable, position) => new Term(position, variable.Cost));
        object linear = Linear(costs.Where(term => term.Coefficient != 0), source.Constant);
        if (source.Products.Count == 0)
        {
            return linear;
        }

        object quadratic = api.NewQuadratic(linear);
        foreach (var product in source.Products)
        {
            deadline.ThrowIfDue();
            api.AddProduct(quadratic, product.Coefficient, variables[product.First], variables[product.Second]);
        }

        return quadratic;
    }

    private GurobiStatus Optimize(Func<bool> mustStop)
    {
        using var finished = new ManualResetEventSlim();
        var watcher = Task.Factory.StartNew(
            () => Watch(mustStop, finished), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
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

    /// <summary>Gurobi forgets a request to stop that comes before the solve has begun, so it is repeated until the end.</summary>
    private void Watch(Func<bool> mustStop, ManualResetEventSlim finished)
    {
        while (!finished.Wait(StopCheckInterval))
        {
            if (mustStop())
            {
                api.Terminate(model);
            }
        }
    }

    private SolveResult ReadResult(GurobiStatus status)
    {
        double bound = Read(api.ObjBound) as double? ?? double.NegativeInfinity;
        if (Read(api.SolCount) is not > 0)
        {
            return new(status, bound, Solution: null);
        }

        double[] values = Array.ConvertAll(binaries, binary => (double)api.X(binary));
        double objective = (double)api.ObjVal(model);
        return new(status, bound, (values, objective));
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

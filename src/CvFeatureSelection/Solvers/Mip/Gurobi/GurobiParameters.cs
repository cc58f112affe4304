using System.Globalization;
using Parameter = System.Collections.Generic.KeyValuePair<string, string>;

namespace CvFeatureSelection;

/// <summary>The parameters to set at each stage of a solve, in order. The library never sets one that the caller has given.</summary>
internal sealed class GurobiParameters(GurobiOptions options)
{
    /// <summary>Quiet from the first, or Gurobi prints its banner and echoes the credentials.</summary>
    public IEnumerable<Parameter> ForNewEnvironment() =>
        [.. Default("OutputFlag", 0), .. Default("LogToConsole", 0), .. options.Parameters];

    public IEnumerable<Parameter> ForModel(Settings settings)
    {
        // A model has copied the parameters of its environment, but a lent one was not given the caller's.
        IEnumerable<Parameter> callers = options.Environment is null ? [] : options.Parameters;
        return
        [
            .. Default("LogToConsole", 0),
            .. Default("MIPGap", options.Gap),
            .. Default("IntegralityFocus", 1),
            .. Default("NonConvex", 0),
            .. Default("Threads", Math.Min(settings.Threads, GurobiCodes.MaxThreads)),
            .. Default("Seed", (uint)settings.Seed % (GurobiCodes.MaxInt + 1)),
            .. callers,

            // The log is turned on last, for the callback alone.
            .. Default("OutputFlag", 1),
        ];
    }

    public IEnumerable<Parameter> ForSolve(Deadline deadline) => Default("TimeLimit", deadline.Remaining.TotalSeconds);

    /// <summary>The library's value, or nothing if the caller has given one.</summary>
    private Parameter[] Default(string name, double value) =>
        options.Parameters.ContainsKey(name) ? [] : [new(name, value.ToString(CultureInfo.InvariantCulture))];
}

using System.Globalization;

namespace Gurobi;

/// <summary>The parameters of an environment or a model, with Gurobi's checks of names, ranges and timing.</summary>
internal sealed class Settings(Script script, Settings? copied = null)
    : Dictionary<string, string>(copied ?? new Dictionary<string, string>(), StringComparer.OrdinalIgnoreCase)
{
    private static readonly string[] BeforeStart =
    [
        "ComputeServer", "ServerPassword", "CSManager", "CSAPIAccessID", "CSAPISecret", "TokenServer", "CloudAccessID", "CloudSecretKey",
        "WLSAccessID", "WLSSecret", "LicenseID", "WLSToken", "CSAuthToken",
    ];

    private static readonly string[] Texts = [.. BeforeStart, "WorkerPool", "WorkerPassword", "LogFile"];

    private static readonly Dictionary<string, double> Greatest = new(StringComparer.OrdinalIgnoreCase)
    {
        ["OutputFlag"] = 1,
        ["LogToConsole"] = 1,
        ["IntegralityFocus"] = 1,
        ["NonConvex"] = 2,
        ["MIPFocus"] = 3,
        ["Threads"] = 1024,
        ["Seed"] = 2e9,
        ["DistributedMIPJobs"] = 2e9,
        ["MIPGap"] = 1e100,
        ["TimeLimit"] = 1e100,
        ["NodeLimit"] = 1e100,
        ["WLSTokenDuration"] = 2e9,
        ["WLSTokenRefresh"] = 1,
    };

    public void Set(string name, string value, bool started)
    {
        // Gurobi ignores underscores in a name, as it does case.
        name = name.Replace("_", "", StringComparison.Ordinal);
        if (Greatest.TryGetValue(name, out double greatest))
        {
            if (!double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                || number < 0 || number > greatest)
            {
                throw new GRBException(10008, $"Unable to set parameter {name} to value {value}");
            }
        }
        else if (!Texts.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            throw new GRBException(10007, $"Unknown parameter '{name}'");
        }
        else if (started && BeforeStart.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            throw new GRBException(10003, $"Unable to modify parameter {name} after the environment has started");
        }

        this[name] = value;
        Print($"Set parameter {name} to value {value}");
    }

    public double Number(string name, double otherwise) =>
        TryGetValue(name, out string? value) ? double.Parse(value, CultureInfo.InvariantCulture) : otherwise;

    public void Print(string line)
    {
        if (Number("OutputFlag", 1) == 1 && Number("LogToConsole", 1) == 1)
        {
            script.Console.Enqueue(line);
        }
    }
}

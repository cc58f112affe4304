using System.Reflection;

namespace CvFeatureSelection;

/// <summary>Finds Gurobi's .NET assembly. Its name changes with each major version, so it is known by the type that it defines.</summary>
internal static class GurobiLocator
{
    private const string Advice =
        "Install a version of Gurobi that your licence covers (11 or later), and set GUROBI_HOME to its folder. "
        + "A program that you build can reference the Gurobi.Optimizer package instead. The built-in search needs neither.";

    /// <exception cref="GurobiException">There is no such assembly.</exception>
    public static Assembly Find(GurobiOptions options)
    {
        if ((options.Environment?.GetType().Assembly ?? options.Assembly) is { } given)
        {
            return IsGurobi(given) ? given : throw new GurobiException($"{given.GetName().Name} does not define Gurobi.GRBEnv. {Advice}");
        }

        if (options.AssemblyPath is { } path)
        {
            return Load([path]);
        }

        string[] installed = Environment.GetEnvironmentVariable("GUROBI_HOME") is { Length: > 0 } home
            ? [Path.Combine(home, "lib"), Path.Combine(home, "bin")]
            : [];
        return Array.Find(AppDomain.CurrentDomain.GetAssemblies(), IsGurobi) ?? Load([AppContext.BaseDirectory, .. installed]);
    }

    private static bool IsGurobi(Assembly assembly) => assembly.GetType("Gurobi.GRBEnv") is not null;

    private static Assembly Load(string[] places)
    {
        Exception? failure = null;
        foreach (string file in places.SelectMany(Files))
        {
            try
            {
                if (Assembly.LoadFrom(file) is var assembly && IsGurobi(assembly))
                {
                    return assembly;
                }
            }
            catch (Exception exception) when (exception is BadImageFormatException or IOException)
            {
                // On Windows, the native library has a name of the same pattern.
                failure = exception;
            }
        }

        throw new GurobiException($"Gurobi's .NET assembly was not found in '{string.Join("' or '", places)}'. {Advice}", 0, failure);
    }

    /// <summary>A file itself, or those of a folder that may be Gurobi: builds for .NET Standard first, then the newest.</summary>
    private static IEnumerable<string> Files(string place) =>
        File.Exists(place) ? [place]
        : !Directory.Exists(place) ? []
        : Directory.EnumerateFiles(place, "gurobi*.dll", new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive })
            .OrderByDescending(file => Path.GetFileName(file).Contains("netstandard", StringComparison.OrdinalIgnoreCase))
            .ThenByDescending(file => Path.GetFileName(file).Skip("gurobi".Length).TakeWhile(char.IsAsciiDigit).Count())
            .ThenByDescending(file => file, StringComparer.OrdinalIgnoreCase);
}

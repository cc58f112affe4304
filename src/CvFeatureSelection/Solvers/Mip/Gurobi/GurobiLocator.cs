using System.Diagnostics.CodeAnalysis;
using System.Reflection;

namespace CvFeatureSelection;

/// <summary>Finds Gurobi's .NET assembly. Its name changes with each major version, so it is known by the type that it defines.</summary>
[RequiresUnreferencedCode(GurobiApi.NeedsReflection)]
internal static class GurobiLocator
{
    public const string EnvironmentType = "Gurobi.GRBEnv";

    private const string FilePrefix = "gurobi";

    private const string Advice =
        "Install a version of Gurobi that your licence covers (11 or later), and set GUROBI_HOME to its folder. "
        + "A program that you build can reference the Gurobi.Optimizer package instead. The built-in search needs neither.";

    /// <exception cref="GurobiException">There is no such assembly.</exception>
    public static Assembly Find(GurobiOptions options)
    {
        var given = options.Environment?.GetType().Assembly ?? options.Assembly;
        if (given is not null)
        {
            return IsGurobi(given) ? given : throw new GurobiException($"{given.GetName().Name} does not define Gurobi.GRBEnv. {Advice}");
        }

        if (options.AssemblyPath is { } path)
        {
            string[] files = File.Exists(path) ? [path] : FilesOfInstallation(path);
            return LoadFirst(files, searched: $"'{path}'");
        }

        return Array.Find(AppDomain.CurrentDomain.GetAssemblies(), IsGurobi) ?? LoadFromUsualPlaces();
    }

    private static bool IsGurobi(Assembly assembly) => assembly.GetType(EnvironmentType) is not null;

    private static Assembly LoadFromUsualPlaces()
    {
        string application = AppContext.BaseDirectory;
        string? home = Environment.GetEnvironmentVariable("GUROBI_HOME");
        if (string.IsNullOrEmpty(home))
        {
            return LoadFirst(FilesIn(application), searched: $"'{application}'");
        }

        return LoadFirst([.. FilesIn(application), .. FilesOfInstallation(home)], searched: $"'{application}' or '{home}'");
    }

    private static Assembly LoadFirst(string[] files, string searched)
    {
        Exception? failure = null;
        foreach (string file in files)
        {
            try
            {
                var assembly = Assembly.LoadFrom(file);
                if (IsGurobi(assembly))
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

        throw new GurobiException($"Gurobi's .NET assembly was not found in {searched}. {Advice}", GurobiCodes.NoCode, failure);
    }

    /// <summary>
    /// An installation is laid out as <c>gurobi1300/linux64/lib</c> or <c>gurobi1300\win64\bin</c>, and <c>GUROBI_HOME</c> names the
    /// middle folder. Any of the three will do.
    /// </summary>
    private static string[] FilesOfInstallation(string root)
    {
        string[] platforms = ["", "linux64", "armlinux64", "win64", "macos_universal2"];
        string[] libraries = ["", "lib", "bin"];
        var folders = platforms.SelectMany(platform => libraries.Select(library => Path.Combine(root, platform, library)));
        return [.. folders.SelectMany(FilesIn)];
    }

    /// <summary>The files of a folder that may be Gurobi: builds for .NET Standard first, then the newest.</summary>
    private static string[] FilesIn(string folder)
    {
        if (!Directory.Exists(folder))
        {
            return [];
        }

        var anyCase = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive };
        return
        [
            .. Directory.EnumerateFiles(folder, $"{FilePrefix}*.dll", anyCase)
                .OrderByDescending(file => Path.GetFileName(file).Contains("netstandard", StringComparison.OrdinalIgnoreCase))
                .ThenByDescending(VersionDigitCount)
                .ThenByDescending(file => file, StringComparer.OrdinalIgnoreCase),
        ];
    }

    /// <summary>Puts gurobi100 after gurobi95, which the order of the letters would not.</summary>
    private static int VersionDigitCount(string file) =>
        Path.GetFileName(file).Skip(FilePrefix.Length).TakeWhile(char.IsAsciiDigit).Count();
}

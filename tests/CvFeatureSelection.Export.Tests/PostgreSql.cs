using System.Diagnostics;
using Npgsql;

namespace CvFeatureSelection.Export.Tests;

/// <summary>
/// A server of the tests' own, which starts when it is first needed and listens only on a socket in its temporary folder.
/// </summary>
public sealed class PostgreSql : IDisposable
{
    private const string DebianFolder = "/usr/lib/postgresql";

    private string folder;

    /// <summary>Where the server's programs are, or null.</summary>
    public static string Programs { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Concat(Directory.Exists(DebianFolder) ? Directory.GetDirectories(DebianFolder).Select(version => $"{version}/bin") : [])
        .FirstOrDefault(programs => File.Exists(Path.Combine(programs, "initdb")));

    public NpgsqlConnection Connect()
    {
        if (folder is null)
        {
            // The server makes the folder, so that it is its user's.
            folder = Path.Combine(Path.GetTempPath(), $"cvfs{Guid.NewGuid():N}"[..16]);
            Run("initdb", "--username=tests", "--auth=trust", "--encoding=UTF8", "--locale=C", "--no-sync");
            Run("pg_ctl", "start", "--wait", $"--log={folder}/log", $"--options=-h '' -k '{folder}' -p 5432 -c fsync=off");
        }

        var connection = new NpgsqlConnection($"Host={folder};Port=5432;Username=tests;Database=postgres;Pooling=false");
        connection.Open();
        return connection;
    }

    public void Dispose()
    {
        if (folder is not null && File.Exists($"{folder}/postmaster.pid"))
        {
            Run("pg_ctl", "stop", "--wait", "--mode=immediate");
        }

        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private void Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(Path.Combine(Programs, program), [$"--pgdata={folder}", .. arguments])
        {
            // It refuses to run as root.
            UserName = Environment.IsPrivilegedProcess ? "nobody" : "",
            WorkingDirectory = Path.GetTempPath(),
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start);
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        process.ExitCode.Should().Be(0, errors);
    }
}

/// <summary>A test that needs PostgreSQL's server. It is skipped where that is not installed; CI installs it.</summary>
public sealed class PostgreSqlFactAttribute : FactAttribute
{
    public PostgreSqlFactAttribute() => Skip = PostgreSql.Programs is null ? "PostgreSQL's initdb was not found." : null;
}

using System.Collections.Concurrent;
using System.Diagnostics;
using CvFeatureSelection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ClusterSample;

/// <summary>This program run as a worker. It ends when its standard input does, so it never outlives the process that started it.</summary>
internal sealed class WorkerProcess : IAsyncDisposable
{
    public const string Flag = "--worker";

    private const string JoinedLine = "joined";
    private static readonly TimeSpan TimeToLeave = TimeSpan.FromSeconds(5);

    private readonly Process process;
    private readonly TaskCompletionSource joined = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public WorkerProcess(int primaryPort, int threads)
    {
        string dotnet = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";
        string[] arguments = [typeof(WorkerProcess).Assembly.Location, Flag, $"{primaryPort}", $"{threads}"];
        process = Process.Start(new ProcessStartInfo(dotnet, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        })!;
        process.OutputDataReceived += (_, line) => Hear(line.Data);
        process.BeginOutputReadLine();
    }

    public int Id => process.Id;
    public Task Joined => joined.Task;

    /// <summary>What it has logged of its fits.</summary>
    public ConcurrentQueue<string> Log { get; } = [];

    /// <summary>The worker's side.</summary>
    public static async Task RunAsync(int primaryPort, int threads)
    {
        using var host = new HostBuilder()
            .UseOrleans(silo => LocalCluster.Join(silo, LocalCluster.FreePort(), gatewayPort: 0, primaryPort)
                .AddCvFeatureSelectionWorker(worker => worker.Threads = threads))
            .ConfigureLogging(logging => logging.AddSimpleConsole(console => console.SingleLine = true)
                .AddFilter((category, _) => category?.StartsWith(nameof(CvFeatureSelection), StringComparison.Ordinal) == true))
            .Build();
        await host.StartAsync();
        Console.WriteLine(JoinedLine);
        await Console.OpenStandardInput().CopyToAsync(Stream.Null);
        using var patience = new CancellationTokenSource(TimeToLeave);
        await host.StopAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>Ends it without a word, as a crash would.</summary>
    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public async ValueTask DisposeAsync()
    {
        process.StandardInput.Close();
        await process.WaitForExitAsync().WaitAsync(TimeToLeave).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        process.Kill();
        process.Dispose();
    }

    private void Hear(string? line)
    {
        switch (line)
        {
            case null:
                joined.TrySetException(new InvalidOperationException("The worker ended before it had joined."));
                break;
            case JoinedLine:
                joined.TrySetResult();
                break;
            default:
                Log.Enqueue(line);
                break;
        }
    }
}

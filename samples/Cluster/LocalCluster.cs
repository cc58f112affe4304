using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace ClusterSample;

/// <summary>
/// A cluster on this machine that needs no other service. A silo in this process keeps the list of members and does no work;
/// each worker is a process of its own. All listen on loopback only.
/// </summary>
internal sealed class LocalCluster : IAsyncDisposable
{
    private readonly IHost primary;
    private readonly int primaryPort;
    private readonly List<WorkerProcess> workers = [];

    private LocalCluster(IHost primary, int primaryPort, int gatewayPort)
    {
        this.primary = primary;
        this.primaryPort = primaryPort;
        GatewayPort = gatewayPort;
    }

    public IClusterClient Client => primary.Services.GetRequiredService<IClusterClient>();

    /// <summary>Where a client in another process can connect.</summary>
    public int GatewayPort { get; }

    public static async Task<LocalCluster> StartAsync()
    {
        int port = FreePort(), gatewayPort = FreePort();
        var primary = new HostBuilder().UseOrleans(silo => Join(silo, port, gatewayPort, port)).Build();
        await primary.StartAsync();
        return new(primary, port, gatewayPort);
    }

    public static ISiloBuilder Join(ISiloBuilder silo, int port, int gatewayPort, int primaryPort) =>
        silo.UseLocalhostClustering(port, gatewayPort, new IPEndPoint(IPAddress.Loopback, primaryPort));

    public static int FreePort()
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)socket.LocalEndPoint!).Port;
    }

    /// <summary>Starts a worker, and waits until it has joined.</summary>
    public async Task<WorkerProcess> AddWorkerAsync(int threads)
    {
        var worker = new WorkerProcess(primaryPort, threads);
        workers.Add(worker);
        await worker.Joined;
        return worker;
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(workers.Select(worker => worker.DisposeAsync().AsTask()));
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(5));
        await primary.StopAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        primary.Dispose();
    }
}

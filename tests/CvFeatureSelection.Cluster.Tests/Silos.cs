using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace CvFeatureSelection.ClusterTests;

/// <summary>A cluster whose silos and clients all run in this process, so that a test can hold up or fail their calls.</summary>
internal sealed class Silos : IAsyncDisposable
{
    private readonly int primaryPort = LocalCluster.FreePort();
    private readonly int gatewayPort = LocalCluster.FreePort();
    private readonly Stack<IHost> hosts = [];

    public static string AddressOf(IHost silo) => silo.Services.GetRequiredService<ILocalSiloDetails>().SiloAddress.ToParsableString();

    /// <summary>The first silo keeps the list of members, and has the only gateway.</summary>
    public Task<IHost> AddSiloAsync(Action<ISiloBuilder> configure) => StartAsync(new HostBuilder().UseOrleans(silo =>
    {
        var (port, gateway) = hosts.Count == 0 ? (primaryPort, gatewayPort) : (LocalCluster.FreePort(), 0);
        configure(silo.UseLocalhostClustering(port, gateway, new IPEndPoint(IPAddress.Loopback, primaryPort)));
    }));

    /// <summary>A client outside the silos, whose calls and their failures are sent as bytes.</summary>
    public async Task<IClusterClient> ConnectAsync()
    {
        var host = await StartAsync(new HostBuilder().UseOrleansClient(client => client.UseLocalhostClustering(gatewayPort)));
        return host.Services.GetRequiredService<IClusterClient>();
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var host in hosts)
        {
            await host.StopAsync();
            host.Dispose();
        }
    }

    private async Task<IHost> StartAsync(IHostBuilder builder)
    {
        var host = builder.Build();
        hosts.Push(host);
        await host.StartAsync();
        return host;
    }
}

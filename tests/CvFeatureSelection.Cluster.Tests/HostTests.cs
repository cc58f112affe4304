using System.Net;
using System.Net.NetworkInformation;
using CvFeatureSelection.Cluster;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Time.Testing;
using Orleans.Configuration;

namespace CvFeatureSelection.ClusterTests;

/// <summary>One silo's worker.</summary>
public class HostTests
{
    private readonly FakeTimeProvider time = new();

    [Fact]
    public async Task Silo_with_no_address_of_its_own_listens_on_loopback_only()
    {
        int[] ports = [LocalCluster.FreePort(), LocalCluster.FreePort()];
        using var host = new HostBuilder().UseOrleans(silo => silo
            .UseDevelopmentClustering(new IPEndPoint(IPAddress.Loopback, ports[0]))
            .Configure<EndpointOptions>(endpoints => (endpoints.SiloPort, endpoints.GatewayPort) = (ports[0], ports[1]))
            .AddCvFeatureSelectionWorker()).Build();
        host.Services.GetRequiredService<IOptions<EndpointOptions>>().Value.AdvertisedIPAddress.Should().Be(IPAddress.Loopback);
        await host.StartAsync();

        var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Where(listener => ports.Contains(listener.Port));

        listeners.Should().HaveCount(2).And.OnlyContain(listener => IPAddress.IsLoopback(listener.Address));
        await host.StopAsync();
    }

    [Fact]
    public async Task Worker_keeps_a_fit_for_a_lease_after_each_call_and_then_drops_it()
    {
        using var host = Host(new() { MostFits = 1, Lease = TimeSpan.FromSeconds(30) });
        var fit = Guid.NewGuid();
        Func<Task> admitAnother = () => host.UploadAsync(Guid.NewGuid(), length: 10, offset: 0, []);
        await host.UploadAsync(fit, length: 10, offset: 0, [1, 2, 3]);

        time.Advance(TimeSpan.FromSeconds(29));
        host.Renew(fit);
        time.Advance(TimeSpan.FromSeconds(29));
        await admitAnother.Should().ThrowAsync<InvalidOperationException>().WithMessage("*busy*");

        time.Advance(TimeSpan.FromSeconds(1));
        await admitAnother.Should().NotThrowAsync();
    }

    [Fact]
    public async Task Worker_refuses_too_much_data_too_many_fits_and_nonsense()
    {
        using var host = Host(new() { MostFits = 1 });
        var fit = Guid.NewGuid();
        Task Refused(Func<Task> call, string message) => call.Should().ThrowAsync<Exception>().WithMessage(message);

        await Refused(() => host.UploadAsync(fit, int.MaxValue, 0, []), "*limit is 1,073,741,824*");
        await Refused(() => host.ExchangeAsync(fit, []), "*does not have this fit's data*");
        (await host.UploadAsync(fit, 6, 0, [1, 0, 0])).Should().Be(3);
        (await host.UploadAsync(fit, 6, 0, [1, 0, 0])).Should().Be(3, "a repeated part is not taken twice");
        await Refused(() => host.UploadAsync(Guid.NewGuid(), 6, 0, []), "*busy*");
        await Refused(() => host.UploadAsync(fit, 6, 3, [0, 0, 0, 0]), "*past their stated length*");
        await Refused(() => host.UploadAsync(fit, 6, 3, [0, 0, 0]), "The worker refuses the data: *");
    }

    private WorkerHost Host(WorkerOptions options) => new(Options.Create(options), time, NullLogger<WorkerHost>.Instance);
}

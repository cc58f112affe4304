using System.Net;
using CvFeatureSelection.Cluster;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;

namespace CvFeatureSelection;

/// <summary>Spreads the built-in search over the silos of an Orleans cluster.</summary>
public static class ClusterExtensions
{
    private static readonly TimeSpan DefaultPatience = TimeSpan.FromSeconds(30);

    /// <summary>Makes the silo a worker. Unless it is given an address of its own, the silo listens on loopback only.</summary>
    /// <param name="silo">The silo.</param>
    /// <param name="configure">Changes the worker's limits.</param>
    public static ISiloBuilder AddCvFeatureSelectionWorker(this ISiloBuilder silo, Action<WorkerOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(silo);
        silo.Services.AddOptions<WorkerOptions>()
            .Configure(configure ?? (_ => { }))
            .Validate(options => options.Threads >= 1, "A worker needs at least 1 thread.")
            .Validate(options => options.MostFits >= 1, "A worker must take at least 1 fit.")
            .Validate(options => options.Lease > TimeSpan.Zero, "A worker's lease must be longer than 0.")
            .ValidateOnStart();
        silo.Services.TryAddSingleton(TimeProvider.System);
        silo.Services.TryAddSingleton<WorkerHost>();

        // Orleans would otherwise choose an address that other machines can reach.
        return silo.Configure<EndpointOptions>(endpoints => endpoints.AdvertisedIPAddress ??= IPAddress.Loopback);
    }

    /// <summary>Hands the search's open nodes to the cluster's workers. All other options work as on one machine.</summary>
    /// <param name="selector">The selector.</param>
    /// <param name="client">A client that is connected, and stays so for the fit.</param>
    /// <param name="patience">How long to wait without any worker before the fit ends. The default is 30 s.</param>
    public static TSelf UseCluster<TSelf>(this CvSelector<TSelf> selector, IClusterClient client, TimeSpan? patience = null)
        where TSelf : CvSelector<TSelf>
    {
        ArgumentNullException.ThrowIfNull(selector);
        return selector.UseWorkers(Pool(client, patience));
    }

    /// <inheritdoc cref="UseCluster{TSelf}(CvSelector{TSelf}, IClusterClient, TimeSpan?)"/>
    public static TSelf UseCluster<TSelf>(this CvTaskSelector<TSelf> selector, IClusterClient client, TimeSpan? patience = null)
        where TSelf : CvTaskSelector<TSelf>
    {
        ArgumentNullException.ThrowIfNull(selector);
        return selector.UseWorkers(Pool(client, patience));
    }

    /// <inheritdoc cref="UseCluster{TSelf}(CvSelector{TSelf}, IClusterClient, TimeSpan?)"/>
    public static TableSelector UseCluster(this TableSelector selector, IClusterClient client, TimeSpan? patience = null)
    {
        ArgumentNullException.ThrowIfNull(selector);
        return selector.UseWorkers(Pool(client, patience));
    }

    private static ClusterPool Pool(IClusterClient client, TimeSpan? patience)
    {
        ArgumentNullException.ThrowIfNull(client);
        if (patience == Timeout.InfiniteTimeSpan)
        {
            return new(client, TimeSpan.MaxValue);
        }

        ArgumentOutOfRangeException.ThrowIfLessThan(patience ?? TimeSpan.Zero, TimeSpan.Zero, nameof(patience));
        return new(client, patience ?? DefaultPatience);
    }
}

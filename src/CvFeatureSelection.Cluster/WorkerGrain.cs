using Microsoft.Extensions.DependencyInjection;
using Orleans.Concurrency;

namespace CvFeatureSelection.Cluster;

/// <summary>The way to one silo's worker. Its key is that silo's address.</summary>
[Alias("CvFeatureSelection.Worker")]
internal interface IWorkerGrain : IGrainWithStringKey
{
    /// <summary>Renews a fit's lease, if it has one.</summary>
    /// <returns>Whether the silo is a worker.</returns>
    [Alias(nameof(Renew))]
    Task<bool> Renew(Guid fit);

    /// <summary>Takes a part of a fit's data, if it is the next one.</summary>
    /// <returns>How many bytes of the data the worker now has.</returns>
    [Alias(nameof(Upload))]
    Task<int> Upload(Guid fit, int length, int offset, [Immutable] byte[] part);

    [Alias(nameof(Exchange))]
    Task<byte[]> Exchange(Guid fit, [Immutable] byte[] order);

    [Alias(nameof(Release))]
    Task Release(Guid fit);
}

/// <summary>A front for the silo's <see cref="WorkerHost"/>, which holds all state. No work is done on Orleans' own threads.</summary>
[Reentrant]
[GrainType("cv-feature-selection-worker")]
internal sealed class WorkerGrain(ILocalSiloDetails silo, IServiceProvider services) : Grain, IWorkerGrain
{
    private readonly WorkerHost? host = services.GetService<WorkerHost>();

    /// <summary>Orleans starts the grain of a silo that has died on another silo, where it must not pass for the first.</summary>
    private bool IsAtHome => this.GetPrimaryKeyString() == silo.SiloAddress.ToParsableString();

    private WorkerHost Host => IsAtHome && host is not null ? host : throw new InvalidOperationException("The worker's silo has gone.");

    public Task<bool> Renew(Guid fit)
    {
        if (!IsAtHome)
        {
            // The next call may place it rightly, if its silo is only new.
            DeactivateOnIdle();
            return Task.FromResult(false);
        }

        host?.Renew(fit);
        return Task.FromResult(host is not null);
    }

    public Task<int> Upload(Guid fit, int length, int offset, byte[] part) => Host.UploadAsync(fit, length, offset, part);

    public Task<byte[]> Exchange(Guid fit, byte[] order) => Host.ExchangeAsync(fit, order);

    public Task Release(Guid fit)
    {
        Host.Release(fit);
        return Task.CompletedTask;
    }
}

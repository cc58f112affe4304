using Microsoft.Extensions.DependencyInjection;
using Orleans.Concurrency;
using Orleans.Placement;

namespace CvFeatureSelection.Cluster;

/// <summary>
/// The way to one silo's worker. Its key is that silo's address, and a part that is never used twice.
/// Orleans takes the silo only as a hint, which it ignores if the silo has died, or has joined so lately that its grain types are not
/// yet known. The sender then remembers the wrong silo, and its calls start the grain there again however often it deactivates.
/// So a caller whose call has failed takes a new key, which Orleans places afresh.
/// </summary>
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
[Immovable]
[GrainType("cv-feature-selection-worker")]
internal sealed class WorkerGrain(ILocalSiloDetails silo, IServiceProvider services) : Grain, IWorkerGrain
{
    private const char KeySeparator = '#';

    private readonly WorkerHost? host = services.GetService<WorkerHost>();

    private WorkerHost Host => HostOfOwnSilo() ?? throw new InvalidOperationException("The silo is no worker.");

    public static string NewKey(string silo) => Invariant($"{silo}{KeySeparator}{Guid.NewGuid():N}");

    public Task<bool> Renew(Guid fit)
    {
        var own = HostOfOwnSilo();
        own?.Renew(fit);
        return Task.FromResult(own is not null);
    }

    public Task<int> Upload(Guid fit, int length, int offset, byte[] part) => WithPlainFailure(Host.UploadAsync(fit, length, offset, part));

    public Task<byte[]> Exchange(Guid fit, byte[] order) => WithPlainFailure(Host.ExchangeAsync(fit, order));

    public Task Release(Guid fit)
    {
        Host.Release(fit);
        return Task.CompletedTask;
    }

    /// <summary>Orleans cannot send another library's exception, and says "Could not find a codec" in its place.</summary>
    private static async Task<T> WithPlainFailure<T>(Task<T> call)
    {
        try
        {
            return await call;
        }
        catch (Exception failure)
        {
            throw new InvalidOperationException(failure.Message);
        }
    }

    /// <summary>A grain that was started on another silo than its own must not pass that one off for it.</summary>
    private WorkerHost? HostOfOwnSilo()
    {
        string ownSilo = this.GetPrimaryKeyString().Split(KeySeparator)[0];
        if (ownSilo != silo.SiloAddress.ToParsableString())
        {
            DeactivateOnIdle();
            throw new InvalidOperationException("Orleans took its call to another silo, so it has gone, or has only just joined.");
        }

        return host;
    }
}

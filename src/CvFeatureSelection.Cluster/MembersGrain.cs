using Orleans.Concurrency;

namespace CvFeatureSelection.Cluster;

/// <summary>
/// The cluster's silos, as the silo that takes the call knows them. Orleans' own management grain gives no list at all while the
/// membership table is out of reach, though the silos work on.
/// </summary>
[Alias("CvFeatureSelection.Members")]
internal interface IMembersGrain : IGrainWithIntegerKey
{
    [Alias(nameof(List))]
    Task<Members> List();
}

/// <param name="Silos">The addresses of the active silos.</param>
/// <param name="TableFailure">
/// Why the table could not be read just now, or null. It is text, since Orleans cannot send the exception of a database's client.
/// </param>
[GenerateSerializer]
[Alias("CvFeatureSelection.MemberList")]
internal sealed record Members([property: Id(0)] string[] Silos, [property: Id(1)] string? TableFailure);

/// <summary>A stateless worker runs where its call arrives, so it depends on no other silo.</summary>
[Reentrant]
[StatelessWorker(1)]
[GrainType("cv-feature-selection-members")]
internal sealed class MembersGrain(IClusterMembershipService membership) : Grain, IMembersGrain
{
    // Longer than Redis' client waits, so that its own words are heard, and well within the time that a caller waits for a list.
    private static readonly TimeSpan LongestRead = TimeSpan.FromSeconds(10);

    public async Task<Members> List()
    {
        string? tableFailure = null;
        try
        {
            await membership.Refresh(default, CancellationToken.None).AsTask().WaitAsync(LongestRead);
        }
        catch (Exception failure)
        {
            tableFailure = $"{failure.GetType().Name}: {failure.Message}";
        }

        var active = membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active);
        return new([.. active.Select(member => member.SiloAddress.ToParsableString())], tableFailure);
    }
}

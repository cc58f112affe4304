using System.Diagnostics;
using System.Net;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Connections.Security;

namespace CvFeatureSelection.ClusterTests;

/// <summary>The manual's set-up, on a Redis of the test's own and on loopback.</summary>
public class SeveralMachinesTests
{
    private const string ClusterId = "proofs";
    private const string ServerAuth = "1.3.6.1.5.5.7.3.1";
    private const string ClientAuth = "1.3.6.1.5.5.7.3.2";

    [RedisFact]
    public async Task Caller_with_the_certificate_is_served_and_one_without_is_turned_away()
    {
        int redisPort = LocalCluster.FreePort(), gatewayPort = LocalCluster.FreePort();
        using var server = await StartRedisAsync(redisPort);
        try
        {
            string redis = $"127.0.0.1:{redisPort}";
            using X509Certificate2 authority = Issue("Authority", null), otherAuthority = Issue("Authority", null);
            using X509Certificate2 ours = Issue("cvfs-cluster", authority), foreign = Issue("cvfs-cluster", otherAuthority);
            var machines = new SeveralMachines(redis, ours, authority, ClusterId);
            using var worker = machines.Worker(IPAddress.Loopback, LocalCluster.FreePort(), gatewayPort);
            await worker.StartAsync();

            await ShouldBeTurnedAwayAsync(gatewayPort, client => client);
            await ShouldBeTurnedAwayAsync(gatewayPort, client => client.UseTls(tls => TrustAnyServer(tls, null)));
            await ShouldBeTurnedAwayAsync(gatewayPort, client => client.UseTls(tls => TrustAnyServer(tls, foreign)));

            // The same client is let in with the right certificate, so nothing else turned those away.
            using var admitted = Client(gatewayPort, client => client.UseTls(tls => TrustAnyServer(tls, ours)));
            await admitted.StartAsync();
            await admitted.StopAsync();

            using var caller = machines.Caller();
            await caller.StartAsync();
            var client = caller.Services.GetRequiredService<IClusterClient>();
            await SmallProblem.ShouldBeProvenByAsync(SmallProblem.Selector.UseCluster(client, Timeout.InfiniteTimeSpan));
            await caller.StopAsync();
            await worker.StopAsync();
        }
        finally
        {
            server.Kill();
        }
    }

    private static IHost Client(int gatewayPort, Func<IClientBuilder, IClientBuilder> secure) => new HostBuilder()
        .UseOrleansClient(client => secure(client.UseLocalhostClustering(gatewayPort, "default", ClusterId))
            .UseConnectionRetryFilter((_, _) => Task.FromResult(false)))
        .Build();

    private static async Task ShouldBeTurnedAwayAsync(int gatewayPort, Func<IClientBuilder, IClientBuilder> secure)
    {
        using var host = Client(gatewayPort, secure);
        await host.Awaiting(client => client.StartAsync()).Should().ThrowAsync<OrleansException>();
    }

    private static void TrustAnyServer(TlsOptions tls, X509Certificate2 certificate)
    {
        tls.LocalCertificate = certificate;
        tls.OnAuthenticateAsClient = (_, options) => options.TargetHost = "cvfs-cluster";
        tls.AllowAnyRemoteCertificate();
    }

    private static async Task<Process> StartRedisAsync(int port)
    {
        string[] arguments = ["--bind", "127.0.0.1", "--port", $"{port}", "--save", ""];
        var server = Process.Start(new ProcessStartInfo(RedisFactAttribute.Server, arguments) { RedirectStandardOutput = true });
        string line;
        do
        {
            line = await server.StandardOutput.ReadLineAsync() ?? throw new InvalidOperationException("Redis did not start.");
        }
        while (!line.Contains("Ready to accept", StringComparison.OrdinalIgnoreCase));

        return server;
    }

    /// <summary>A certificate with its key, signed by an authority, or else that of a new authority.</summary>
    private static X509Certificate2 Issue(string name, X509Certificate2 authority)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(authority is null, false, 0, critical: true));
        if (authority is null)
        {
            return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        }

        request.CertificateExtensions.Add(new X509EnhancedKeyUsageExtension([new(ServerAuth), new(ClientAuth)], critical: false));
        using var signed = request.Create(authority, authority.NotBefore, authority.NotAfter, RandomNumberGenerator.GetBytes(8));
        using var withKey = signed.CopyWithPrivateKey(key);
        return X509CertificateLoader.LoadPkcs12(withKey.Export(X509ContentType.Pkcs12), null);
    }
}

/// <summary>A test that needs <c>redis-server</c>. It is skipped where that is not installed; CI installs it.</summary>
public sealed class RedisFactAttribute : FactAttribute
{
    public RedisFactAttribute() => Skip = Server is null ? "redis-server is not on the PATH." : null;

    public static string Server { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, "redis-server")).FirstOrDefault(File.Exists);
}

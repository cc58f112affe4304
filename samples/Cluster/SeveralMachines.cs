using System.Net;
using System.Security.Cryptography.X509Certificates;
using CvFeatureSelection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Connections.Security;
using StackExchange.Redis;

namespace ClusterSample;

/// <summary>
/// The manual's set-up for several machines: Redis keeps the list of members, and both ends of a connection show a certificate.
/// </summary>
/// <param name="redis">How to reach Redis.</param>
/// <param name="certificate">This process's certificate, with its private key. It must allow serverAuth and clientAuth.</param>
/// <param name="authority">The certificate that signed those of all the cluster's processes.</param>
/// <param name="clusterId">What tells this cluster from others on the same Redis.</param>
internal sealed class SeveralMachines(
    string redis, X509Certificate2 certificate, X509Certificate2 authority, string clusterId = ClusterOptions.DefaultClusterId)
{
    public IHost Worker(IPAddress address, int siloPort = 11111, int gatewayPort = 30000)
    {
        var worker = new HostBuilder().UseOrleans(silo => silo
            .Configure<ClusterOptions>(cluster => cluster.ClusterId = clusterId)
            .UseRedisClustering(options => options.ConfigurationOptions = ConfigurationOptions.Parse(redis))
            .ConfigureEndpoints(address, siloPort, gatewayPort)
            .UseTls(RequireOurCertificates)
            .AddCvFeatureSelectionWorker()).Build();
        return worker;
    }

    public IHost Caller()
    {
        var caller = new HostBuilder().UseOrleansClient(client => client
            .Configure<ClusterOptions>(cluster => cluster.ClusterId = clusterId)
            .UseRedisClustering(options => options.ConfigurationOptions = ConfigurationOptions.Parse(redis))
            .UseTls(RequireOurCertificates)).Build();
        return caller;
    }

    private void RequireOurCertificates(TlsOptions tls)
    {
        tls.LocalCertificate = certificate;
        tls.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
        tls.OnAuthenticateAsClient = (_, options) => options.TargetHost = "cvfs-cluster";
        tls.RemoteCertificateValidation = (remote, _, _) =>
        {
            using var chain = new X509Chain();
            chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
            chain.ChainPolicy.CustomTrustStore.Add(authority);
            chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
            chain.ChainPolicy.DisableCertificateDownloads = true;
            return remote is not null && chain.Build(remote);
        };
    }
}

using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using CvFeatureSelection.Benchmarks;

if (args is [Sizes.ChildFlag, .. var request])
{
    Sizes.RunChild(request);
    return 0;
}

var sections = new Dictionary<string, Action>
{
    ["solves"] = Solves.Print,
    ["peers"] = Peers.Print,
    ["scaling"] = Scaling.Draw,
    ["sizes"] = Sizes.Print,
    ["stopping"] = Stopping.PrintLatency,
    ["sonar"] = Stopping.PrintSonar,
    ["kernels"] = () => BenchmarkRunner.Run(
        [typeof(KernelBenchmarks), typeof(FitBenchmarks)],
        DefaultConfig.Instance.WithArtifactsPath("artifacts/benchmarks")
            .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))),
};
if (args.Except(sections.Keys).Any())
{
    Console.Error.WriteLine($"Name any of {string.Join(", ", sections.Keys)}, or nothing for all of them.");
    return 2;
}

foreach (string name in args.Length > 0 ? args : [.. sections.Keys])
{
    Console.WriteLine($"\n## {name}\n");
    sections[name]();
}

return 0;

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

if (args is [TallTables.ChildFlag, .. var shape])
{
    TallTables.RunChild(shape);
    return 0;
}

if (args is [Release.ChildFlag, .. var coldFit])
{
    Release.RunChild(coldFit);
    return 0;
}

if (args is ["release", var releasedPath, .. var releaseParts])
{
    new Release(releasedPath).Print(releaseParts);
    return 0;
}

if (args is ["tables", var folders, "recipe" or "auto" or "compact" or "straight" or "proofs", .. var files])
{
    PublicTables.Print(folders.Split(','), args[2], files);
    return 0;
}

if (args is ["wide", var wideFolder, .. var wideArguments])
{
    WideTables.Print(wideFolder, wideArguments);
    return 0;
}

if (args is ["ordinary", var ordinaryFolder, "auto" or "plain", .. var ordinaryArguments])
{
    PublicTables.PrintOrdinary(ordinaryFolder, isAuto: args[2] == "auto", ordinaryArguments);
    return 0;
}

if (args is ["interactions", .. var part] && Interactions.Print(part))
{
    return 0;
}

if (args is ["large", var largeFolder, var peer, var peerForLimits, var peerSeconds, .. var filters])
{
    LargeProofs.Print(largeFolder, peer, peerForLimits, peerSeconds, filters);
    return 0;
}

if (args is ["few", var fewFolder, var fewPeer, .. var fewTables])
{
    BestFew.Print(fewFolder, fewPeer, fewTables);
    return 0;
}

if (args is ["reach", var reachFolder, .. var parts])
{
    Reach.Print(reachFolder, parts);
    return 0;
}

var sections = new Dictionary<string, Action>
{
    ["solves"] = Solves.Print,
    ["peers"] = Peers.Print,
    ["scaling"] = Scaling.Draw,
    ["sizes"] = Sizes.Print,
    ["tall-tables"] = TallTables.Print,
    ["stopping"] = Stopping.PrintLatency,
    ["sonar"] = Stopping.PrintSonar,
    ["tasks"] = Tasks.Print,
    ["leaps"] = Leaps.Print,
    ["checkpoints"] = LongProofs.PrintCheckpoints,
    ["cluster"] = () => LongProofs.PrintClusterAsync().Wait(),
    ["growth"] = LongProofs.PrintGrowth,
    ["kernels"] = () => BenchmarkRunner.Run(
        [typeof(KernelBenchmarks), typeof(FitBenchmarks)],
        DefaultConfig.Instance.WithArtifactsPath("artifacts/benchmarks")
            .AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))),
};
if (args.Except(sections.Keys).Any())
{
    Console.Error.WriteLine($"Name any of {string.Join(", ", sections.Keys)}, or nothing for all of them.");
    Console.Error.WriteLine($"With the public files at hand: {PublicTables.Usage}, or {PublicTables.OrdinaryUsage}");
    Console.Error.WriteLine($"Beside a released build: {Release.Usage}");
    Console.Error.WriteLine($"For wide tables: {WideTables.Usage}; or {BestFew.Usage}");
    Console.Error.WriteLine($"For interactions: {Interactions.Usage}");
    Console.Error.WriteLine($"With the large reference files at hand: {LargeProofs.Usage}, or {Reach.Usage}");
    return 2;
}

foreach (string name in args.Length > 0 ? args : [.. sections.Keys])
{
    Console.WriteLine($"\n## {name}\n");
    sections[name]();
}

return 0;

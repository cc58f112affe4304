using BenchmarkDotNet.Attributes;

namespace CvFeatureSelection.Benchmarks;

/// <summary>Whole fits that are too short for a stopwatch.</summary>
[MemoryDiagnoser]
public class FitBenchmarks
{
    private Case problem;

    [Params("small", "paper-snr1")]
    public string Data { get; set; }

    [ParamsAllValues]
    public bool Hinge { get; set; }

    [GlobalSetup]
    public void Load() => problem = Case.Of(Data, Hinge);

    [Benchmark]
    public double Fit() => problem.Fit().CrossValidationLoss;
}

using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace CvFeatureSelection;

/// <summary>The options that concern the rows and the run, rather than one method. Arrays are private copies.</summary>
internal sealed record Settings
{
    public FoldScheme Folds { get; init; } = FoldScheme.Stratified(5);
    public int Seed { get; init; }
    public object? PositiveLabel { get; init; }
    public bool Standardize { get; init; }
    public double[]? SampleWeights { get; init; }
    public bool BalancedClasses { get; init; }
    public ILogger Logger { get; init; } = NullLogger.Instance;
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>
    /// The most doubles that the search puts in a vector: 8, 4, 2 or 1. Tests force each of them. The runtime advises against
    /// 512 bits on processors that lower their clock for them, but one batch of five folds beats two even there.
    /// </summary>
    public int Lanes { get; init; } = WidestVector();

    /// <summary>The caller's limit, or null if none was set.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Whether the fit is of an outer fold's rows, and so is not the one that the caller's checkpoint is for.</summary>
    public bool IsOfOuterFold { get; private init; }

    /// <summary>The same options for the training rows of an outer fold.</summary>
    public Settings Take(int[] rows) => this with
    {
        IsOfOuterFold = true,
        Folds = Folds.Take(rows),
        SampleWeights = SampleWeights is { } weights ? Array.ConvertAll(rows, i => weights[i]) : null,
    };

    private static int WidestVector()
    {
        if (Vector512.IsHardwareAccelerated || Avx512F.IsSupported)
        {
            return Lanes512.Count;
        }

        if (Vector256.IsHardwareAccelerated)
        {
            return Lanes256.Count;
        }

        return Vector128.IsHardwareAccelerated ? Lanes128.Count : Scalar.Count;
    }
}

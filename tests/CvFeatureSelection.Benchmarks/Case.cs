using System.Diagnostics;

namespace CvFeatureSelection.Benchmarks;

/// <summary>A problem to time, at the default γ.</summary>
internal sealed record Case(string Name, Table Data, bool Hinge)
{
    public static readonly bool[] BothLosses = [true, false];

    public bool Standardize { get; init; }
    public int Threads { get; init; } = Environment.ProcessorCount;
    public int MaxFeatures { get; init; } = int.MaxValue;
    public int Alternatives { get; init; } = 1;
    public bool BestOfEachSize { get; init; }
    public TimeSpan? TimeLimit { get; init; }
    public string Loss => Hinge ? "hinge" : "squared";

    /// <summary>A reference file. Real data, whose columns differ in units, is standardised.</summary>
    public static Case Of(string name, bool hinge) =>
        new(name, Table.Load($"{name}.csv"), hinge) { Standardize = name is "wdbc" or "ionosphere" or "sonar" };

    /// <summary>The paper's recipe at SNR 1, with at most 10 true features.</summary>
    public static Case Synthetic(int rows, int features, bool hinge, int seed = 0)
    {
        var data =
            SyntheticData.Generate(rows, trueWeights: Enumerable.Range(0, features).Select(j => j < 20 ? 1.0 - j % 2 : 0), seed: seed);
        return new($"{rows:N0} × {features:N0}", new(data.X, data.Y, [.. data.Y.Select((_, i) => i % 5)], []), hinge);
    }

    public static void Header(params string[] columns)
    {
        Row(columns);
        Console.WriteLine(string.Concat(columns.Select(_ => "|---")) + "|");
    }

    public static void Row(params object[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static string Time(double seconds) => seconds < 0.9995 ? $"{1000 * seconds:G3} ms" : $"{seconds:G3} s";

    public CvSelectionResult<int> Fit() =>
        Hinge ? Configure(new CvSvmSelector()).Fit(Data.X, Data.Y) : Configure(new CvLsSvmSelector()).Fit(Data.X, Data.Y);

    public double Score(int[] subset) => (Hinge
        ? Configure(new CvSvmSelector()).Evaluate(Data.X, Data.Y, subset)
        : Configure(new CvLsSvmSelector()).Evaluate(Data.X, Data.Y, subset)).CrossValidationLoss;

    public void Export(string path)
    {
        Action<FeatureMatrix, int[], string> export =
            Hinge ? Configure(new CvSvmSelector()).ExportModel : Configure(new CvLsSvmSelector()).ExportModel;
        export(Data.X, Data.Y, path);
    }

    /// <summary>The median time of a proof, over at least three fits and a second, after one fit to warm up.</summary>
    public double WarmSeconds()
    {
        Fit();
        var times = new List<double>();
        while (times.Count < 3 || times.Sum() < 1)
        {
            long start = Stopwatch.GetTimestamp();
            var status = Fit().Status;
            times.Add(status == SelectionStatus.Optimal
                ? Stopwatch.GetElapsedTime(start).TotalSeconds
                : throw new InvalidOperationException($"{Name} ended with {status}."));
        }

        return times.Order().ElementAt(times.Count / 2);
    }

    private T Configure<T>(CvSelector<T> selector)
        where T : CvSelector<T>
    {
        var configured = selector.WithFoldAssignment(Data.Folds).WithStandardization(Standardize)
            .WithThreads(Threads).WithMaxFeatures(MaxFeatures).WithAlternatives(Alternatives);
        configured = BestOfEachSize ? configured.WithBestOfEachSize() : configured;
        return TimeLimit is { } limit ? configured.WithTimeLimit(limit) : configured;
    }
}

using System.Diagnostics;
using MathNet.Numerics.Distributions;

namespace CvFeatureSelection.Benchmarks;

/// <summary>What the other tasks cost beside two classes.</summary>
internal static class Tasks
{
    private const int LeastRounds = 5;
    private const int NodesPerRound = 200;
    private const int TallRows = 1_000_000;

    private static readonly string[] Files = ["paper-snr1", "n100-p30", "wdbc", "ionosphere", "n1000-p40"];
    private static readonly int[] ClassCounts = [2, 3, 4, 6, 10];

    public static void Print()
    {
        PrintRegression();
        Console.WriteLine();
        PrintNodes();
        Console.WriteLine();
        PrintTall();
    }

    /// <summary>Each action's median time. They take turns for a second at least, so that a drift in speed touches all.</summary>
    public static double[] MedianSeconds(params Action[] actions)
    {
        Array.ForEach(actions, action => action());
        var rounds = new List<double[]>();
        var clock = Stopwatch.StartNew();
        while (rounds.Count < LeastRounds || clock.Elapsed.TotalSeconds < 1)
        {
            rounds.Add(Array.ConvertAll(actions, Seconds));
        }

        return [.. actions.Select((_, k) => rounds.Select(round => round[k]).Order().ElementAt(rounds.Count / 2))];
    }

    public static double Seconds(Action action)
    {
        long start = Stopwatch.GetTimestamp();
        action();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    public static void Proven(ICvResult result)
    {
        if (result.Status != SelectionStatus.Optimal)
        {
            throw new InvalidOperationException($"{result.Method} ended with {result.Status}.");
        }
    }

    /// <summary>On labels of ±1 the two selectors solve the same problem.</summary>
    private static void PrintRegression()
    {
        Case.Header("data", "CV-LS-SVM", "regression", "ratio");
        foreach (var problem in Files.Select(file => Case.Of(file, hinge: false)))
        {
            var data = problem.Data;
            double[] values = Array.ConvertAll(data.Y, label => (double)label);
            var selector = new CvRegressionSelector().WithFoldAssignment(data.Folds).WithStandardization(problem.Standardize);
            double[] seconds = MedianSeconds(() => Proven(problem.Fit()), () => Proven(selector.Fit(data.X, values)));
            Case.Row(problem.Name, Case.Time(seconds[0]), Case.Time(seconds[1]), $"{seconds[1] / seconds[0]:F2}");
        }
    }

    /// <summary>The same node for every number of classes, since whole searches have trees of different shapes.</summary>
    private static void PrintNodes()
    {
        Case.Header(["loss", "two classes", .. ClassCounts[1..].Select(count => $"{count} classes")]);
        foreach (bool hinge in Case.BothLosses)
        {
            int lanes = new Settings().Lanes;
            var nodes = Array.ConvertAll(ClassCounts, count => new KernelBenchmarks { Lanes = lanes, Hinge = hinge, Classes = count });
            Array.ForEach(nodes, node => node.Load());
            double[] seconds = MedianSeconds([.. nodes.Select(node => (Action)(() => Process(node)))]);
            Array.ForEach(nodes, node => node.Free());

            var ratios = seconds[1..].Select(time => $"× {time / seconds[0]:F1}");
            Case.Row([hinge ? "hinge" : "squared", $"{1e6 * seconds[0] / NodesPerRound:F1} µs", .. ratios]);
        }
    }

    private static void Process(KernelBenchmarks node)
    {
        for (int i = 0; i < NodesPerRound; i++)
        {
            node.Eliminate();
            node.Bound();
            node.Probe();
        }
    }

    private static void PrintTall()
    {
        Case.Header($"{TallRows:N0} × 20", "proof", "calibration");
        var data = SyntheticData.Generate(TallRows);
        foreach (bool absolute in Case.BothLosses.Reverse())
        {
            double seconds = Seconds(() => Proven(new CvRegressionSelector().WithAbsoluteLoss(absolute).Fit(data.X, data.Values)));
            Case.Row($"a number, {(absolute ? "absolute" : "squared")}", Case.Time(seconds), "");
        }

        foreach (var (count, hinge) in new[] { (3, false), (3, true), (10, false) })
        {
            int[] labels = Array.ConvertAll(data.Values, value => (int)(count * Normal.CDF(0, 1, value)));
            var result = new CvMulticlassSelector().WithHingeLoss(hinge).Fit(data.X, labels);
            Proven(result);
            double calibration = Seconds(() => result.Model.Predict(data.X[0]));
            Case.Row($"{count} classes, {(hinge ? "hinge" : "squared")}", Case.Time(result.Elapsed.TotalSeconds), Case.Time(calibration));
        }
    }
}

using System.Diagnostics;
using System.Globalization;
using System.Text.Json;

namespace CvFeatureSelection.Benchmarks;

/// <summary>Proofs of the large reference cases, beside a plain C++ search that ties all pairs of folds on one thread.</summary>
internal static class LargeProofs
{
    public const string Usage = "large FOLDER PEER PEER_FOR_SIZE_LIMITS PEER_SECONDS [PART_OF_NAME...]";

    // A proof that takes longer than this is timed once.
    private const double LongSeconds = 2;

    /// <param name="folder">Where the data files are.</param>
    /// <param name="peer">The peer's executable.</param>
    /// <param name="peerForLimits">The same, built with the indicator.</param>
    /// <param name="peerSeconds">When the peer is stopped.</param>
    /// <param name="filters">If there are any, a case's name must hold one of them.</param>
    public static void Print(string folder, string peer, string peerForLimits, string peerSeconds, string[] filters)
    {
        Case.Header("case", "rows × features", "time", "peer", "ratio");
        var ratios = new List<double>();
        foreach (var reference in LargeCase.All.Where(found => filters.Length == 0 || filters.Any(found.ToString().Contains)))
        {
            string path = Path.Combine(folder, Path.GetFileName(reference.File));
            var data = Table.Read(path);
            double ours = WarmSeconds(reference, data);
            var (theirs, isProven) = RunPeer(reference.MaxFeatures is null ? peer : peerForLimits, path, reference, peerSeconds);
            string over = isProven ? "" : "over ";
            ratios.Add(theirs / ours);
            string shape = $"{data.X.Length} × {data.Names.Length}";
            Case.Row(reference, shape, Case.Time(ours), over + Case.Time(theirs), $"{over}{ratios[^1]:F1}");
        }

        Case.Row("geometric mean", "", "", "", $"{Math.Exp(ratios.Average(Math.Log)):F1}");
    }

    private static double WarmSeconds(LargeCase reference, Table data)
    {
        double Once()
        {
            long start = Stopwatch.GetTimestamp();
            var result = reference.Fit(data);
            return result.Status == SelectionStatus.Optimal && result.SelectedIndices.SequenceEqual(reference.Selected)
                ? Stopwatch.GetElapsedTime(start).TotalSeconds
                : throw new InvalidOperationException($"{reference} ended {result.Status} at {result.CrossValidationLoss}.");
        }

        double first = Once();
        return first > LongSeconds ? first : new[] { Once(), Once(), Once() }.Order().ElementAt(1);
    }

    private static (double Seconds, bool IsProven) RunPeer(string peer, string path, LargeCase reference, string seconds)
    {
        string gamma = reference.Gamma.ToString(CultureInfo.InvariantCulture);
        string[] limit = reference.MaxFeatures is { } most ? ["--most", most.ToString(CultureInfo.InvariantCulture)] : [];
        string[] arguments = [path, reference.Loss, gamma, "--standardize", "--seconds", seconds, .. limit];
        using var process = Process.Start(new ProcessStartInfo(peer, arguments) { RedirectStandardOutput = true });
        using var report = JsonDocument.Parse(process.StandardOutput.ReadToEnd());
        return (report.RootElement.GetProperty("seconds").GetDouble(), report.RootElement.GetProperty("proven").GetBoolean());
    }
}

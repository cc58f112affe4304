namespace CvFeatureSelection.Benchmarks;

/// <summary>Searches that are stopped: how promptly they end, and what they have shown by then.</summary>
internal static class Stopping
{
    private static readonly double[] Limits = [0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8], Moments = [1, 10, 100, 300];

    public static void PrintLatency()
    {
        Case.Header("rows × features", $"worst overrun of limits from 0 to {Limits[^1]} s");
        foreach (var (rows, features) in new[] { (200, 60), (1000, 400), (200, 5000), (1_000_000, 25) })
        {
            var problem = Case.Synthetic(rows, features, hinge: true);
            double Overrun(bool hinge, double limit) =>
                (problem with { Hinge = hinge, TimeLimit = TimeSpan.FromSeconds(limit) }).Fit().Elapsed.TotalSeconds - limit;

            // The first fits compile the code.
            Array.ForEach(Case.BothLosses, hinge => Overrun(hinge, Limits[^1]));
            Case.Row(problem.Name, Case.Time(Case.BothLosses.Max(hinge => Limits.Max(limit => Overrun(hinge, limit)))));
        }
    }

    public static void PrintSonar()
    {
        Case.Header(["loss", "best loss", "found after", .. Moments.Select(seconds => $"gap at {seconds} s")]);
        foreach (bool hinge in Case.BothLosses)
        {
            var problem = Case.Of("sonar", hinge) with { TimeLimit = TimeSpan.FromSeconds(Moments[^1]) };
            var history = problem.Fit().History;
            var found = history.First(moment => moment.UpperBound == history[^1].UpperBound);
            var gaps = Moments.SkipLast(1).Select(seconds => history.Last(moment => moment.Elapsed.TotalSeconds <= seconds))
                .Append(history[^1]).Select(moment => $"{100 * moment.Gap:F1}%");
            Case.Row([problem.Loss, $"{found.UpperBound:F6}", Case.Time(found.Elapsed.TotalSeconds), .. gaps]);
        }
    }
}

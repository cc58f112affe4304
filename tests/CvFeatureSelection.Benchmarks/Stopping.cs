namespace CvFeatureSelection.Benchmarks;

/// <summary>Searches that are stopped: how promptly they end, and what they have shown by then.</summary>
internal static class Stopping
{
    private static readonly double[] Limits = [0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8], Moments = [0.1, 1, 3];

    public static void PrintLatency()
    {
        Case.Header("rows × features", "limits up to", "worst overrun");

        // The widest proof gets longer limits, so that they fall inside the tied bound's factorisations.
        (int, int, int)[] shapes = [(200, 60, 1), (1000, 400, 1), (2000, 800, 6), (200, 5000, 1), (1_000_000, 25, 1)];
        foreach (var (rows, features, stretch) in shapes)
        {
            var problem = Case.Synthetic(rows, features, hinge: true);
            double Overrun(bool hinge, double limit) =>
                (problem with { Hinge = hinge, TimeLimit = TimeSpan.FromSeconds(limit) }).Fit().Elapsed.TotalSeconds - limit;

            // The first fits compile the code.
            Array.ForEach(Case.BothLosses, hinge => Overrun(hinge, Limits[^1]));
            double worst = Case.BothLosses.Max(hinge => Limits.Max(limit => Overrun(hinge, stretch * limit)));
            Case.Row(problem.Name, Case.Time(stretch * Limits[^1]), Case.Time(worst));
        }
    }

    public static void PrintSonar()
    {
        Case.Header(["loss", "best loss", "found after", .. Moments.Select(seconds => $"gap at {seconds} s"), "status", "time"]);
        foreach (bool hinge in Case.BothLosses)
        {
            var problem = Case.Of("sonar", hinge);
            (problem with { TimeLimit = TimeSpan.FromSeconds(1) }).Fit();
            var result = problem.Fit();
            var history = result.History;
            var found = history.First(moment => moment.UpperBound == history[^1].UpperBound);
            var gaps = Moments.Select(seconds => history.Last(moment => moment.Elapsed.TotalSeconds <= seconds))
                .Select(moment => $"{100 * moment.Gap:F1}%");
            string foundAfter = Case.Time(found.Elapsed.TotalSeconds), time = Case.Time(result.Elapsed.TotalSeconds);
            Case.Row([problem.Loss, $"{found.UpperBound:F6}", foundAfter, .. gaps, result.Status, time]);
        }
    }
}

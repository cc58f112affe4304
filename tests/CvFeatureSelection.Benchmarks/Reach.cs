namespace CvFeatureSelection.Benchmarks;

/// <summary>What the search proves beyond one subset on five folds, and how near it comes where it cannot finish.</summary>
internal static class Reach
{
    public const string Usage = "reach FOLDER [repeats|many|musk|dna|caravan...]";

    private static readonly string[] AllParts = ["repeats", "many", "musk", "dna", "caravan"];

    public static void Print(string folder, string[] parts)
    {
        Table Read(string name) => Table.Read(Path.Combine(folder, $"{name}.csv"));
        var automatic = new CvLsSvmSelector().WithStandardization().WithAutoGamma();
        var repeated = FoldScheme.Stratified(5).Repeat(5);
        Case.Header("problem", "status", "gap", "time");
        foreach (string part in parts.Length > 0 ? parts : AllParts)
        {
            switch (part)
            {
                case "repeats":
                    foreach (string name in new[] { "sonar", "n1000-p100" })
                    {
                        Time($"{name}, automatic γ, 5 folds", automatic, Read(name));
                        Time($"{name}, automatic γ, 5 × 5 folds", automatic.WithFolds(repeated), Read(name));
                    }

                    var hinge = new CvSvmSelector().WithStandardization().WithAutoGamma();
                    foreach (string name in new[] { "sonar", "n1000-p100" })
                    {
                        Time($"{name}, hinge, automatic γ, 5 folds", hinge, Read(name));
                        Time($"{name}, hinge, automatic γ, 5 × 5 folds", hinge.WithFolds(repeated), Read(name));
                    }

                    break;
                case "many":
                    var data = Read("n1000-p80");
                    var published = new CvLsSvmSelector().WithStandardization().WithFoldAssignment(data.Folds);
                    Time("n1000-p80, the best subset", published, data);
                    Time("n1000-p80, the 10 best", published.WithAlternatives(10), data);
                    Time("n1000-p80, the best of each size up to 15", published.WithMaxFeatures(15).WithBestOfEachSize(), data);
                    break;
                default:
                    var hard = Read(part);
                    var selector = automatic.WithFoldAssignment(hard.Folds).WithMaxFeatures(part == "musk" ? 10 : int.MaxValue);
                    Time($"{part}, automatic γ{(part == "musk" ? ", at most 10" : "")}", selector, hard);
                    break;
            }
        }
    }

    /// <summary>A short fit is run again, so that its time leaves out compilation.</summary>
    private static void Time<T>(string name, CvSelector<T> selector, Table data)
        where T : CvSelector<T>
    {
        var result = selector.Fit(data.X, data.Y);
        result = result.Elapsed < TimeSpan.FromSeconds(2) ? selector.Fit(data.X, data.Y) : result;
        Case.Row(name, result.Status, $"{100 * result.Gap:F2}%", Case.Time(result.Elapsed.TotalSeconds));
    }
}

namespace CvFeatureSelection.Benchmarks;

/// <summary>Whole proofs of the reference files, on all cores and on one.</summary>
internal static class Solves
{
    public static readonly string[] Files =
        ["paper-snr025", "paper-snr1", "paper-snr4", "n100-p30", "wdbc", "ionosphere", "n1000-p40", "n100-p40", "n1000-p50"];

    public static void Print()
    {
        Case.Header("data", "rows × features", "hinge", "gain over one thread", "squared", "gain over one thread");
        foreach (string file in Files)
        {
            var data = Table.Load($"{file}.csv");
            Case.Row([file, $"{data.X.Length} × {data.Names.Length}", .. Case.BothLosses.SelectMany(hinge => Cells(Case.Of(file, hinge)))]);
        }
    }

    private static string[] Cells(Case problem)
    {
        double one = (problem with { Threads = 1 }).WarmSeconds(), all = problem.WarmSeconds();
        return [Case.Time(all), $"{one / all:F2}"];
    }
}

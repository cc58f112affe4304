namespace CvFeatureSelection.Tool;

/// <summary>
/// A small fit is nearly all compilation, since the search's kernels are compiled for the processor at hand. A rehearsal on made-up
/// data makes other cores do that while this one reads the flags and the file.
/// </summary>
internal static class WarmUp
{
    private const int Rows = 30;
    private const int Features = 8;

    public static void Start(string[] args)
    {
        bool limitsThreads = Array.Exists(args, arg => arg.StartsWith("--threads", StringComparison.Ordinal));
        if (args is ["fit", ..] && Environment.ProcessorCount > 1 && !limitsThreads)
        {
            new Thread(RehearseSearch) { IsBackground = true }.Start();
            new Thread(RehearseAnswer) { IsBackground = true }.Start();
        }
    }

    private static void RehearseSearch()
    {
        var (x, y) = MakeUpData();
        new CvSvmSelector().Fit(x, y);
    }

    /// <summary>What follows the search need not wait for it.</summary>
    private static void RehearseAnswer()
    {
        new Terminal(TextWriter.Null, TextWriter.Null).Table(["a", "b"], [["c", "1"]], numeric: [1]);

        var (x, y) = MakeUpData();
        var data = Dataset.Read(x, y, new Settings()).Data;
        _ = DataWarnings.Find(data, [.. Enumerable.Range(0, Features)], penaltyDependsOnUnits: true).ToReadOnly();
    }

    private static (double[,] X, string[] Y) MakeUpData()
    {
        var random = new Random(0);
        double[,] x = new double[Rows, Features];
        string[] y = new string[Rows];
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j < Features; j++)
            {
                x[i, j] = random.NextDouble();
            }

            y[i] = x[i, 0] + x[i, 1] > 1 ? "a" : "b";
        }

        return (x, y);
    }
}

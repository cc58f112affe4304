namespace CvFeatureSelection.Tool;

/// <summary>
/// The search's kernels are compiled at their first call, for the processor at hand, and that takes far longer than a small search.
/// A made-up problem makes another core compile them while this one reads the flags and the file.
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
            new Thread(Run) { IsBackground = true }.Start();
        }
    }

    private static void Run()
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

        new CvSvmSelector().WithThreads(1).Fit(x, y);
    }
}

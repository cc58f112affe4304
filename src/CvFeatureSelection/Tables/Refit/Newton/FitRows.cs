namespace CvFeatureSelection;

/// <summary>
/// Some training rows in parts, one part after another. For tuning, the parts are the blocks of the search's own folds, so that groups,
/// given folds and time order hold as they do there.
/// </summary>
internal sealed class FitRows
{
    // Each part costs a factorisation, so more are merged with their neighbours.
    private const int MostParts = 10;

    private readonly bool isForward;

    public FitRows(TableProblem encoded, int[][] parts)
    {
        Table = encoded.Rows;
        Threads = encoded.Problem.Settings.Threads;
        isForward = encoded.Problem.Folds.Forward;
        Rows = [.. parts.SelectMany(part => part)];
        double meanWeight = Table.Weights?.Average() ?? 1;
        Weights = Array.ConvertAll(Rows, row => (Table.Weights?[row] ?? 1) / meanWeight);
        Starts = new int[parts.Length + 1];
        foreach (var (index, part) in parts.Index())
        {
            Starts[index + 1] = Starts[index] + part.Length;
        }
    }

    public TrainingTable Table { get; }
    public int Threads { get; }

    /// <summary>Indices of the training table. Scores and weights are in this order.</summary>
    public int[] Rows { get; }

    /// <summary>Their mean over the whole table is 1, since survey weights are no counts of rows.</summary>
    public double[] Weights { get; }

    /// <summary>Where each part starts, and where the last ends.</summary>
    public int[] Starts { get; }

    public int PartCount => Starts.Length - 1;

    /// <summary>
    /// The parts from this one on are held out in turn. In time order those are the later half: a fold that trains on a few months
    /// says little of a model that trains on years.
    /// </summary>
    public int FirstHeldOut => isForward ? PartCount / 2 : 0;

    /// <summary>All the rows or about so many, in the blocks of the first deal of the folds.</summary>
    public static FitRows Folded(TableProblem encoded, int mostRows)
    {
        bool[] isSampled = new bool[encoded.Rows.RowCount];
        Array.ForEach(encoded.Rows.Sample([.. Enumerable.Range(0, isSampled.Length)], mostRows), row => isSampled[row] = true);
        int[][] blocks = encoded.Problem.Folds.Repeats[0];
        var parts = blocks.Index()
            .GroupBy(block => (long)block.Index * Math.Min(blocks.Length, MostParts) / blocks.Length)
            .Select(merged => merged.SelectMany(block => block.Item).Where(row => isSampled[row]).ToArray());
        return new(encoded, [.. parts.Where(part => part.Length > 0)]);
    }

    /// <summary>Whether the fold that holds out one part trains on another.</summary>
    public bool Trains(int heldOut, int part) => isForward ? part < heldOut : part != heldOut;
}

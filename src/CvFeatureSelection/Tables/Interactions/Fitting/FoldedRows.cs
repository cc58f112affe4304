namespace CvFeatureSelection;

/// <summary>Rows of one block of a repeat, which are either all scored when the block is held out, or all not.</summary>
/// <param name="Block">The block.</param>
/// <param name="IsScored">Whether they are scored.</param>
/// <param name="Rows">Their indices in the training table.</param>
internal sealed record RowPart(int Block, bool IsScored, int[] Rows);

/// <summary>
/// The training rows, or a sample of them, in the folds of the additive search. Nothing here deals folds of its own, so groups,
/// given folds and time order hold as they do there. A kernel can also recall a single row, so a held-out row is not scored
/// if its fold trains on a copy of it.
/// </summary>
internal sealed class FoldedRows
{
    // Each block costs a factorisation, so more are merged with their neighbours.
    private const int MostBlocks = 10;

    // Other deals of the folds steady a verdict on few rows, and add nothing on many.
    private const int MostRepeats = 3, MostRowsToRepeat = 4000;

    // A long block is summed in a few parts, however many threads there are, so that the sum does not depend on them.
    private const int LeastPartRows = 10_000, MostPartsOfBlock = 4;

    // Rows in time order or in given folds are taken to be related to their neighbours, within so many runs.
    private const int Runs = 40;

    private readonly double[] weightOfRow;

    /// <param name="encoded">The additive problem.</param>
    /// <param name="mostRows">The size of the sample.</param>
    public FoldedRows(TableProblem encoded, int mostRows)
    {
        Encoded = encoded;
        weightOfRow = SampleWeights(encoded.Rows, mostRows);
        Rows = [.. Enumerable.Range(0, weightOfRow.Length).Where(row => weightOfRow[row] > 0)];

        var folds = encoded.Problem.Folds;
        int repeats = Rows.Length <= MostRowsToRepeat ? MostRepeats : 1;
        int[][] blockOfRowByRepeat = [.. folds.Repeats.Take(repeats).Select(BlockOfRow)];
        bool[] isScored = FindScored(blockOfRowByRepeat);
        Scored = Array.FindAll(Rows, row => isScored[row]);
        ScoredWeights = FeatureColumn.Gather<double>(weightOfRow, Scored);
        Clusters = ClustersOfScored();
        Repeats = Array.ConvertAll(blockOfRowByRepeat, blockOfRow => Parts(blockOfRow, isScored));
    }

    public TableProblem Encoded { get; }
    public TableLabel Label => Encoded.Rows.Label;

    /// <summary>The rows, as ascending indices of the training table.</summary>
    public int[] Rows { get; }

    /// <summary>Those that every repeat holds out and scores. Held-out scores and losses are in this order.</summary>
    public int[] Scored { get; }

    public double[] ScoredWeights { get; }

    /// <summary>The scored rows in sets that are independent of one another, as positions in <see cref="Scored"/>.</summary>
    public int[][] Clusters { get; }

    /// <summary>For each repeat, all the rows.</summary>
    public RowPart[][] Repeats { get; }

    /// <summary>The weight of a row of the training table. Over <see cref="Rows"/> the mean is 1.</summary>
    public double Weight(int row) => weightOfRow[row];

    /// <summary>Whether the fold that holds out one block trains on another.</summary>
    public bool Trains(int heldOut, int block) => Encoded.Problem.Folds.Forward ? block < heldOut : block != heldOut;

    /// <summary>
    /// Each row's weight, which is 0 outside the sample. The sample takes the classes as equally as it can, since a rare one
    /// holds most of the evidence, and weights them back to their shares.
    /// </summary>
    private static double[] SampleWeights(TrainingTable table, int mostRows)
    {
        var strata = Enumerable.Range(0, table.RowCount)
            .GroupBy(row => table.Label.HasClasses ? table.Label.Values[row] : 0, (_, rows) => rows.ToArray())
            .OrderBy(rows => rows.Length)
            .ToList();
        double[] weights = new double[table.RowCount];
        int taken = 0;
        foreach (var (index, stratum) in strata.Index())
        {
            int[] sample = RowSample.Of(stratum.Length, (mostRows - taken) / (strata.Count - index));
            foreach (int row in FeatureColumn.Gather<int>(stratum, sample))
            {
                weights[row] = (table.Weights?[row] ?? 1) * stratum.Length / sample.Length;
            }

            taken += sample.Length;
        }

        double mean = weights.Sum() / taken;
        return Array.ConvertAll(weights, weight => weight / mean);
    }

    private int[] BlockOfRow(int[][] blocks)
    {
        int merged = Math.Min(blocks.Length, MostBlocks);
        int[] blockOfRow = new int[weightOfRow.Length];
        foreach (var (block, rows) in blocks.Index())
        {
            foreach (int row in rows)
            {
                blockOfRow[row] = (int)((long)block * merged / blocks.Length);
            }
        }

        return blockOfRow;
    }

    private bool[] FindScored(int[][] blockOfRowByRepeat)
    {
        var cells = Array.ConvertAll(Encoded.Design.Encodings, encoding => Sampled(encoding.Column.Values));
        bool[] unrecalled = ScoredApartFrom(RepeatedRows.Originals(cells), blockOfRowByRepeat);
        bool[] all = ScoredApartFrom([.. Enumerable.Range(0, Rows.Length)], blockOfRowByRepeat);

        // Where chance repeats most rows, as in a table of a few flags, new rows will be repeats too, and recall is the task.
        bool repeatsByChance = 2 * unrecalled.AsSpan().Count(true) < all.AsSpan().Count(true)
            && RepeatedRows.Find(cells, Sampled(Label.Values).ToArray(), Label.Classes.Length) is null;
        return repeatsByChance ? all : unrecalled;
    }

    private ReadOnlyMemory<double> Sampled(ReadOnlyMemory<double> cells) =>
        Rows.Length == cells.Length ? cells : FeatureColumn.Gather<double>(cells.Span, Rows);

    /// <summary>For each row of the table, whether in every repeat its fold trains on some rows, but on none of its kind.</summary>
    /// <param name="kinds">For each of <see cref="Rows"/>, the position of the first of its kind.</param>
    /// <param name="blockOfRowByRepeat">The folds.</param>
    private bool[] ScoredApartFrom(int[] kinds, int[][] blockOfRowByRepeat)
    {
        bool[] isScored = Array.ConvertAll(weightOfRow, weight => weight > 0);
        foreach (int[] blockOfRow in blockOfRowByRepeat)
        {
            // Sets of blocks, as bits.
            int[] blocksOfKind = new int[Rows.Length];
            int inhabited = 0;
            for (int i = 0; i < Rows.Length; i++)
            {
                blocksOfKind[kinds[i]] |= 1 << blockOfRow[Rows[i]];
                inhabited |= 1 << blockOfRow[Rows[i]];
            }

            int[] trainingOfBlock = [.. Enumerable.Range(0, MostBlocks).Select(heldOut => inhabited & TrainingBlocks(heldOut))];
            for (int i = 0; i < Rows.Length; i++)
            {
                int training = trainingOfBlock[blockOfRow[Rows[i]]];
                isScored[Rows[i]] &= training != 0 && (training & blocksOfKind[kinds[i]]) == 0;
            }
        }

        return isScored;
    }

    private int TrainingBlocks(int heldOut) => Enumerable.Range(0, MostBlocks).Sum(block => Trains(heldOut, block) ? 1 << block : 0);

    private RowPart[] Parts(int[] blockOfRow, bool[] isScored) =>
    [
        .. from row in Rows
           group row by (Block: blockOfRow[row], IsScored: isScored[row]) into alike
           from rows in alike.Chunk(Math.Max(LeastPartRows, alike.Count() / MostPartsOfBlock + 1))
           select new RowPart(alike.Key.Block, alike.Key.IsScored, rows),
    ];

    private int[][] ClustersOfScored()
    {
        var folds = Encoded.Rows.Folds;
        var positions = Enumerable.Range(0, Scored.Length);
        int runLength = Scored.Length / Runs + 1;
        return folds.Relation switch
        {
            RowRelation.Independent => [.. positions.Chunk(1)],
            RowRelation.Grouped => [.. positions.GroupBy(i => folds.Keys![Scored[i]], (_, members) => members.ToArray())],
            RowRelation.GivenFolds => [.. positions.GroupBy(i => folds.Keys![Scored[i]]).SelectMany(fold => fold.Chunk(runLength))],
            _ => [.. positions.Chunk(runLength)],
        };
    }
}

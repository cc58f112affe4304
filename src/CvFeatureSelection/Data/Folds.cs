namespace CvFeatureSelection;

/// <summary>
/// Checked folds. Each repeat cuts the rows into blocks; a fold holds out one block and trains on the others, or,
/// forward in time, on the earlier ones. Rows of weight 0 are in no block.
/// </summary>
internal sealed class Folds
{
    public Folds(Dataset data, int[][] blockOfRowByRepeat, int blockCount, bool forward, bool skipEmpty)
    {
        Forward = forward;
        Repeats = Array.ConvertAll(blockOfRowByRepeat, blockOfRow => Collect(data, blockOfRow, blockCount, skipEmpty));
        PerRepeat = Repeats[0].Length - FirstHeldOut;
        for (int repeat = 0; repeat < Repeats.Length; repeat++)
        {
            Check(data, repeat);
        }
    }

    /// <summary>The rows of each block of each repeat, ascending.</summary>
    public int[][][] Repeats { get; }

    public bool Forward { get; }
    public int PerRepeat { get; }
    public int Count => PerRepeat * Repeats.Length;
    public int FirstHeldOut => Forward ? 1 : 0;

    public int[] HeldOut(int fold) => Repeats[fold / PerRepeat][fold % PerRepeat + FirstHeldOut];

    /// <summary>The fold's training rows, ascending.</summary>
    public int[] Training(int fold)
    {
        int heldOut = fold % PerRepeat + FirstHeldOut;
        int[] rows = [.. Repeats[fold / PerRepeat].Where((_, b) => Forward ? b < heldOut : b != heldOut).SelectMany(block => block)];
        Array.Sort(rows);
        return rows;
    }

    private static int[][] Collect(Dataset data, int[] blockOfRow, int blockCount, bool skipEmpty)
    {
        int[] sizes = new int[blockCount];
        for (int i = 0; i < blockOfRow.Length; i++)
        {
            sizes[blockOfRow[i]] += data.Weight(i) > 0 ? 1 : 0;
        }

        int[][] blocks = Array.ConvertAll(sizes, size => new int[size]);
        for (int i = blockOfRow.Length - 1; i >= 0; i--)
        {
            if (data.Weight(i) > 0)
            {
                blocks[blockOfRow[i]][--sizes[blockOfRow[i]]] = i;
            }
        }

        return skipEmpty ? Array.FindAll(blocks, block => block.Length > 0) : blocks;
    }

    private void Check(Dataset data, int repeat)
    {
        int[][] blocks = Repeats[repeat];
        int[] positives = Array.ConvertAll(blocks, data.CountPositives);
        int allRows = blocks.Sum(block => block.Length), allPositives = positives.Sum(), earlierRows = 0, earlierPositives = 0;
        for (int b = FirstHeldOut; b < blocks.Length; b++)
        {
            int fold = repeat * PerRepeat + b - FirstHeldOut;
            if (blocks[b].Length == 0)
            {
                throw new ArgumentException(Invariant($"Fold {fold} is empty: all of its rows have weight 0."));
            }

            var (rows, positive) = Forward
                ? (earlierRows += blocks[b - 1].Length, earlierPositives += positives[b - 1])
                : (allRows - blocks[b].Length, allPositives - positives[b]);
            if (positive == 0 || positive == rows)
            {
                throw new ArgumentException(
                    Invariant($"The training rows of fold {fold} have no row of class '{data.ClassName(positive == 0)}'. ")
                    + (data.IsWeighted ? "Rows of weight 0 do not count. " : "")
                    + "Every fold must train on both classes: use other folds, or more rows of that class.");
            }
        }
    }
}

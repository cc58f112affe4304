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

    /// <summary>The number of rows that one repeat holds out.</summary>
    public int HeldOutPerRepeat => Repeats[0].Skip(FirstHeldOut).Sum(block => block.Length);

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
        int[] filled = new int[blockCount];
        for (int i = 0; i < blockOfRow.Length; i++)
        {
            if (data.Weight(i) > 0)
            {
                int block = blockOfRow[i];
                blocks[block][filled[block]] = i;
                filled[block]++;
            }
        }

        return skipEmpty ? Array.FindAll(blocks, block => block.Length > 0) : blocks;
    }

    private static int CountPositives(TwoClassTarget target, int[] rows)
    {
        int count = 0;
        foreach (int i in rows)
        {
            count += target.ClassOf(i);
        }

        return count;
    }

    /// <summary>
    /// Every fold must hold out rows and train on some. Of two classes it must train on both; of many, any may be missing.
    /// </summary>
    private void Check(Dataset data, int repeat)
    {
        int[][] blocks = Repeats[repeat];
        var twoClasses = data.Target as TwoClassTarget;
        int[] rows = SumOverTraining(Array.ConvertAll(blocks, block => block.Length));
        int[] positives = twoClasses is null ? [] : SumOverTraining(Array.ConvertAll(blocks, block => CountPositives(twoClasses, block)));
        for (int b = FirstHeldOut; b < blocks.Length; b++)
        {
            int fold = repeat * PerRepeat + b - FirstHeldOut;
            if (blocks[b].Length == 0)
            {
                throw new ArgumentException(Invariant($"Fold {fold} is empty: all of its rows have weight 0."));
            }

            if (twoClasses is not null && (positives[b] == 0 || positives[b] == rows[b]))
            {
                string missing = twoClasses.ClassNames[positives[b] == 0 ? 1 : 0];
                throw new ArgumentException(
                    Invariant($"The training rows of fold {fold} have no row of class '{missing}'. ")
                    + (data.IsWeighted ? "Rows of weight 0 do not count. " : "")
                    + "Every fold must train on both classes: use other folds, or more rows of that class.");
            }

            if (rows[b] == 0)
            {
                throw new ArgumentException(Invariant($"Fold {fold} has nothing to train on: all of its training rows have weight 0."));
            }
        }
    }

    /// <summary>For each block, the sum of the counts of the blocks on which its fold trains.</summary>
    private int[] SumOverTraining(int[] countOfBlock)
    {
        int[] sums = new int[countOfBlock.Length];
        int all = countOfBlock.Sum(), earlier = 0;
        for (int b = 0; b < sums.Length; b++)
        {
            sums[b] = Forward ? earlier : all - countOfBlock[b];
            earlier += countOfBlock[b];
        }

        return sums;
    }
}

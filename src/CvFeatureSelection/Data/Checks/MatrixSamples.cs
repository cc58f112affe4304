namespace CvFeatureSelection;

/// <summary>
/// A matrix's columns at three depths, so that a check costs next to nothing where there is nothing to find: a glance at two
/// dozen rows clears most columns, a sample of some thousands nearly all the rest, and only then are all rows read.
/// Rows of weight 0 are in none of them.
/// </summary>
internal sealed class MatrixGlance
{
    private const int SampleSize = 4096, GlanceSize = 24, LeastOfClass = 4;

    // A prime above the sample's size, so that steps of it visit each of its rows once, in no order that the data could have.
    private const int Stride = 7919;

    private readonly Dataset data;
    private readonly double[] glanced;
    private int[]? allRows;

    public MatrixGlance(Dataset data)
    {
        this.data = data;
        int[] sample = RowSample.Of(data.RowCount, SampleSize);
        SampledShare = (double)sample.Length / data.RowCount;
        SampleRows = data.IsWeighted ? Array.FindAll(sample, row => data.Weight(row) > 0) : sample;
        GlanceRows = ChooseGlance();
        glanced = new double[data.FeatureCount * GlanceRows.Length];
        for (int k = 0; k < GlanceRows.Length; k++)
        {
            var row = data.X.Row(GlanceRows[k]);
            for (int j = 0; j < row.Length; j++)
            {
                glanced[j * GlanceRows.Length + k] = row[j];
            }
        }
    }

    /// <summary>A few rows, with about as many of each class.</summary>
    public int[] GlanceRows { get; }

    public int[] SampleRows { get; }
    public double SampledShare { get; }
    public int[] AllRows => allRows ??= [.. Enumerable.Range(0, data.RowCount).Where(row => data.Weight(row) > 0)];
    public int RowCount => data.IsWeighted ? AllRows.Length : data.RowCount;

    public RangedValues Glance(int column) =>
        new(glanced.AsMemory(column * GlanceRows.Length, GlanceRows.Length), data.Least[column], data.Greatest[column]);

    public RangedValues Read(int column, int[] rows)
    {
        double[] values = new double[rows.Length];
        for (int k = 0; k < rows.Length; k++)
        {
            values[k] = data.X.Row(rows[k])[column];
        }

        return new(values, data.Least[column], data.Greatest[column]);
    }

    private int[] ChooseGlance()
    {
        int classCount = Math.Max(1, data.Target.ClassNames.Count);
        int ofEachClass = Math.Max(LeastOfClass, GlanceSize / classCount);
        int[] taken = new int[classCount];
        var rows = new List<int>();
        for (int step = 0; step < SampleRows.Length && rows.Count < ofEachClass * classCount; step++)
        {
            int row = SampleRows[step * Stride % SampleRows.Length];
            int @class = data.Target.ClassOf(row);
            if (taken[@class] < ofEachClass)
            {
                taken[@class]++;
                rows.Add(row);
            }
        }

        return [.. rows];
    }
}

namespace CvFeatureSelection;

/// <summary>
/// A matrix's columns at three depths, so that a check costs next to nothing where there is nothing to find: a pilot sample of two
/// dozen rows clears most columns, a sample of some thousands nearly all the rest, and only then are all rows read.
/// Rows of weight 0 are in none of them.
/// </summary>
internal sealed class MatrixSamples
{
    private const int SampleSize = 4096, PilotSize = 24, LeastOfClass = 4;

    // A prime above the sample's size, so that steps of it visit each of its rows once, in no order that the data could have.
    private const int Stride = 7919;

    private readonly Dataset data;
    private readonly double[] pilotValues;
    private int[]? allRows;

    public MatrixSamples(Dataset data)
    {
        this.data = data;
        int[] sample = RowSample.Of(data.RowCount, SampleSize);
        SampledShare = (double)sample.Length / data.RowCount;
        SampleRows = data.IsWeighted ? Array.FindAll(sample, row => data.Weight(row) > 0) : sample;
        PilotRows = ChoosePilot();
        pilotValues = new double[data.FeatureCount * PilotRows.Length];
        for (int k = 0; k < PilotRows.Length; k++)
        {
            var row = data.X.Row(PilotRows[k]);
            for (int j = 0; j < row.Length; j++)
            {
                pilotValues[j * PilotRows.Length + k] = row[j];
            }
        }
    }

    /// <summary>A few rows, with about as many of each class.</summary>
    public int[] PilotRows { get; }

    public int[] SampleRows { get; }
    public double SampledShare { get; }
    public int[] AllRows => allRows ??= [.. Enumerable.Range(0, data.RowCount).Where(row => data.Weight(row) > 0)];
    public int RowCount => data.IsWeighted ? AllRows.Length : data.RowCount;

    public RangedValues Pilot(int column) =>
        new(pilotValues.AsMemory(column * PilotRows.Length, PilotRows.Length), data.Least[column], data.Greatest[column]);

    public RangedValues Read(int column, int[] rows)
    {
        double[] values = new double[rows.Length];
        for (int k = 0; k < rows.Length; k++)
        {
            values[k] = data.X.Row(rows[k])[column];
        }

        return new(values, data.Least[column], data.Greatest[column]);
    }

    private int[] ChoosePilot()
    {
        int classCount = Math.Max(1, data.Target.ClassNames.Count);
        int ofEachClass = Math.Max(LeastOfClass, PilotSize / classCount);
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

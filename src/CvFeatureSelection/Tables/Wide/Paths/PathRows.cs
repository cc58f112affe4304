using System.Numerics.Tensors;

namespace CvFeatureSelection;

/// <summary>The rows on which paths run: all of a table's, or a sample of very many. The others take part in the final fit only.</summary>
internal sealed class PathRows
{
    private const int FoldCount = 5;

    // So many held-out rows tell the sizes apart, and further folds would only cost time.
    private const int EnoughHeldOut = 1500;

    // A fold column can make any number of folds.
    private const int MostFolds = 15;

    public PathRows(TrainingTable all, int mostRows)
    {
        Sample = all.Sample([.. Enumerable.Range(0, all.RowCount)], mostRows);
        Table = (all with { Candidates = [] }).Take(Sample);
        double meanWeight = Table.Weights?.Average() ?? 1;
        Weights = [.. Sample.Select((_, row) => (Table.Weights?[row] ?? 1) / meanWeight)];

        var target = Table.Label.ToTarget();
        Targets = [.. Enumerable.Range(0, target.ColumnCount).Select(column => Sample.Select((_, row) => target[row, column]).ToArray())];
        if (!target.HasClasses)
        {
            // Floats must hold the squares of its sums, whatever its unit.
            TensorPrimitives.Subtract<double>(Targets[0], Targets[0].Average(), Targets[0]);
            TensorPrimitives.Divide<double>(Targets[0], Math.Max(double.Epsilon, Targets[0].Max(Math.Abs)), Targets[0]);
        }
    }

    /// <summary>Which of the table's rows they are, ascending. All else here counts rows by their place among these.</summary>
    public int[] Sample { get; }

    /// <summary>Those rows, without columns.</summary>
    public TrainingTable Table { get; }

    public int Count => Sample.Length;

    /// <summary>The weights, with a mean of 1.</summary>
    public double[] Weights { get; }

    /// <summary>Each target column.</summary>
    public double[][] Targets { get; }

    /// <summary>The weights of some rows, and 0 for the others.</summary>
    public double[] WeightsOf(IEnumerable<int> rows)
    {
        double[] weights = new double[Count];
        foreach (int row in rows)
        {
            weights[row] = Weights[row];
        }

        return weights;
    }

    /// <summary>Folds of the table's own kind. Of many rows only the last few, which in time order train on the most.</summary>
    /// <exception cref="ArgumentException">The rows make no folds.</exception>
    public PathFold[] Deal(int deals, TableOptions options)
    {
        var data = new Dataset(new FeatureMatrix(new double[Count, 1]), Table.Label.ToTarget(), new Settings());
        var folds = Table.Folds.Deal(data, FoldCount, Table.Folds.CanRepeat ? deals : 1, options.Settings.Seed);
        var taken = new List<PathFold>();
        for (int fold = folds.Count - 1; fold >= 0 && taken.Count < MostFolds; fold--)
        {
            taken.Add(new(WeightsOf(folds.Training(fold)), folds.HeldOut(fold)));
            if (taken.Sum(one => one.HeldOut.Length) >= EnoughHeldOut)
            {
                break;
            }
        }

        return [.. taken];
    }
}

/// <summary>A fold of the <see cref="PathRows"/>.</summary>
/// <param name="Weights">The weights of its training rows, and 0 for the others.</param>
/// <param name="HeldOut">The rows that it scores.</param>
internal sealed record PathFold(double[] Weights, int[] HeldOut);

namespace CvFeatureSelection;

/// <summary>Scores for predictions of classes and of numbers, and for a selection against the true features.</summary>
public static partial class Metrics
{
    private const double LargestWeight = 1e100;

    /// <summary>The fraction of the selected features that are true ones; 0 if none is selected.</summary>
    /// <param name="trueMask">For each feature, whether it is a true one.</param>
    /// <param name="mask">For each feature, whether it is selected.</param>
    /// <exception cref="ArgumentException">The lengths differ.</exception>
    public static double Precision(IReadOnlyList<bool> trueMask, IReadOnlyList<bool> mask) =>
        Hits(trueMask, mask) / Math.Max(1, Size(mask));

    /// <summary>The fraction of the true features that are selected; 0 if none is true.</summary>
    /// <inheritdoc cref="Precision"/>
    public static double Recall(IReadOnlyList<bool> trueMask, IReadOnlyList<bool> mask) =>
        Hits(trueMask, mask) / Math.Max(1, Size(trueMask));

    /// <summary>The harmonic mean of <see cref="Precision"/> and <see cref="Recall"/>; 0 if no true feature is selected.</summary>
    /// <inheritdoc cref="Precision"/>
    public static double F1(IReadOnlyList<bool> trueMask, IReadOnlyList<bool> mask) =>
        2 * Hits(trueMask, mask) / Math.Max(1, Size(trueMask) + Size(mask));

    private static int Size(IReadOnlyList<bool> mask) => mask.Count(chosen => chosen);

    private static double Hits(IReadOnlyList<bool> trueMask, IReadOnlyList<bool> mask)
    {
        ArgumentNullException.ThrowIfNull(trueMask);
        ArgumentNullException.ThrowIfNull(mask);
        if (trueMask.Count != mask.Count)
        {
            throw new ArgumentException(Invariant($"The true mask has {trueMask.Count} features, but the mask has {mask.Count}."));
        }

        return trueMask.Zip(mask).Count(pair => pair.First && pair.Second);
    }

    /// <summary>The rows that have weight. Those of weight 0 count as absent.</summary>
    private static IEnumerable<int> RowsThatCount(int count, IReadOnlyList<double>? weights) =>
        Enumerable.Range(0, count).Where(i => Weight(weights, i) > 0);

    private static double Weight(IReadOnlyList<double>? weights, int row) => weights is null ? 1 : weights[row];

    private static double Mean(IEnumerable<int> rows, IReadOnlyList<double>? weights, Func<int, double> valueOfRow)
    {
        double sum = 0;
        double total = 0;
        foreach (int i in rows)
        {
            sum += Weight(weights, i) * valueOfRow(i);
            total += Weight(weights, i);
        }

        return sum / total;
    }

    private static void CheckRows<TLabel, TValue>(IReadOnlyList<TLabel> y, IReadOnlyList<TValue> values, IReadOnlyList<double>? weights)
    {
        ArgumentNullException.ThrowIfNull(y);
        ArgumentNullException.ThrowIfNull(values);
        if (values.Count != y.Count)
        {
            throw new ArgumentException(Invariant($"There are {y.Count} labels, but {values.Count} values to judge by them."));
        }

        if (weights is not null && weights.Count != y.Count)
        {
            throw new ArgumentException(Invariant($"There are {y.Count} labels, but {weights.Count} weights."));
        }

        for (int i = 0; i < y.Count; i++)
        {
            if (Weight(weights, i) is not (>= 0 and <= LargestWeight))
            {
                throw new ArgumentException(Invariant($"The weight of row {i} is {Weight(weights, i)}, but must be from 0 to 1e100."));
            }
        }

        if (!RowsThatCount(y.Count, weights).Any())
        {
            throw new ArgumentException("There are no rows to score.");
        }
    }
}

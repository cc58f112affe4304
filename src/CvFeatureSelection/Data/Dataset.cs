namespace CvFeatureSelection;

/// <summary>Checked training data: finite features, a target, and row weights.</summary>
internal sealed class Dataset
{
    // Values whose spread is within this share of their centre differ by round-off alone.
    private const double RoundOffSpread = 2e-14;

    private readonly double[]? sampleWeights, weights;
    private readonly ColumnScan scan;

    /// <summary>The one place where a selector's input is checked.</summary>
    /// <exception cref="ArgumentException">The data or the weights are unusable.</exception>
    public Dataset(FeatureMatrix x, Target target, Settings settings)
    {
        CheckLengths(x, target.RowCount, settings);
        X = x;
        Target = target;
        sampleWeights = settings.SampleWeights;
        if (sampleWeights is not null && !target.HasClasses && !sampleWeights.Any(weight => weight > 0))
        {
            throw new ArgumentException("Every row has weight 0.");
        }

        TargetUnit = target.MeasureUnit(sampleWeights);
        weights = settings.BalancedClasses ? Balance(target, sampleWeights) : sampleWeights;
        scan = ColumnScan.Of(x, weights);
    }

    public FeatureMatrix X { get; }
    public Target Target { get; }

    /// <inheritdoc cref="Target.MeasureUnit" path="/summary"/>
    public double TargetUnit { get; }

    /// <summary>The labels as −1 and +1, for the methods that take two classes only.</summary>
    public double[] Signs => ((TwoClassTarget)Target).Signs;

    public int RowCount => X.RowCount;
    public int FeatureCount => X.ColumnCount;
    public bool IsWeighted => weights is not null;

    /// <inheritdoc cref="ColumnScan.Least"/>
    public double[] Least => scan.Least;

    /// <inheritdoc cref="ColumnScan.Greatest"/>
    public double[] Greatest => scan.Greatest;

    /// <inheritdoc cref="ColumnScan.Fingerprints"/>
    public ulong[] Fingerprints => scan.Fingerprints;

    /// <summary>Checks data whose labels take two values.</summary>
    public static (Dataset Data, Labels<TLabel> Labels) Read<TLabel>(FeatureMatrix x, IReadOnlyList<TLabel> y, Settings settings)
        where TLabel : notnull
    {
        ArgumentNullException.ThrowIfNull(y);
        CheckLengths(x, y.Count, settings);
        var labels = Labels<TLabel>.Read(y, settings.PositiveLabel, out double[] signs);
        var target = Target.TwoClasses(signs, Labels<TLabel>.Name(labels.Negative), Labels<TLabel>.Name(labels.Positive));
        return (new Dataset(x, target, settings), labels);
    }

    /// <summary>Whether values with this spread about this centre differ by round-off alone.</summary>
    public static bool IsRoundOff(double spread, double centre) => spread <= RoundOffSpread * Math.Abs(centre);

    /// <summary>What a row counts, in training and in the criterion.</summary>
    public double Weight(int row) => weights is null ? 1 : weights[row];

    /// <summary>The caller's own weight, before the classes are balanced: the number of copies that the row stands for.</summary>
    public double SampleWeight(int row) => sampleWeights is null ? 1 : sampleWeights[row];

    public double Range(int column) => Greatest[column] - Least[column];

    /// <summary>Whether the column is constant, up to round-off, in every possible training set.</summary>
    public bool IsConstant(int column) => IsRoundOff(Range(column), Least[column]);

    private static void CheckLengths(FeatureMatrix x, int labels, Settings settings)
    {
        ArgumentNullException.ThrowIfNull(x);
        if (labels != x.RowCount)
        {
#pragma warning disable CA2208 // It is the argument of the public method.
            throw new ArgumentException(Invariant($"X has {x.RowCount} rows, but y has {labels} labels."), "y");
#pragma warning restore CA2208
        }

        if (settings.SampleWeights is { } weights && weights.Length != x.RowCount)
        {
            throw new ArgumentException(Invariant($"X has {x.RowCount} rows, but there are {weights.Length} sample weights."));
        }
    }

    /// <summary>Gives every class that has weight an equal share of the total.</summary>
    private static double[] Balance(Target target, double[]? sampleWeights)
    {
        double[] weights = sampleWeights is null ? [.. Enumerable.Repeat(1.0, target.RowCount)] : [.. sampleWeights];
        double[] totals = new double[Math.Max(1, target.ClassNames.Count)];
        for (int i = 0; i < weights.Length; i++)
        {
            totals[target.ClassOf(i)] += weights[i];
        }

        double share = totals.Sum() / totals.Count(total => total > 0);
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = weights[i] == 0 ? 0 : weights[i] * share / totals[target.ClassOf(i)];
        }

        return weights;
    }
}

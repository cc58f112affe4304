namespace CvFeatureSelection;

/// <summary>
/// The choice of C, the weight of the training loss against the penalty, that L1-SVM and SVM-RFE share. By default it is
/// tuned over 0.001, 0.01, ..., 1000, as published.
/// </summary>
/// <typeparam name="TSelf">The selector's own type.</typeparam>
public abstract class SvmSelector<TSelf> : FeatureSelector<TSelf>
    where TSelf : SvmSelector<TSelf>
{
    private protected SvmSelector()
    {
    }

    /// <summary>The values of C to try, ascending.</summary>
    private protected double[] Grid { get; private set; } = [0.001, 0.01, 0.1, 1, 10, 100, 1000];

    /// <summary>Fixes C: less regularises more.</summary>
    public TSelf WithC(double c) => WithCGrid(c);

    /// <summary>Tunes C over these values by cross-validated accuracy. Ties go to the least.</summary>
    public TSelf WithCGrid(params double[] values)
    {
        ArgumentNullException.ThrowIfNull(values);
        if (values.Length == 0)
        {
            throw new ArgumentException("The grid of C is empty.", nameof(values));
        }

        foreach (double c in values)
        {
            if (c <= 0 || !double.IsFinite(c))
            {
                throw new ArgumentOutOfRangeException(nameof(values), Invariant($"C is {c}, but must be finite and above 0."));
            }
        }

        return Copy(copy => copy.Grid = [.. values.Distinct().Order()]);
    }
}

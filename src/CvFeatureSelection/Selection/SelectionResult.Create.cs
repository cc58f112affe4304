namespace CvFeatureSelection;

/// <summary>Builds the result of an <see cref="IFeatureSelector"/> of your own.</summary>
public static class SelectionResult
{
    /// <summary>The result whose model scores a row as weights · row + bias. The features with a weight are the selected ones.</summary>
    /// <param name="method">The method's name.</param>
    /// <param name="x">The rows that were fitted, for the features' names.</param>
    /// <param name="weights">A weight for each column of <paramref name="x"/>, in its units; 0 for one that is not selected.</param>
    /// <param name="bias">The intercept.</param>
    /// <param name="negativeLabel">The class of rows that score below 0.</param>
    /// <param name="positiveLabel">The class of rows that score 0 or more.</param>
    /// <param name="elapsed">How long the fit took.</param>
    /// <exception cref="ArgumentException">The weights do not match the columns, a number is not finite, or the labels are one.</exception>
    public static SelectionResult<TLabel> Create<TLabel>(
        string method, FeatureMatrix x, IReadOnlyList<double> weights, double bias, TLabel negativeLabel, TLabel positiveLabel,
        TimeSpan elapsed = default)
        where TLabel : notnull
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(method);
        ArgumentNullException.ThrowIfNull(x);
        ArgumentNullException.ThrowIfNull(weights);
        ArgumentNullException.ThrowIfNull(negativeLabel);
        ArgumentNullException.ThrowIfNull(positiveLabel);
        ArgumentOutOfRangeException.ThrowIfLessThan(elapsed, TimeSpan.Zero);
        CheckCoefficients(x, weights, bias);
        if (EqualityComparer<TLabel>.Default.Equals(negativeLabel, positiveLabel))
        {
            throw new ArgumentException(Invariant($"Both labels are '{positiveLabel}'. Two classes are needed."), nameof(positiveLabel));
        }

        int[] subset = [.. Enumerable.Range(0, weights.Count).Where(j => weights[j] != 0)];
        double[] selectedWeights = Array.ConvertAll(subset, j => weights[j]);
        var model = new LinearModel<TLabel>(subset, selectedWeights, bias, new(negativeLabel, positiveLabel), x.Names);
        return new SelectionResult<TLabel>(method, model, warnings: [], elapsed);
    }

    private static void CheckCoefficients(FeatureMatrix x, IReadOnlyList<double> weights, double bias)
    {
        if (weights.Count != x.ColumnCount)
        {
            throw new ArgumentException(
                Invariant($"X has {x.ColumnCount} columns, but there are {weights.Count} weights. Give 0 for a column that is left out."),
                nameof(weights));
        }

        for (int j = 0; j < weights.Count; j++)
        {
            if (!double.IsFinite(weights[j]))
            {
                string fault = Invariant($"The weight of {x.Describe(j)} is {weights[j]}, but must be finite.");
                throw new ArgumentException(fault, nameof(weights));
            }
        }

        if (!double.IsFinite(bias))
        {
            throw new ArgumentException(Invariant($"The bias is {bias}, but must be finite."), nameof(bias));
        }
    }
}

namespace CvFeatureSelection;

/// <summary>The importance of features to a linear model, measured as that of a table's column is.</summary>
internal static class LinearImportance
{
    /// <summary>The mean distance of what some features together add to a row's score from what they add on average.</summary>
    /// <param name="x">The rows.</param>
    /// <param name="features">The features, such as the indicators of one text column.</param>
    /// <param name="weightsByScore">For each of the model's scores, a weight for every feature. The scores are averaged over.</param>
    /// <param name="rowWeights">Each row's weight, or null for all 1.</param>
    public static double Of(FeatureMatrix x, int[] features, IEnumerable<IReadOnlyList<double>> weightsByScore, double[]? rowWeights)
    {
        double[] added = new double[x.RowCount];
        double[] mean = new double[x.RowCount];
        return weightsByScore.Average(weights =>
        {
            for (int i = 0; i < added.Length; i++)
            {
                var row = x.Row(i);
                added[i] = 0;
                foreach (int j in features)
                {
                    added[i] += weights[j] * row[j];
                }
            }

            var spread = Spread.Of(added, rowWeights);
            Array.Fill(mean, spread.Origin + spread.Mean / spread.Scale);
            return Metrics.MeanAbsoluteError(added, mean, rowWeights);
        });
    }
}

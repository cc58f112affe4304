namespace CvFeatureSelection;

/// <summary>One model's lead over another, from the rows' paired losses. Related rows count as one piece of evidence.</summary>
/// <param name="Mean">The fall in the mean loss.</param>
/// <param name="StandardError">Its standard error.</param>
/// <param name="Freedom">The degrees of freedom of that.</param>
internal readonly record struct Lead(double Mean, double StandardError, int Freedom)
{
    /// <param name="gains">By how much each row's loss falls.</param>
    /// <param name="weights">The rows' weights.</param>
    /// <param name="clusters">The rows in sets that are independent of one another.</param>
    public static Lead Of(double[] gains, double[] weights, int[][] clusters)
    {
        double total = weights.Sum(), mean = gains.Zip(weights, (gain, weight) => gain * weight).Sum() / total;
        double[] surplus = [.. gains.Zip(weights, (gain, weight) => weight * (gain - mean))];
        double ofRows = surplus.Sum(one => one * one);
        double ofClusters = clusters.Sum(cluster => Math.Pow(cluster.Sum(i => surplus[i]), 2));
        int freedom = Math.Max(1, clusters.Length - 1);
        double variance = Math.Max(ofRows, ofClusters * (freedom + 1) / freedom);
        return new(mean, Math.Sqrt(variance) / total, freedom);
    }

    /// <summary>Whether it is above so many standard errors, widened for few clusters by the first term of Student's series.</summary>
    public bool Exceeds(double errors) => Mean > errors * (1 + (errors * errors + 1) / (4.0 * Freedom)) * StandardError;
}

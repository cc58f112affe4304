namespace CvFeatureSelection;

/// <summary>A fitted model in the caller's units, and whether the iterations that led to it all converged.</summary>
internal sealed record Hyperplane(int[] Features, double[] Weights, double Bias, bool Converged)
{
    /// <summary>Whether the model predicts the row's class.</summary>
    public bool IsRight(Dataset data, int row)
    {
        var x = data.X.Row(row);
        double score = Bias;
        for (int k = 0; k < Features.Length; k++)
        {
            score += Weights[k] * x[Features[k]];
        }

        bool predictsPositive = score >= 0;
        bool isPositive = data.Signs[row] > 0;
        return predictsPositive == isPositive;
    }
}

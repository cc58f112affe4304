namespace CvFeatureSelection;

/// <summary>Ridge regression with an intercept, on a sample that is small enough to hold each feature as an array.</summary>
internal sealed class LeastSquares
{
    private readonly double[] means;
    private readonly double[][] centred;
    private readonly SemidefiniteCholesky<Scalar> gram;

    public LeastSquares(double[][] features, double penalty)
    {
        means = Array.ConvertAll(features, feature => feature.Average());
        centred = Array.ConvertAll(features, Series.Centred);
        gram = new(features.Length);
        for (int i = 0; i < centred.Length; i++)
        {
            var row = gram.Row(i).AsDoubles();
            for (int j = 0; j <= i; j++)
            {
                row[j] = Series.Dot(centred[i], centred[j]);
            }

            row[i] += penalty;
        }

        gram.Factor();
    }

    public double[] Weights(double[] target)
    {
        double[] centredTarget = Series.Centred(target);
        double[] weights = Array.ConvertAll(centred, feature => Series.Dot(feature, centredTarget));
        gram.Solve(weights.AsSpan().AsScalars());
        return weights;
    }

    /// <summary>The variance of each weight, for noise of variance 1. It is 0 for a feature that the earlier ones determine.</summary>
    public double[] WeightVariances()
    {
        double[] variances = new double[centred.Length];
        for (int j = 0; j < variances.Length; j++)
        {
            double[] unit = new double[variances.Length];
            unit[j] = 1;
            gram.Solve(unit.AsSpan().AsScalars());
            variances[j] = unit[j];
        }

        return variances;
    }

    /// <summary>Fits a target of the training rows, and gives what that leaves unexplained of some rows, which may be others.</summary>
    public double[] Residuals(double[] trainingTarget, double[][] features, double[] target)
    {
        double[] weights = Weights(trainingTarget);
        double intercept = trainingTarget.Average() - Series.Dot(weights, means);
        double[] residuals = Array.ConvertAll(target, value => value - intercept);
        for (int j = 0; j < weights.Length; j++)
        {
            Series.AddScaled(residuals, -weights[j], features[j]);
        }

        return residuals;
    }
}

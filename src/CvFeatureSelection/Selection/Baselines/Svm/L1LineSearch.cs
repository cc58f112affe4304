namespace CvFeatureSelection;

/// <summary>The objective of <see cref="L1Svm"/> along v + t·move, which is convex in t.</summary>
/// <param name="shortfalls">Each row's shortfall at v.</param>
/// <param name="marginRises">Z·move.</param>
/// <param name="v">The weights that move.</param>
/// <param name="move">Their whole step.</param>
/// <param name="lambda">Their penalties.</param>
internal sealed class L1LineSearch(double[] shortfalls, double[] marginRises, double[] v, double[] move, double[] lambda)
{
    // A relative rise of the objective within this is round-off.
    private const double RoundOff = 1e-13;

    // Bisection ends when the length is known to this relative precision, or is too short to matter.
    private const double Precision = 1e-6;
    private const double LeastLength = 1e-20;

    /// <summary>The whole step if it descends, since only that leaves exact zeros; or else the best part of it, by bisection.</summary>
    public double StepLength()
    {
        bool rises = At(1).Value > At(0).Value * (1 + RoundOff);
        if (!rises)
        {
            return 1;
        }

        double low = 0;
        double high = 1;
        while (high - low > Precision * high && high > LeastLength)
        {
            double middle = (low + high) / 2;
            if (At(middle).Slope < 0)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        // Ending just past the least value takes in the row that stopped the descent.
        return high;
    }

    private (double Value, double Slope) At(double t)
    {
        double value = 0;
        double slope = 0;
        for (int i = 0; i < shortfalls.Length; i++)
        {
            double loss = Math.Max(0, shortfalls[i] - t * marginRises[i]);
            value += loss * loss / 2;
            slope -= loss * marginRises[i];
        }

        for (int k = 0; k < v.Length; k++)
        {
            double weight = v[k] + t * move[k];
            value += lambda[k] * Math.Abs(weight);
            slope += lambda[k] * Math.Sign(weight) * move[k];
        }

        return (value, slope);
    }
}

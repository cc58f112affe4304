namespace CvFeatureSelection;

/// <summary>A class with so small a share of the weight that it is seldom or never the likeliest.</summary>
/// <param name="Class">Its position among the classes.</param>
/// <param name="Share">Its share of the weight.</param>
internal sealed record RareClass(int Class, double Share)
{
    // Of an equal share: 10% of the rows, when there are two classes.
    private const double RareBelow = 0.2;

    /// <summary>The rarest class that has any weight, or null if it is not rare.</summary>
    public static RareClass? Find(double[] weightOfClass)
    {
        double total = 0, least = double.PositiveInfinity;
        int present = 0;
        foreach (double weight in weightOfClass)
        {
            if (weight > 0)
            {
                total += weight;
                least = Math.Min(least, weight);
                present++;
            }
        }

        return least * present < RareBelow * total ? new(Array.IndexOf(weightOfClass, least), least / total) : null;
    }
}

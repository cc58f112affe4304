namespace CvFeatureSelection;

/// <summary>Recursive feature elimination: fit a hinge SVM, drop the features of least |w|, and repeat.</summary>
internal sealed class Elimination(Design design, double c, bool standardize, Deadline deadline)
{
    private readonly List<int> dropped = [];

    // The columns that are left, from the intercept, and their weights once there has been a fit.
    private int[] columns = [.. Enumerable.Range(0, design.Columns.Length)];
    private double[]? v;

    /// <summary>Whether every fit so far converged and no round was skipped.</summary>
    public bool Converged { get; private set; } = true;

    /// <summary>The features dropped so far, the last one first.</summary>
    public IEnumerable<int> Dropped => Enumerable.Reverse(dropped).Select(design.Feature);

    /// <summary>The rounds' sizes, from <paramref name="count"/> down to 1 by way of <paramref name="stop"/>.</summary>
    public static IEnumerable<int> Sizes(int count, double fraction, int stop)
    {
        yield return count;
        while (count > 1)
        {
            int floor = count > stop ? stop : 1;
            int drop = Math.Max(1, (int)(fraction * count));
            count = Math.Max(floor, count - drop);
            yield return count;
        }
    }

    /// <summary>Runs a round for each of the descending sizes, and yields the SVMs of those that are wanted.</summary>
    /// <remarks>Once the time is up, it goes straight from one wanted size to the next.</remarks>
    public IEnumerable<Hyperplane> Run(IEnumerable<int> sizes, int[] wantedSizes)
    {
        foreach (int size in sizes)
        {
            bool wanted = wantedSizes.Contains(size);
            bool dropsSomeButNotAll = size > 0 && size < columns.Length - 1;
            if (!wanted && dropsSomeButNotAll && deadline.IsDue)
            {
                Converged = false;
                continue;
            }

            double[] weights = Keep(size);
            if (wanted)
            {
                yield return design.Plane(columns, weights, Converged);
            }
        }
    }

    /// <summary>Drops down to at most this size in one round.</summary>
    /// <returns>The weights of the columns that are left.</returns>
    private double[] Keep(int size)
    {
        v ??= Fit();
        if (size >= columns.Length - 1)
        {
            return v;
        }

        int[] strongestFirst = RankByWeight(v);
        int[] kept = [Design.Intercept, .. strongestFirst[..size].Order()];
        dropped.AddRange(Enumerable.Reverse(columns.Pick(strongestFirst[size..])));
        columns = columns.Pick(kept);
        v = v.Pick(kept);
        if (size > 0)
        {
            v = Fit();
        }

        return v;
    }

    /// <summary>The positions after the intercept, from the greatest |w| to the least.</summary>
    private int[] RankByWeight(double[] weights)
    {
        int[] positions = [.. Enumerable.Range(1, columns.Length - 1)];
        double Size(int position) => Math.Abs(weights[position]) / Scale(columns[position]);
        double largest = Math.Max(double.Epsilon, positions.Max(Size));

        // Copies of a column have equal weights but for round-off, which single precision hides; so the later copy is dropped first.
        return [.. positions.OrderByDescending(position => (float)(Size(position) / largest))];
    }

    private double Scale(int column) => design.PenaltyScale(column, standardize);

    private double[] Fit()
    {
        var fit = HingeSvm.Fit(design.Columns.Pick(columns), Array.ConvertAll(columns, Scale), c, deadline);
        Converged &= fit.Converged;
        return fit.V;
    }
}

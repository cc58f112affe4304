namespace CvFeatureSelection;

/// <summary>Recursive feature elimination: fit a hinge SVM, drop the features of least |w|, and repeat.</summary>
internal sealed class Elimination(Design design, double c, bool standardize, Deadline deadline)
{
    private readonly List<int> dropped = [];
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
            yield return count = Math.Max(count > stop ? stop : 1, count - Math.Max(1, (int)(fraction * count)));
        }
    }

    /// <summary>Drops down to at most this size in one round. Once the time is up, it refits only if the model is wanted.</summary>
    public void Keep(int size, bool wanted)
    {
        v ??= Fit();
        if (size >= columns.Length - 1)
        {
            return;
        }

        // Copies of a column have equal weights but for round-off, which single precision hides; the later copy goes first.
        double[] weights = [.. v.Select((value, k) => k == 0 ? 0 : Math.Abs(value) / Scale(columns[k]))];
        double largest = Math.Max(double.Epsilon, weights.Max());
        int[] order = [.. Enumerable.Range(1, columns.Length - 1).OrderByDescending(k => (float)(weights[k] / largest))];
        int[] kept = [0, .. order[..size].Order()];
        dropped.AddRange(order[size..].Select(k => columns[k]).Reverse());
        (columns, v) = (Array.ConvertAll(kept, k => columns[k]), Array.ConvertAll(kept, k => v[k]));
        bool refit = size > 0 && (wanted || !deadline.IsDue);
        Converged &= refit || size == 0;
        v = refit ? Fit() : v;
    }

    /// <summary>The SVM on the features that are left.</summary>
    public Hyperplane Plane() => design.Plane(columns, v ??= Fit(), Converged);

    private double Scale(int column) => standardize ? 1 : design.Spread(column);

    private double[] Fit()
    {
        double[][] z = Array.ConvertAll(columns, j => design.Columns[j]);
        var (weights, converged) = HingeSvm.Fit(z, Array.ConvertAll(columns, Scale), c, deadline);
        Converged &= converged;
        return weights;
    }
}

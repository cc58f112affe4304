using System.Numerics.Tensors;

namespace CvFeatureSelection;

/// <summary>Ways to choose the landmarks of a <see cref="GaussianBasis"/>. None of them sees a label.</summary>
internal static class Landmarks
{
    // The centres need only cover the rows, which a few steps achieve.
    private const int LloydSteps = 4;

    // So many rows reach the tails of one column.
    private const int CandidatesToSpread = 256;

    /// <summary>The first so many different points of some rows, or all that there are.</summary>
    public static double[][] First(KernelSpace space, int[] rows, int most)
    {
        // No sum of whole multiples of these is 0, so different points have different shadows along this direction.
        double[] direction = [.. Enumerable.Range(1, space.Dimension).Select(j => Math.Sin(j))];
        var shadows = new HashSet<double>();
        var landmarks = new List<double[]>();
        double[] point = new double[space.Dimension];
        for (int i = 0; i < rows.Length && landmarks.Count < most; i++)
        {
            space.Place(rows[i], point);
            if (shadows.Add(TensorPrimitives.Dot<double>(point, direction)))
            {
                landmarks.Add([.. point]);
            }
        }

        return [.. landmarks];
    }

    /// <summary>Points that cover the rows evenly: each is the farthest from those before it.</summary>
    public static double[][] SpreadOut(KernelSpace space, int[] rows, int most)
    {
        double[][] candidates = First(space, rows, CandidatesToSpread);
        double[] distances = Array.ConvertAll(candidates, _ => double.PositiveInfinity);
        double[][] landmarks = new double[Math.Min(most, candidates.Length)][];
        for (int k = 0; k < landmarks.Length; k++)
        {
            landmarks[k] = candidates[Array.IndexOf(distances, distances.Max())];
            for (int i = 0; i < candidates.Length; i++)
            {
                distances[i] = Math.Min(distances[i], TensorPrimitives.Distance<double>(candidates[i], landmarks[k]));
            }
        }

        return landmarks;
    }

    /// <summary>The centres of so many clusters of the rows, by k-means from <see cref="First"/>.</summary>
    public static double[][] Centres(KernelSpace space, int[] rows, int most, Deadline deadline)
    {
        double[][] centres = First(space, rows, most);
        bool holdsEveryPoint = centres.Length < most;
        for (int step = 0; step < LloydSteps && !holdsEveryPoint; step++)
        {
            centres = MeansOfNearest(new(space, centres, Sharpness: 1), rows, deadline);
        }

        return centres;
    }

    private static double[][] MeansOfNearest(GaussianBasis basis, int[] rows, Deadline deadline)
    {
        using var arena = new Arena();
        var tile = new GaussianTile(basis, arena);
        var exponents = arena.Matrix<double>(GaussianTile.MostRows, basis.Count);
        double[][] sums = Array.ConvertAll(basis.Landmarks, landmark => new double[landmark.Length]);
        int[] members = new int[basis.Count];
        foreach (int[] some in rows.Chunk(GaussianTile.MostRows))
        {
            deadline.ThrowIfDue();
            tile.WriteExponents(some, exponents.Part(0, 0, some.Length, basis.Count));
            for (int i = 0; i < some.Length; i++)
            {
                int nearest = TensorPrimitives.IndexOfMax<double>(exponents.Row(i).First(basis.Count));
                TensorPrimitives.Add<double>(sums[nearest], tile.Point(i), sums[nearest]);
                members[nearest]++;
            }
        }

        var inhabited = Enumerable.Range(0, basis.Count).Where(k => members[k] > 0);
        return [.. inhabited.Select(k => Array.ConvertAll(sums[k], sum => sum / members[k]))];
    }
}

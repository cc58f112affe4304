using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// An orthogonal basis that grows a vector at a time, by modified Gram-Schmidt. The vectors that it keeps are Q·R, with
/// Q's columns orthogonal but not normalised, and R a unit upper triangle. It never forms their Gram matrix, whose
/// factorisation would lose twice the digits.
/// </summary>
internal sealed class GramSchmidt
{
    /// <summary>However noisy its inputs may be, a vector that stands out from the span by this much is kept.</summary>
    public const double MostNoise = 1e-6;

    // The columns of Q, and of R above the diagonal. They outlive a reset, so that a Newton step allocates nothing.
    private readonly List<double[]> q = [];
    private readonly List<double[]> r = [];

    private readonly List<KeptVector> kept = [];
    private int length;

    public int Rank => kept.Count;

    /// <summary>Empties the basis, for vectors of the given length.</summary>
    public void Reset(int vectorLength)
    {
        length = vectorLength;
        kept.Clear();
    }

    /// <summary>The caller's name for the k-th vector kept.</summary>
    public int Key(int k) => kept[k].Key;

    public ReadOnlySpan<double> Q(int k) => q[k].AsSpan(0, length);

    /// <summary>The squared length of <see cref="Q"/>.</summary>
    public double Squares(int k) => kept[k].Squares;

    /// <summary>Where to write the vector for the next <see cref="Add"/> or <see cref="Project"/>.</summary>
    public Span<double> Next()
    {
        if (q.Count == Rank)
        {
            q.Add([]);
            r.Add(new double[Rank]);
        }

        if (q[Rank].Length < length)
        {
            // The length varies from step to step, so there is some room to spare.
            q[Rank] = new double[length + length / 4];
        }

        return q[Rank].AsSpan(0, length);
    }

    /// <summary>Leaves in <see cref="Next"/> what is orthogonal to the basis, and returns the multiples of Q taken off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Project()
    {
        var rest = Next();
        double[] multiples = r[Rank];
        for (int k = 0; k < multiples.Length; k++)
        {
            var column = Q(k);
            multiples[k] = Dense.Dot(rest, column) / Squares(k);
            Dense.AddScaled(rest, -multiples[k], column);
        }

        return multiples;
    }

    /// <summary>Keeps <see cref="Next"/>, unless it lies in the span up to its relative noise and that of the basis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int key, double relativeNoise)
    {
        var rest = Next();
        double size = Math.Sqrt(Dense.Dot(rest, rest));
        double ownNoise = relativeNoise * size;

        double[] multiples = Project();
        double noise = ownNoise;
        for (int k = 0; k < multiples.Length; k++)
        {
            noise += Math.Abs(multiples[k]) * kept[k].Noise;
        }

        double squares = Dense.Dot(rest, rest);
        if (Rank < length && Math.Sqrt(squares) > Math.Min(noise, MostNoise * size))
        {
            kept.Add(new(key, squares, ownNoise));
        }
    }

    /// <summary>Turns multiples of the first columns of Q into multiples of the vectors as they were added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BackSubstitute(Span<double> multiples)
    {
        Debug.Assert(multiples.Length <= Rank, "There is a kept vector for each multiple.");
        for (int k = multiples.Length - 1; k > 0; k--)
        {
            Dense.AddScaled(multiples[..k], -multiples[k], r[k]);
        }
    }

    private readonly record struct KeptVector(int Key, double Squares, double Noise);
}

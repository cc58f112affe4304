using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>
/// An orthogonal basis that grows a vector at a time, by modified Gram-Schmidt. The vectors that it keeps are Q·R, with
/// Q's columns orthogonal but not normalised, and R a unit upper triangle.
/// </summary>
internal sealed class GramSchmidt
{
    /// <summary>However noisy its inputs may be, a vector that stands out from the span by this much is kept.</summary>
    public const double MostNoise = 1e-6;

    private readonly List<(double[] Q, double[] R)> storage = [];
    private readonly List<(int Key, double Squares, double Noise)> kept = [];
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

    public ReadOnlySpan<double> Q(int k) => storage[k].Q.AsSpan(0, length);

    /// <summary>The squared length of <see cref="Q"/>.</summary>
    public double Squares(int k) => kept[k].Squares;

    /// <summary>Where to write the vector for the next <see cref="Add"/> or <see cref="Project"/>.</summary>
    public Span<double> Next()
    {
        if (storage.Count == Rank)
        {
            storage.Add(([], new double[Rank]));
        }

        if (storage[Rank].Q.Length < length)
        {
            storage[Rank] = (new double[length + length / 4], storage[Rank].R);
        }

        return storage[Rank].Q.AsSpan(0, length);
    }

    /// <summary>Leaves in <see cref="Next"/> what is orthogonal to the basis, and returns the multiples of Q taken off.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Project()
    {
        var rest = Next();
        double[] r = storage[Rank].R;
        for (int k = 0; k < r.Length; k++)
        {
            var q = Q(k);
            Dense.AddScaled(rest, -(r[k] = Dense.Dot(rest, q) / Squares(k)), q);
        }

        return r;
    }

    /// <summary>Keeps <see cref="Next"/>, unless it lies in the span up to its relative noise and that of the basis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int key, double noise)
    {
        var rest = Next();
        double size = Math.Sqrt(Dense.Dot(rest, rest)), own = noise * size, all = own;
        double[] r = Project();
        for (int k = 0; k < r.Length; k++)
        {
            all += Math.Abs(r[k]) * kept[k].Noise;
        }

        double squares = Dense.Dot(rest, rest);
        if (Rank < length && Math.Sqrt(squares) > Math.Min(all, MostNoise * size))
        {
            kept.Add((key, squares, own));
        }
    }

    /// <summary>Turns multiples of the first columns of Q into multiples of the vectors as they were added.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BackSubstitute(Span<double> multiples)
    {
        for (int k = multiples.Length - 1; k > 0; k--)
        {
            Dense.AddScaled(multiples[..k], -multiples[k], storage[k].R);
        }
    }
}

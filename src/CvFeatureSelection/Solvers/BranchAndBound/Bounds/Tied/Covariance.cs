using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// A front's view of H⁻¹, as if it were the covariance of w: X on the front's variables, and from it the covariances of
/// g = A·w − c. A hub's form is split among the fronts that use it, by their shares. So X is greater than the true block of
/// H⁻¹, and whatever one front gains by its own X, all can gain at once. No bound rests on these numbers.
/// </summary>
/// <typeparam name="T">Float if the equations are well enough conditioned, or else double.</typeparam>
internal sealed class Covariance<T>(Arena arena, int mostOwn, int most)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly MatrixBuffer<T> a = new(arena, mostOwn, mostOwn), ww = new(arena, most, most), gw = new(arena, most, most);
    private readonly MatrixBuffer<T> wg = new(arena, most, most), gg = new(arena, most, most);
    private Covariance<T>? hub;
    private double share;
    private bool isIndicator;

    public int Size => WW.Rows;

    /// <summary>The part's own A, without c.</summary>
    public MatrixView<T> A { get; private set; }

    /// <summary>X.</summary>
    public MatrixView<T> WW { get; private set; }

    /// <summary>A·X, where A stands for the part's and the hub's side by side.</summary>
    public MatrixView<T> GW { get; private set; }

    /// <summary>X·A, after <see cref="Complete"/>.</summary>
    public MatrixView<T> WG { get; private set; }

    /// <summary>A·X·A, after <see cref="Complete"/>.</summary>
    public MatrixView<T> GG { get; private set; }

    /// <summary>Finds X and A·X, after the hub's.</summary>
    public void Compute(Front front, Covariance<T>? hub, TiedWork work)
    {
        int m = front.OwnSize, size = front.Size, h = size - m;
        work.Spend<T>(((long)size * size * size - (long)h * h * h) / 3 + (long)m * (m * size + h * h), 2L * size * size + 100 * m);
        this.hub = hub;
        share = front.Part.IsTop ? 1 : front.Part.Share;
        isIndicator = front.Part.Kind == PartKind.Indicator;
        A = a.Shape(m, m);
        WW = ww.Shape(size, size);
        GW = gw.Shape(size, size);
        WG = wg.Shape(size, size);
        GG = gg.Shape(size, size);

        var factor = gg.Shape(m, size);
        DenseRows<T>.Round(factor, front.Factor.Part(0, 0, m, size));
        DenseRows<T>.Round(A, front.Equations.A.Part(0, 0, m, m));
        if (hub is not null)
        {
            CopyFromHub(WW, hub.WW);
            CopyFromHub(GW, hub.GW);
        }

        BlockedCholesky<T>.Invert(factor, Simd<T>.From(front.Part.Weight / share), WW, work);
        MultiplyByA(GW.Part(0, 0, m, size), WW.Part(0, 0, m, size), work);
        hub?.MultiplyByA(GW.Part(m, 0, h, m), WW.Part(m, 0, h, m), work);
    }

    /// <summary>Finds X·A and A·X·A, after the hub's.</summary>
    public void Complete(TiedWork work)
    {
        int m = A.Rows, size = Size, h = size - m;
        work.Spend<T>((long)m * m * size, (long)size * size);
        DenseRows<T>.Transpose(WG, GW);
        MultiplyByA(GG.Part(0, 0, m, size), WG.Part(0, 0, m, size), work);
        if (hub is not null)
        {
            DenseRows<T>.Transpose(GG.Part(m, 0, h, m), GG.Part(0, m, m, h));
            CopyFromHub(GG, hub.GG);
        }
    }

    /// <summary>One entry of A·X·A, without <see cref="Complete"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public T ResidualCovariance(int k, int l)
    {
        int m = A.Rows;
        return l < m ? DenseRows<T>.Dot(GW.Row(k), A.Row(l), m) : DenseRows<T>.Dot(GW.Row(k) + m, hub!.A.Row(l - m), Size - m);
    }

    /// <summary>target = A·x, on all of the front's variables.</summary>
    public void MultiplyByA(Block<T> target, Block<T> x)
    {
        int m = A.Rows;
        DenseRows<T>.Combine(target, A, x);
        if (hub!.isIndicator)
        {
            DenseRows<T>.Copy(target + m, x + m, Size - m);
        }
        else
        {
            DenseRows<T>.Combine(target + m, hub.A, x + m);
        }
    }

    private void MultiplyByA(MatrixView<T> target, MatrixView<T> x, IKernelHost host)
    {
        if (isIndicator)
        {
            DenseRows<T>.Copy(target, x);
        }
        else
        {
            DenseProduct<T>.Multiply(target, ProductMode.Assign, A, x, host);
        }
    }

    private void CopyFromHub(MatrixView<T> target, MatrixView<T> source)
    {
        int m = A.Rows, h = Size - m;
        DenseRows<T>.Scale(target.Part(m, m, h, h), Simd<T>.From(hub!.share / share), source.Part(0, 0, h, h));
    }
}

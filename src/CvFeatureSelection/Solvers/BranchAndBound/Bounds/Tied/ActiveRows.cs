using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace CvFeatureSelection;

/// <summary>
/// The rows of one front whose α may move: all but those that their shortfall holds firmly at an end of their range. H does
/// not depend on α, and the bound is a concave quadratic in it whose gradient is the shortfalls at the minimiser.
/// </summary>
internal sealed class ActiveRows<T>(Arena arena, int mostRows, int most)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int Sweeps = 3;

    private readonly MatrixBuffer<T> rowBuffer = new(arena, mostRows, most), responseBuffer = new(arena, mostRows, most);
    private readonly Block<double> shortfalls = arena.Vector<double>(mostRows);
    private readonly Block<T> shift = arena.Vector<T>(most), change = arena.Vector<T>(most);
    private readonly Row[] active = new Row[mostRows];

    public int Count { get; private set; }

    /// <summary>The rows of V, over the first of the front's variables that any of them uses.</summary>
    public MatrixView<T> V { get; private set; }

    public ref Row this[int i] => ref active[i];

    /// <summary>Collects the rows, and improves their α by coordinate ascent, which moves the minimiser too.</summary>
    /// <returns>How much the bound rises.</returns>
    [MethodImpl(AggressiveOptimization)]
    public double Ascend(Front front, Covariance<T> covariance, Block<double> multipliers, Block<T> w, Block<T> g, TiedWork work)
    {
        Count = 0;
        int size = front.Size, width = front.HubRows > 0 ? size : front.OwnSize;
        V = rowBuffer.Shape(front.OwnRows + front.HubRows, width);
        if (V.Rows == 0)
        {
            return 0;
        }

        Collect(front, front.OwnRows, 0, multipliers, front.Products);
        Collect(front.Hub!, front.HubRows, front.OwnSize, multipliers, front.Products + front.OwnRows);
        V = V.Part(0, 0, Count, width);
        work.Spend<T>((long)Count * width * size + 2L * front.OwnRows * width, (long)Count * (2 * width + 50 * Sweeps));

        // A unit of α moves the minimiser by half a row's response.
        var responses = responseBuffer.Shape(Count, size);
        DenseProduct<T>.Multiply(responses, ProductMode.Assign, V, covariance.WW.Part(0, 0, width, size), work);
        for (int i = 0; i < Count; i++)
        {
            active[i].Curvature = 0.5 * Simd<T>.ToDouble(DenseRows<T>.Dot(V.Row(i), responses.Row(i), width));
        }

        shift.First(size).Clear();
        double gain = 0;
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            for (int i = 0; i < Count; i++)
            {
                ref var row = ref active[i];
                ref double alpha = ref multipliers[row.Multiplier];
                double shortfall = row.Shortfall - Simd<T>.ToDouble(DenseRows<T>.Dot(V.Row(i), shift, width));
                double next = Math.Clamp(alpha + shortfall / row.Curvature, row.Least, row.Greatest), move = next - alpha;
                if (move != 0 && row.Curvature > 0 && double.IsFinite(move))
                {
                    alpha = next;
                    gain += move * (shortfall - 0.5 * move * row.Curvature);
                    DenseRows<T>.AddScaled(shift, Simd<T>.From(0.5 * move), responses.Row(i), size);
                }
            }
        }

        for (int i = 0; i < Count; i++)
        {
            active[i].Shortfall -= Simd<T>.ToDouble(DenseRows<T>.Dot(V.Row(i), shift, width));
        }

        covariance.MultiplyByA(change, shift);
        DenseRows<T>.AddScaled(w, T.One, shift, size);
        DenseRows<T>.AddScaled(g, T.One, change, size);
        return gain;
    }

    /// <summary>Drops the rows that the ascent has left at an end of their range.</summary>
    public void KeepFree(Block<double> multipliers)
    {
        int kept = 0;
        for (int i = 0; i < Count; i++)
        {
            if (active[i].Room(multipliers) > 0)
            {
                active[kept] = active[i];
                DenseRows<T>.Copy(V.Row(kept), V.Row(i), V.Columns);
                kept++;
            }
        }

        Count = kept;
        V = V.Part(0, 0, kept, V.Columns);
    }

    /// <summary>Adds the rows of a part whose variables start at <paramref name="offset"/> in the front.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Collect(Front part, int rows, int offset, Block<double> multipliers, int firstMultiplier)
    {
        if (rows == 0)
        {
            return;
        }

        int m = part.OwnSize;
        var columns = part.Equations.Columns;
        DenseRows<double>.Combine(shortfalls, columns.Part(0, 0, m, rows), part.Solution);
        for (int i = 0; i < rows; i++)
        {
            var row = new Row(firstMultiplier + i, part.Part.LeastSlope, part.Part.GreatestSlope);
            row.Shortfall = columns[m, i] - shortfalls[i];
            if (row.Room(multipliers) <= 0 && !part.IsHub)
            {
                continue;
            }

            var values = V.Row(Count);
            values.First(V.Columns).Clear();
            for (int j = 0; j < m; j++)
            {
                values[offset + j] = Simd<T>.From(columns[j, i]);
            }

            active[Count] = row;
            Count++;
        }
    }

    /// <summary>A row, by the index of its α among the front's multipliers, and the range of that α.</summary>
    internal record struct Row(int Multiplier, double Least, double Greatest)
    {
        public double Shortfall { get; set; }

        /// <summary>How fast the shortfall falls as α grows.</summary>
        public double Curvature { get; set; }

        /// <summary>How far α can go in the direction of its shortfall.</summary>
        public readonly double Room(Block<double> multipliers) =>
            Shortfall > 0 ? Greatest - multipliers[Multiplier] : multipliers[Multiplier] - Least;
    }
}

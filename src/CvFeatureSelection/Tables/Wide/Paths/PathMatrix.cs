using System.Numerics;
using System.Numerics.Tensors;

namespace CvFeatureSelection;

/// <summary>A panel of a <see cref="PathMatrix"/>, and where its inputs lie.</summary>
/// <param name="Columns">The matrix columns.</param>
/// <param name="FirstInput">The first of its inputs.</param>
/// <param name="Starts">The first matrix column of each input within the panel, and then the panel's width.</param>
/// <param name="FirstSlot">Where its columns begin in an array with a slot for every matrix column.</param>
internal sealed record PlacedPanel(ColumnPanel Columns, int FirstInput, int[] Starts, int FirstSlot)
{
    public int InputCount => Starts.Length - 1;

    /// <summary>The width, up to a whole number of vectors.</summary>
    public int SlotCount { get; } = SlotsFor(Starts[^1]);

    public static int SlotsFor(int width) => (width + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
}

/// <summary>
/// A table's encoded columns for the paths: scaled, in floats, which suffice to rank them, and in panels of whole inputs.
/// </summary>
internal sealed class PathMatrix : IDisposable
{
    // Twenty tiles of the dense product. Of a few hundred rows, such a panel fits the second-level cache.
    private const int PanelWidth = 480;

    // A pass over fewer cells is over before a second thread has started.
    private const long LeastParallelCells = 100_000;

    // The pieces of a curve are this much alike, and the indicators of several categories are not.
    private const double LeastCosineToRotate = 0.3;
    private const int WidestRotated = 32, RotationSweeps = 3;

    private readonly Arena arena = new();

    /// <param name="inputs">The columns.</param>
    /// <param name="rows">The rows to take.</param>
    /// <param name="threads">The most threads to use.</param>
    public PathMatrix(EncodedColumn[] inputs, int[] rows, int threads)
    {
        Inputs = inputs;
        RowCount = rows.Length;
        var layouts = Divide(inputs);
        var panels = new PlacedPanel[layouts.Count];
        Workers.For(panels.Length, (long)rows.Length * inputs.Length < LeastParallelCells ? 1 : threads, k =>
        {
            var (firstInput, starts, firstSlot) = layouts[k];
            panels[k] = new(Encode(inputs.AsSpan(firstInput, starts.Length - 1), starts, rows), firstInput, starts, firstSlot);
        });
        Panels = panels;
        SlotCount = panels.Sum(panel => panel.SlotCount);
        WidestPanel = panels.Max(panel => panel.SlotCount);
    }

    public EncodedColumn[] Inputs { get; }
    public int RowCount { get; }
    public PlacedPanel[] Panels { get; }

    /// <summary>The length of an array with a slot for every matrix column, in which each panel has whole vectors.</summary>
    public int SlotCount { get; }

    /// <summary>The most slots of one panel.</summary>
    public int WidestPanel { get; }

    public void Dispose() => arena.Dispose();

    public PlacedPanel PanelOf(int input) => Array.FindLast(Panels, panel => panel.FirstInput <= input)!;

    private static List<(int FirstInput, int[] Starts, int FirstSlot)> Divide(EncodedColumn[] inputs)
    {
        var layouts = new List<(int, int[], int)>();
        int slots = 0;
        for (int next = 0; next < inputs.Length;)
        {
            int first = next;
            List<int> starts = [0];
            for (; next < inputs.Length && starts[^1] < PanelWidth; next++)
            {
                starts.Add(starts[^1] + inputs[next].Width);
            }

            layouts.Add((first, [.. starts], slots));
            slots += PlacedPanel.SlotsFor(starts[^1]);
        }

        return layouts;
    }

    /// <summary>
    /// Turns an input's columns until they are nearly orthogonal, by Jacobi's rotations. That changes no ridge model of whole
    /// inputs, and lets a path take the sum of the columns' gains for that of their input.
    /// </summary>
    private static void Decorrelate(MatrixView<float> columns)
    {
        for (int sweep = 0; sweep < RotationSweeps; sweep++)
        {
            for (int a = 1; a < columns.Rows; a++)
            {
                for (int b = 0; b < a; b++)
                {
                    Rotate(columns.Row(a).First(columns.Columns), columns.Row(b).First(columns.Columns));
                }
            }
        }
    }

    private static void Rotate(Span<float> x, Span<float> y)
    {
        double xx = TensorPrimitives.Dot<float>(x, x), yy = TensorPrimitives.Dot<float>(y, y), xy = TensorPrimitives.Dot<float>(x, y);
        if (Math.Abs(xy) <= LeastCosineToRotate * Math.Sqrt(xx * yy))
        {
            return;
        }

        var (sine, cosine) = MathF.SinCos((float)Math.Atan2(2 * xy, xx - yy) / 2);
        for (int row = 0; row < x.Length; row++)
        {
            (x[row], y[row]) = (cosine * x[row] + sine * y[row], cosine * y[row] - sine * x[row]);
        }
    }

    private ColumnPanel Encode(ReadOnlySpan<EncodedColumn> inputs, int[] starts, int[] rows)
    {
        using var scratch = new Arena();
        var columns = scratch.Matrix<float>(starts[^1], rows.Length);
        double[] cells = [];
        for (int k = 0; k < inputs.Length; k++)
        {
            int first = starts[k];
            foreach (var block in inputs[k].Blocks)
            {
                cells = cells.Length < block.Width * rows.Length ? new double[block.Width * rows.Length] : cells;
                block.Write(rows, cells, stride: block.Width);
                Round(columns.Part(first, 0, block.Width, rows.Length), cells);
                first += block.Width;
            }

            if (inputs[k].Width is > 1 and <= WidestRotated)
            {
                Decorrelate(columns.Part(starts[k], 0, inputs[k].Width, rows.Length));
            }
        }

        return ColumnPanel.Of(columns, arena);
    }

    /// <summary>Turns a block's cells, row after row, into its columns in floats.</summary>
    private static void Round(MatrixView<float> columns, double[] cells)
    {
        for (int j = 0; j < columns.Rows; j++)
        {
            var column = columns.Row(j).First(columns.Columns);
            for (int row = 0; row < column.Length; row++)
            {
                column[row] = (float)cells[row * columns.Rows + j];
            }
        }
    }
}

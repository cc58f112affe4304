namespace CvFeatureSelection;

/// <summary>
/// Advances paths together, so that they share each pass over their matrix: a step of all is one matrix product. What a path
/// chooses does not depend on which others go with it, and so not on the number of threads.
/// </summary>
internal static class Lockstep
{
    // Fewer multiply-adds are done before a second thread has started.
    private const long LeastParallelWork = 2_000_000;

    /// <summary>Takes each path to so many inputs, or to its end.</summary>
    /// <exception cref="OperationCanceledException">The deadline fell. Each path then stands after a whole step.</exception>
    public static void Advance(IEnumerable<ForwardPath> paths, int size, int threads, Deadline deadline)
    {
        foreach (var ofMatrix in paths.Where(path => path.IsShortOf(size)).GroupBy(path => path.Matrix))
        {
            ForwardPath[] all = [.. ofMatrix];
            long work = all.Sum(path => (long)(size - path.Chosen.Count)) * ofMatrix.Key.RowCount * ofMatrix.Key.SlotCount;
            int teams = work < LeastParallelWork ? 1 : Workers.Available(threads);

            // The product is made for several paths at a time, so fewer would only leave part of it idle.
            const int Tile = DenseProduct<float>.PanelRows;
            var shares = all.Chunk((all.Length + teams * Tile - 1) / (teams * Tile) * Tile).ToList();
            Workers.For(shares.Count, threads, team => Advance([.. shares[team]], size, deadline));
        }
    }

    private static void Advance(List<ForwardPath> paths, int size, Deadline deadline)
    {
        var matrix = paths[0].Matrix;
        using var arena = new Arena();
        var directions = new RowVectors(arena, paths.Count, matrix.RowCount, matrix.WidestPanel);
        var gains = arena.Vector<float>(matrix.WidestPanel);
        while (paths.Count > 0)
        {
            deadline.ThrowIfDue();
            directions.Clear();
            paths.ForEach(path => path.Step(directions.Add()));
            foreach (var panel in matrix.Panels)
            {
                var products = panel.Columns.Multiply(directions);
                for (int k = 0; k < paths.Count; k++)
                {
                    paths[k].Absorb(panel, products.Row(k), gains);
                }
            }

            paths.RemoveAll(path => !path.IsShortOf(size));
        }
    }
}

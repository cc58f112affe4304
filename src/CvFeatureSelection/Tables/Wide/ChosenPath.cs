namespace CvFeatureSelection;

/// <summary>The rule and the size that held-out rows have chosen, to be followed on other rows.</summary>
internal sealed class ChosenPath(PathPoint point, PathRows rows, PathLimits limits)
{
    // So many paths at a time fill the product's tiles, and take less memory than the race did.
    private const int MostTogether = 32;

    public PathPoint Point => point;

    private PathRule Rule => point.Trial.Rule;

    /// <summary>The rule's penalty, for a problem with the table's own weights.</summary>
    public double Gamma(TrainingTable table) => 1 / (Rule.Penalty * (table.Weights?.Average() ?? 1));

    /// <summary>An input as the rule scales it.</summary>
    public EncodedColumn Input(int index) => Rule.Scaling.Matrix.Inputs[index].Emphasised(Rule.Scaling.Emphasis?[index] ?? 1);

    /// <summary>The path on all rows; or, if the deadline falls, a fold's. The rule's matrix must not have been disposed.</summary>
    /// <returns>Its inputs; and as their rivals, by turns, those that do best alone and those that would come next.</returns>
    public (int[] Path, int[] Rivals) OnAllRows(int rivalCount, PathRun run)
    {
        try
        {
            run.Deadline.ThrowIfDue();
            using var path = new ForwardPath(PathStart.Of(Rule.Scaling.Matrix, rows.Targets, [rows.Weights], run.Threads)[0], Rule, limits);
            int[] alone = path.Leaders(rivalCount);
            Lockstep.Advance([path], point.Size, run.Threads, run.Deadline);
            return ([.. path.Chosen], [.. alone.Zip(path.Leaders(rivalCount)).SelectMany(pair => new[] { pair.First, pair.Second })]);
        }
        catch (OperationCanceledException) when (run.Deadline.IsDue)
        {
            return ([.. point.Trial.Paths[0].Chosen.Take(point.Size)], []);
        }
    }

    /// <inheritdoc cref="Reselection"/>
    public string[][] Reselect(int[][] rowSets, int threads, Deadline deadline)
    {
        var inputs = Rule.Scaling.Matrix.Inputs;
        using var matrix = new PathMatrix(inputs, rows.Sample, threads);
        var rule = Rule with { Scaling = new(matrix, Rule.Scaling.Emphasis) };
        double[] Weights(int[] set) => rows.WeightsOf(set.Select(row => Array.BinarySearch(rows.Sample, row)).Where(row => row >= 0));
        var names = new List<string[]>();
        try
        {
            foreach (int[][] sets in rowSets.Chunk(MostTogether))
            {
                int[][] paths = Follow(rule, Array.ConvertAll(sets, Weights), threads, deadline);
                names.AddRange(paths.Select(path => Array.ConvertAll(path, input => inputs[input].Column.Name)));
            }
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
        }

        return [.. names];
    }

    private int[][] Follow(PathRule rule, double[][] weightSets, int threads, Deadline deadline)
    {
        deadline.ThrowIfDue();
        var starts = PathStart.Of(rule.Scaling.Matrix, rows.Targets, weightSets, threads);
        var paths = Array.ConvertAll(starts, start => new ForwardPath(start, rule, limits));
        try
        {
            Lockstep.Advance(paths, point.Size, threads, deadline);
            return Array.ConvertAll(paths, path => path.Chosen.ToArray());
        }
        finally
        {
            Array.ForEach(paths, path => path.Dispose());
        }
    }
}

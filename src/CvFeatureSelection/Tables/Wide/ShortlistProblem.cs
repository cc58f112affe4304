namespace CvFeatureSelection;

/// <summary>Draws up the shortlist, and states the problem of choosing from it at the paths' penalty and size.</summary>
internal static class ShortlistProblem
{
    // The most columns beside the required ones.
    private const int Longest = 60;

    // With few rows a bound prunes little, so the list is only as long as leaves about so many sets of the size, times the targets.
    private const double MostSets = 1e5;

    /// <returns>The problem, whether it is to be searched, and an allowed subset to start from.</returns>
    public static (TableProblem Encoded, bool IsSearched, int[] Start) Of(
        TrainingTable table, ChosenPath chosen, EncodingDetail detail, TableOptions options, PathRun run)
    {
        var limits = run.Limits;
        var (path, rivals) = chosen.OnAllRows(Longest, run);
        int required = limits.Required.Length, least = Math.Min(options.MinColumns, limits.Costs.Length);
        int size = Math.Max(least, path.Length);

        // A path that ended short of the least size, as one may under a budget, is no answer.
        bool isSearched = size - required <= SizeChoice.MostSearched || path.Length < least;
        int targets = table.Label.Task == TableTask.Multiclass ? table.Label.Classes.Length : 1;
        int length = isSearched ? required + Length(size - required, targets) : size;
        var cheapest = Enumerable.Range(0, limits.Costs.Length).Except(limits.Required).OrderBy(input => limits.Costs[input]);
        var others = ByVotes(chosen.Point).Union(rivals.Where(input => limits.Costs[input] <= limits.Budget));
        int[] listed = [.. path.Union(others).Take(length).Union(path.Length < least ? cheapest.Take(least) : []).Order()];

        var design = new TableDesign(Array.ConvertAll(listed, chosen.Input), TableForm.AsGiven, detail);
        TableLimits.Check(design, table, options);
        var matrix = design.Encode([.. Enumerable.Range(0, table.RowCount)], options.Settings.Threads);
        int repeats = TableLimits.Repeats(design, table, isSearched ? options : options with { Repeats = options.Repeats ?? 1 });
        int most = isSearched && limits.HasBudget ? Math.Max(size, chosen.Point.Size) : size;
        var encoded = TableProblem.Of(table, design, matrix, options with { MaxColumns = most }, repeats);

        int[] start = Input.SubsetOf(path.Select(input => design.Inputs[Array.BinarySearch(listed, input)]));
        var constraints = encoded.Problem.Constraints;
        start = constraints.Allows(start) ? start : constraints.Cheapest()!;
        return (encoded with { Problem = encoded.Problem with { Gamma = chosen.Gamma(table) } }, isSearched, start);
    }

    /// <summary>The longest list of free inputs from which sets of a size are few enough to prove.</summary>
    private static int Length(int size, int targets)
    {
        int length = size;
        for (double sets = size + 1; length < Longest && sets * targets <= MostSets; sets *= (length + 1.0) / (length + 1 - size))
        {
            length++;
        }

        return length;
    }

    /// <summary>The inputs that the folds' paths had by the size: first those that most of them had, and of equals the earlier.</summary>
    private static IEnumerable<int> ByVotes(PathPoint point) => point.Trial.Paths
        .SelectMany(path => path.Chosen.Take(point.Size).Index())
        .GroupBy(step => step.Item, step => step.Index)
        .OrderByDescending(steps => steps.Count())
        .ThenBy(steps => steps.Average())
        .Select(steps => steps.Key);
}

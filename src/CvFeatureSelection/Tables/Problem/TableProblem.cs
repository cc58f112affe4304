namespace CvFeatureSelection;

/// <summary>A table as a problem for the search.</summary>
/// <param name="Rows">The rows.</param>
/// <param name="Design">How their columns became the problem's inputs.</param>
/// <param name="Problem">The problem.</param>
internal sealed record TableProblem(TrainingTable Rows, TableDesign Design, Problem Problem)
{
    /// <summary>The held-out squared error of the model of all columns, for each row; 0 until γ has been tuned.</summary>
    public double ErrorPerRow { get; init; }

    /// <summary>How a wide table's columns were cut down to those of <see cref="Design"/>; null if that has them all.</summary>
    public Shortlisting? Shortlisting { get; init; }

    /// <summary>What each number of columns scored on held-out rows, if paths were run. An outer fold never asks.</summary>
    public Lazy<SizeScore[]>? SizeCurve { get; init; }

    /// <summary>Whether it is a wide table's. Its own folds then flatter whatever is chosen, and no test may rest on them.</summary>
    public bool IsOfWideTable => Shortlisting is not null;

    /// <summary>False if the design holds only columns that the label has picked, so that a proof covers no others.</summary>
    public bool HasAllColumns => Shortlisting is not { IsComplete: false };

    /// <summary>The problem of choosing whole columns by the squared loss, with a penalty that does not depend on their units.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="design">Their columns' encodings.</param>
    /// <param name="matrix">The rows, encoded.</param>
    /// <param name="options">The limits, the seed and the number of folds.</param>
    /// <param name="repeats">How often the folds are dealt.</param>
    public static TableProblem Of(TrainingTable rows, TableDesign design, FeatureMatrix matrix, TableOptions options, int repeats)
    {
        var settings = options.Settings with { SampleWeights = rows.Weights, Standardize = !design.Detail.IsScaled };
        var data = new Dataset(matrix, rows.Label.ToTarget(), settings);

        // An outer fold may have fewer columns to select from than the whole table has.
        var attainable = options with { MinColumns = Math.Min(options.MinColumns, design.Inputs.Length) };
        var constraints = attainable.Constrain(design.Inputs, [.. design.Encodings.Select(encoding => encoding.Column)]);
        var folds = rows.Folds.Deal(data, options.FoldCount, repeats, settings.Seed);
        return new(rows, design, new(data, settings, Loss.Squared, constraints, folds));
    }

    /// <summary>The searches of the problem, at its own γ. Under a budget of work they get one thread, so that they repeat.</summary>
    public SearchPlan PlanSearch(CvOptions search, Deadline deadline)
    {
        var settings = search.WorkBudget is null ? Problem.Settings : Problem.Settings with { Threads = 1 };
        return new(Problem with { Wanted = search.Alternatives, Settings = settings }, search with { Gammas = [Problem.Gamma] }, deadline);
    }
}

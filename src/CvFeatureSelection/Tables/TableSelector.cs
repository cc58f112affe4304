using System.Diagnostics.CodeAnalysis;

namespace CvFeatureSelection;

/// <summary>
/// Finds the best columns of a table for predicting one of them, and proves it. It screens the columns, encodes text, dates and
/// gaps, lets numbers act through curves where that predicts better, and searches over whole columns for the least
/// cross-validation loss. A selector is immutable and safe to share between threads: each <c>With</c> method returns a changed copy.
/// </summary>
/// <example><code>var result = new TableSelector().Fit(FeatureTable.FromRecords(customers), "Churn");</code></example>
public sealed partial class TableSelector
{
    /// <summary>A selector with the default options.</summary>
    public TableSelector()
        : this(new TableOptions())
    {
    }

    internal TableSelector(TableOptions options) => Options = options;

    internal TableOptions Options { get; }

    private Recipe Recipe => Recipe.For(Options);

    /// <summary>Selects columns, fits their model, and estimates how well that predicts unseen rows.</summary>
    /// <param name="table">The rows.</param>
    /// <param name="label">The name of the column to predict.</param>
    /// <param name="cancellationToken">Stops the fit, which then returns the best columns so far.</param>
    /// <exception cref="ArgumentException">The table or the options are unusable. The message names the column and the cure.</exception>
    public TableSelectionResult Fit(FeatureTable table, string label, CancellationToken cancellationToken = default) =>
        TableFit.Run(Recipe, table, label, Options, cancellationToken);

    /// <summary>Runs <see cref="Fit"/> on a thread of its own. Cancelling completes the task with the best columns so far.</summary>
    /// <inheritdoc cref="Fit"/>
    public Task<TableSelectionResult> FitAsync(FeatureTable table, string label, CancellationToken cancellationToken = default) =>
        Task.Factory.StartNew(
            () => Fit(table, label, cancellationToken), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    /// <summary>What <see cref="Fit"/> would make of the table, without a search.</summary>
    /// <param name="table">The rows.</param>
    /// <param name="label">The name of the column to predict.</param>
    /// <exception cref="ArgumentException">The table or the options are unusable.</exception>
    public TableScreening Screen(FeatureTable table, string label) => ScreenedTable.Of(Recipe, table, label, Options).Account;

    /// <summary>
    /// Looks around a selection: what each of its columns is worth, which others could stand in, the best set of each size, and the
    /// closest rivals. It has a time limit of its own, and changes nothing of the result.
    /// </summary>
    /// <param name="table">The rows that <paramref name="result"/> was fitted to.</param>
    /// <param name="result">What this selector made of them.</param>
    /// <param name="timeLimit">How long it may take; <see cref="Timeout.InfiniteTimeSpan"/> for as long as its proofs need.</param>
    /// <param name="cancellationToken">Stops it, and it then returns what it has.</param>
    /// <returns>
    /// Null if the selection is no better than no column, if its model has a Gaussian term, or if its problem could not be stated
    /// again: for lack of time here or in the fit, or because the rows or the options are others.
    /// </returns>
    /// <exception cref="ArgumentException">The table or the options are unusable.</exception>
    public SelectionSensitivity? AnalyzeSensitivity(
        FeatureTable table, TableSelectionResult result, TimeSpan timeLimit, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        var deadline = new Deadline(Options.Settings.WithTimeLimit(timeLimit).TimeLimit, cancellationToken, Options.Clock);
        if (result.Additive is not null || result.Shortlist is { IsSearched: false } || deadline.IsDue)
        {
            return null;
        }

        try
        {
            var encoded = Encode(table, result.Screening.Label, deadline);
            bool isProven = result.Alternatives[0].Status == SelectionStatus.Optimal;
            var analysis = new SensitivityAnalysis(encoded, result.KeptColumns.Select(column => column.Name), isProven, deadline);
            double loss = result.CrossValidationLoss;
            bool isSameProblem = analysis.Objective <= Ties.Ceiling(loss) && loss <= Ties.Ceiling(analysis.Objective);
            return isSameProblem ? analysis.Run(deadline) : null;
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            return null;
        }
    }

    /// <summary>
    /// Solves the search as an MIQP with Gurobi. The application must reference the <c>Gurobi.Optimizer</c> package and have a
    /// licence, or else <see cref="Fit"/> throws a <see cref="GurobiException"/>. The outer folds keep the built-in search.
    /// </summary>
    [RequiresUnreferencedCode(GurobiApi.NeedsReflection)]
    [RequiresDynamicCode(GurobiApi.NeedsReflection)]
    public TableSelector UseGurobi() => UseGurobi(new());

    /// <inheritdoc cref="UseGurobi()"/>
    [RequiresUnreferencedCode(GurobiApi.NeedsReflection)]
    [RequiresDynamicCode(GurobiApi.NeedsReflection)]
    public TableSelector UseGurobi(GurobiOptions options) => With(Options.Search.UseGurobi(options));

    /// <summary>
    /// Writes the model that <see cref="UseGurobi()"/> solves; Gurobi is not needed. Its optimum is the least criterion, and its
    /// comments say which binaries select which column. The file is replaced whole or not at all.
    /// </summary>
    /// <param name="table">The rows.</param>
    /// <param name="label">The name of the column to predict.</param>
    /// <param name="path">A file whose name ends in <c>.lp</c> or <c>.mps</c>.</param>
    /// <exception cref="ArgumentException">The table, the options or the extension are unusable, or the model is too large.</exception>
    /// <exception cref="IOException">The file could not be written.</exception>
    public void ExportModel(FeatureTable table, string label, string path)
    {
        var export = new ModelExport(path);
        var problem = Encode(table, label, Deadline.Never).Problem;
        string? caveat = Options.Interactions ? "The exported model covers the additive search only, without interactions." : null;
        export.Write(problem, [problem.Gamma], Options.Search.Solver, caveat);
    }

    /// <summary>The problem that <see cref="Fit"/> searches.</summary>
    internal TableProblem Encode(FeatureTable table, string label, Deadline deadline)
    {
        var screened = ScreenedTable.Of(Recipe, table, label, Options);
        return TableProcedure.Encode(Recipe, screened.Rows, screened.Columns, new(Options, Reporter: null, deadline));
    }

    private TableSelector With(CvOptions search) => new(Options with { Search = search });

    private TableSelector With(Settings settings) => new(Options with { Settings = settings });
}

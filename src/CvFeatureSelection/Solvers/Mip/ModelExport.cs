namespace CvFeatureSelection;

/// <summary>Writes a problem's mixed-integer model to a file, in the format that its name says.</summary>
internal sealed class ModelExport
{
    private readonly string path;
    private readonly Action<MipModel, TextWriter> write;

    /// <exception cref="ArgumentException">The name ends in neither .lp nor .mps.</exception>
    public ModelExport(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        this.path = path;
        write = Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".LP" => LpFormat.Write,
            ".MPS" => MpsFormat.Write,
            _ => throw new ArgumentException($"The format of '{path}' is unknown: its name must end in .lp or .mps.", nameof(path)),
        };
    }

    /// <param name="problem">The problem.</param>
    /// <param name="gammas">The values of γ among which the model chooses, or null for the automatic one.</param>
    /// <param name="solver">The selector's solver, whose options say whether the weights get bounds.</param>
    /// <param name="caveat">What the model leaves out of the caller's request, for the file's comments and the log.</param>
    /// <param name="token">Stops it before the file is replaced, by an <see cref="OperationCanceledException"/>.</param>
    public void Write(Problem problem, double[]? gammas, ISolver solver, string? caveat = null, CancellationToken token = default)
    {
        var deadline = new Deadline(TimeSpan.MaxValue, token);
        problem = problem with { Constraints = problem.Constraints.Without(problem.Data.IsConstant, wanted: 1) };
        Formulation.CheckSize(problem, gammas?.Length ?? 1);
        gammas ??= [LeaveOneOut.Tune(problem, deadline).Gamma];
        bool bounded = solver is not GurobiSolver { Options.AsPublished: true };
        var model = new Formulation(problem, gammas, bounded, deadline).Model;
        if (caveat is not null)
        {
            model.Notes.Add(caveat);
            Log.Warning(problem.Settings.Logger, caveat);
        }

        deadline.ThrowIfDue();
        AtomicFile.Write(path, writer => write(model, writer));
        if (model.Doubt is { } doubt)
        {
            Log.Warning(problem.Settings.Logger, doubt.Message);
        }
    }
}

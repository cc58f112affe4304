using Microsoft.Extensions.Logging;

namespace CvFeatureSelection;

/// <summary>What one call of a comparison method's <c>Fit</c> begins and ends with: checked input, a clock, warnings and the log.</summary>
internal sealed class BaselineFit<TLabel>
    where TLabel : notnull
{
    private readonly Labels<TLabel> labels;
    private readonly ILogger logger;

    public BaselineFit(string method, FeatureMatrix x, IReadOnlyList<TLabel> y, Settings settings, bool penalized, CancellationToken token)
    {
        Method = method;
        Deadline = new Deadline(settings.TimeLimit, token);
        logger = settings.Logger;

        var input = Dataset.Read(x, y, settings);
        Data = input.Data;
        labels = input.Labels;
        Features = [.. Enumerable.Range(0, x.ColumnCount)];
        Warnings = [.. DataWarnings.Find(Data, Features, penalized && !settings.Standardize)];
        BaselineLog.Started(logger, method, x.ColumnCount, x.RowCount);
    }

    public string Method { get; }
    public Deadline Deadline { get; }
    public Dataset Data { get; }
    public int[] Features { get; }
    public List<SelectionWarning> Warnings { get; }

    /// <summary>The features without the later copies of a column, for methods to which a copy adds nothing.</summary>
    public int[] DistinctFeatures()
    {
        var laterCopies = EqualColumns.Find(Data, Features).SelectMany(copies => copies.Skip(1));
        return [.. Features.Except(laterCopies)];
    }

    public Design AllRows(int[] features) => new(Data, [.. Enumerable.Range(0, Data.RowCount)], features);

    /// <summary>Completes the warnings and the log, and returns the model for the caller.</summary>
    /// <param name="plane">The answer.</param>
    /// <param name="wasStopped">Whether the deadline ended the work that led to it.</param>
    public LinearModel<TLabel> Finish(Hyperplane plane, bool wasStopped)
    {
        if (plane.Features.Length == 0)
        {
            Warnings.Add(wasStopped ? LeftEmpty() : DataWarnings.EmptySubset());
        }

        Warnings.ForEach(warning => Log.Warning(logger, warning.Message));
        var elapsed = Deadline.Elapsed;
        BaselineLog.Finished(logger, Method, plane.Features.Length, elapsed);
        return new(plane.Features, plane.Weights, plane.Bias, labels, Data.X.Names);
    }

    private SelectionWarning LeftEmpty()
    {
        string cause = Deadline.Token.IsCancellationRequested ? "The fit was cancelled" : "Time ran out";
        return new(WarningKind.EmptySubset, $"{cause} before any feature was selected, so the model predicts the same for every row.");
    }
}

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
        (Method, Deadline, logger) = (method, new(settings.TimeLimit, token), settings.Logger);
        (Data, labels) = Dataset.Read(x, y, settings);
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
    public int[] DistinctFeatures() =>
        [.. Features.Except(Warnings.SelectMany(warning => warning.Kind == WarningKind.DuplicateColumns ? warning.Features.Skip(1) : []))];

    public Design AllRows(int[] features) => new(Data, [.. Enumerable.Range(0, Data.RowCount)], features);

    /// <summary>Completes the warnings and the log, and returns the model for the caller.</summary>
    public LinearModel<TLabel> Finish(Hyperplane plane)
    {
        if (plane.Features.Length == 0)
        {
            Warnings.Add(DataWarnings.EmptySubset());
        }

        Warnings.ForEach(warning => Log.Warning(logger, warning.Message));
        var elapsed = Deadline.Elapsed;
        BaselineLog.Finished(logger, Method, plane.Features.Length, elapsed);
        return new(plane.Features, plane.Weights, plane.Bias, labels, Data.X.Names);
    }
}

/// <summary>What a comparison method tells its <see cref="ILogger"/>.</summary>
internal static partial class BaselineLog
{
    [LoggerMessage(21, LogLevel.Information, "{Method}: selecting from {Features} features on {Rows} rows")]
    public static partial void Started(ILogger logger, string method, int features, int rows);

    [LoggerMessage(22, LogLevel.Debug, "C {C}: cross-validated accuracy {Accuracy}")]
    public static partial void Tried(ILogger logger, double c, double accuracy);

    [LoggerMessage(23, LogLevel.Debug, "Best criterion {Criterion} with {Size} features")]
    public static partial void Improved(ILogger logger, double criterion, int size);

    [LoggerMessage(24, LogLevel.Information, "{Method}: selected {Size} features; took {Elapsed}")]
    public static partial void Finished(ILogger logger, string method, int size, TimeSpan elapsed);
}

using Microsoft.Extensions.Logging;

namespace CvFeatureSelection;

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

using Microsoft.Extensions.Logging;

namespace CvFeatureSelection;

/// <summary>What a fit tells its <see cref="ILogger"/>.</summary>
internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "{Method}: selecting from {Features} features on {Rows} rows in {Folds} folds")]
    public static partial void Started(ILogger logger, string method, int features, int rows, int folds);

    [LoggerMessage(2, LogLevel.Debug, "Best loss {Loss} with {Size} features; lower bound {LowerBound}")]
    public static partial void Progress(ILogger logger, double loss, int size, double lowerBound);

    [LoggerMessage(3, LogLevel.Information, "{Status}: loss {Loss} with {Size} features; lower bound {LowerBound}; took {Elapsed}")]
    public static partial void Finished(ILogger logger, Enum status, double loss, int size, double lowerBound, TimeSpan elapsed);

    [LoggerMessage(4, LogLevel.Warning, "{Warning}")]
    public static partial void Warning(ILogger logger, string warning);
}

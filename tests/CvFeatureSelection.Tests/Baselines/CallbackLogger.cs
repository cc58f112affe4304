using Microsoft.Extensions.Logging;

namespace CvFeatureSelection.Tests.Baselines;

internal sealed class CallbackLogger(Action<LogLevel, string> log) : ILogger
{
    public IDisposable BeginScope<TState>(TState state) => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception exception, Func<TState, Exception, string> formatter) =>
        log(logLevel, formatter(state, exception));
}

using Microsoft.Extensions.Logging;

namespace CvFeatureSelection.Tool;

/// <summary>Passes the library's log to standard error.</summary>
internal sealed class TerminalLogger(Terminal terminal, LogLevel least) : ILogger
{
    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel >= least;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        if (IsEnabled(logLevel))
        {
            terminal.Tell((logLevel == LogLevel.Warning ? "Warning: " : "") + formatter(state, exception));
        }
    }
}

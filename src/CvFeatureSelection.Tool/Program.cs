using System.Runtime.InteropServices;
using System.Text;
using CvFeatureSelection.Tool;

WarmUp.Start(args);
Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

using var interrupt = new CancellationTokenSource();
using var onControlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTermination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, HangUp);

var terminal = new Terminal(Console.Out, Console.Error)
{
    OutputIsScreen = !Console.IsOutputRedirected,
    ErrorIsScreen = !Console.IsErrorRedirected,
    OpenInput = Console.IsInputRedirected ? Console.OpenStandardInput : null,
};
return Cli.Run(args, terminal, interrupt.Token);

// The first signal asks the command to stop; a second ends the process.
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
}

// A terminal that closes may say so more than once, and the files are still to be saved.
void HangUp(PosixSignalContext signal)
{
    signal.Cancel = true;
    interrupt.Cancel();
}

using System.Text;

namespace CvFeatureSelection.Tool.Tests;

/// <summary>The standard streams, and outputs that are no ordinary files.</summary>
public class StreamTests : CommandTest
{
    [Theory]
    [InlineData("select DATA --ignore fold --no-estimate --out OUT")]
    [InlineData("select DATA --ignore fold --no-estimate --json --out-table OUT")]
    [InlineData("fit DATA --out OUT")]
    [InlineData("fit DATA --json --verbose --report OUT")]
    [InlineData("export DATA --out OUT")]
    public void Files_are_saved_whatever_becomes_of_the_terminal(string line)
    {
        using StringWriter sound = new(), errors = new();
        using var broken = new FullDisk();

        int withoutOutput = Cli.Run(Args(line), new(broken, errors), default);
        string saved = File.ReadAllText(PathOf("out.lp"));
        File.Delete(PathOf("out.lp"));
        int withoutErrors = Cli.Run(Args(line), new(sound, broken), default);

        (withoutOutput, withoutErrors).Should().Be((1, 0));
        errors.ToString().Should().Contain("Error: Cannot write to standard output: No space left on device.");
        saved.Should().NotBeEmpty();
        File.ReadAllText(PathOf("out.lp")).Should().NotBeEmpty();
    }

    [Theory]
    [InlineData("--help", 1)]
    [InlineData("compare DATA --methods lr-bic", 1)]
    [InlineData("fit DATA --label nope", 2)]
    public void Exit_code_is_all_that_is_left_without_both_streams(string line, int code)
    {
        using var broken = new FullDisk();

        Cli.Run(Args(line), new(broken, broken), default).Should().Be(code);
    }

    [Theory]
    [InlineData("select - --out-table DATA")]
    [InlineData("select - --checkpoint DATA")]
    [InlineData("fit - --report DATA")]
    [InlineData("predict OUT - --out DATA")]
    [InlineData("export - --out DATA")]
    public void Output_never_replaces_the_file_behind_standard_input(string line)
    {
        using var errors = new StringWriter();
        string data = PathOf("data.csv");
        var terminal = new Terminal(TextWriter.Null, errors) { InputPath = data, OpenInput = () => File.OpenRead(data) };

        Cli.Run(Args(line), terminal, default).Should().Be(2);

        errors.ToString().Should().Contain("already reads or writes that file");
        File.ReadAllText(data).Should().Be(Clean);
    }

    [Fact]
    public void Device_takes_any_output_but_a_checkpoint()
    {
        string device = OperatingSystem.IsWindows() ? "NUL" : "/dev/null";

        Fit(Clean, "--out", device).ShouldBeTheOptimum();
        Fit(Clean, "--checkpoint", device).ShouldBeRefused("Cannot write");
    }

    private string[] Args(string line) =>
        [.. line.Split(' ').Select(word => word switch { "DATA" => Save(Clean), "OUT" => PathOf("out.lp"), _ => word })];

    private sealed class FullDisk : TextWriter
    {
        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => throw new IOException("No space left on device");
    }
}

using System.Diagnostics;

namespace CvFeatureSelection.Tests.Models;

public sealed class AtomicFileTests : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("cvfs");

    private string Target => Path.Combine(folder.FullName, "model.json");

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData("old")]
    [InlineData("")]
    public void Full_disk_names_the_callers_file_and_leaves_it_as_it_was(string old)
    {
        File.WriteAllText(Target, old);

        var failure = Assert.Throws<IOException>(() => AtomicFile.Write(Target, writer =>
        {
            writer.Write(new string('x', 100_000));
            throw new IOException($"No space left on device : '{((FileStream)((StreamWriter)writer).BaseStream).Name}'");
        }));

        failure.Message.Should().Be($"Cannot write '{Target}': No space left on device.");
        folder.GetFiles().Select(file => File.ReadAllText(file.FullName)).Should().Equal(old);
    }

    [LinuxFact]
    public async Task Named_pipe_behind_a_link_is_written_to_and_both_stay()
    {
        string pipe = Path.Combine(folder.FullName, "pipe");
        using var maker = Process.Start("mkfifo", [pipe]);
        await maker.WaitForExitAsync();
        File.CreateSymbolicLink(Target, "pipe");
        var reader = Task.Run(() => File.ReadAllText(pipe));

        AtomicFile.Write(Target, writer => writer.Write("model"));

        new FileInfo(pipe).Length.Should().Be(0, "a pipe holds nothing");
        new FileInfo(Target).LinkTarget.Should().Be("pipe");
        (await reader).Should().Be("model");
    }

    [LinuxFact]
    public void Device_is_written_to() =>
        Fails.With<IOException>(() => AtomicFile.Write("/dev/full", writer => writer.Write("model")), "*'/dev/full': No space left*");

    [LinuxFact]
    public void File_behind_a_descriptor_keeps_what_it_has()
    {
        File.WriteAllText(Target, "log, ");
        using var open = File.OpenHandle(Target, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);

        AtomicFile.Write($"/dev/fd/{open.DangerousGetHandle()}", writer => writer.Write("model"));

        File.ReadAllText(Target).Should().Be("log, model");
    }

    private sealed class LinuxFactAttribute : FactAttribute
    {
        public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "It needs Linux's pipes and devices.";
    }
}

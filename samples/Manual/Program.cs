// Runs the examples of the README and the guides, in a scratch folder that has the sample data.
using Manual;

var scratch = Directory.CreateTempSubdirectory();
foreach (string path in Directory.EnumerateFiles(AppContext.BaseDirectory, "*.csv"))
{
    File.Copy(path, Path.Combine(scratch.FullName, Path.GetFileName(path)));
}

Environment.CurrentDirectory = scratch.FullName;

Tables.Run();
await Matrices.RunAsync();

Environment.CurrentDirectory = AppContext.BaseDirectory;
scratch.Delete(recursive: true);

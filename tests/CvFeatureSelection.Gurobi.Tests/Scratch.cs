using CvFeatureSelection.Scip;

namespace CvFeatureSelection.GurobiTests;

/// <summary>A folder for one test's files.</summary>
internal sealed class Scratch : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("cvfs-").FullName;

    public string this[string name] => Path.Combine(Folder, name);

    /// <summary>Exports a model and has SCIP solve the file.</summary>
    public static ScipResult Solve<T>(CvSelector<T> selector, double[][] x, int[] y, string format)
        where T : CvSelector<T>
    {
        using var scratch = new Scratch();
        selector.ExportModel(x, y, scratch[$"model.{format}"]);
        return new ScipSolver { Gap = 1e-7, Plain = true }.Solve(scratch[$"model.{format}"]);
    }

    public static string Text<T>(CvSelector<T> selector, FeatureMatrix x, int[] y, string format)
        where T : CvSelector<T>
    {
        using var scratch = new Scratch();
        selector.ExportModel(x, y, scratch[$"model.{format}"]);

        // Latin-1 shows every byte, a byte-order mark included.
        return System.Text.Encoding.Latin1.GetString(File.ReadAllBytes(scratch[$"model.{format}"]));
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}

using System.Globalization;

namespace CvFeatureSelection.TestSupport;

/// <summary>Rows with labels of −1 and +1 and a fold for each.</summary>
public sealed record Table(double[][] X, int[] Y, int[] Folds, string[] Names)
{
    public static string PathOf(string file) => Path.Combine(AppContext.BaseDirectory, "data", Path.GetFileName(file));

    /// <summary>Reads a reference file, such as <c>small.csv</c>: a header, the features, then label and fold.</summary>
    public static Table Load(string file) => Read(PathOf(file));

    /// <summary>Reads a file of the same form from anywhere.</summary>
    public static Table Read(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Select(line => line.Split(','))];
        double[][] rows =
            [.. lines.Skip(1).Select(cells => cells.Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];
        return new(
            [.. rows.Select(row => row[..^2])], [.. rows.Select(row => (int)row[^2])],
            [.. rows.Select(row => (int)row[^1])], lines[0][..^2]);
    }
}

namespace CvFeatureSelection.Tests;

/// <summary>Small reshapings of test data. None changes its input.</summary>
internal static class Rows
{
    public static double[][] Column(IEnumerable<double> values) => [.. values.Select(value => new[] { value })];

    public static T[] Take<T>(T[] items, IEnumerable<int> rows) => [.. rows.Select(i => items[i])];

    public static T[] Labels<T>(this RandomProblem problem, T negative, T positive) =>
        Array.ConvertAll(problem.Y, label => label > 0 ? positive : negative);

    /// <summary>The problem with one column replaced by a function of the row and its index.</summary>
    public static RandomProblem WithColumn(this RandomProblem problem, int column, Func<double[], int, double> value) =>
        problem with { X = [.. problem.X.Select((row, i) => row.Select((old, j) => j == column ? value(row, i) : old).ToArray())] };
}

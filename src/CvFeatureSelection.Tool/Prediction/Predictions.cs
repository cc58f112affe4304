namespace CvFeatureSelection.Tool;

/// <summary>What a model says about some rows of a table.</summary>
/// <param name="Rows">The table's rows that were scored, ascending.</param>
/// <param name="Columns">What was found for them.</param>
internal sealed record Predictions(int[] Rows, IReadOnlyList<PredictedColumn> Columns);

/// <summary>One column of the output.</summary>
/// <param name="Name">Its title.</param>
/// <param name="CellAt">Its cell for each scored row.</param>
internal sealed record PredictedColumn(string Name, Func<int, string> CellAt)
{
    public static PredictedColumn Of(string name, IReadOnlyList<string> labels) => new(name, i => labels[i]);

    public static PredictedColumn Of(string name, IReadOnlyList<double> numbers) => new(name, i => $"{numbers[i]}");
}

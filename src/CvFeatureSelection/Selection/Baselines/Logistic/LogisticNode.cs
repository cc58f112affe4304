namespace CvFeatureSelection;

/// <summary>The subsets of some columns that keep the first few of them.</summary>
/// <param name="Columns">The columns, from the intercept.</param>
/// <param name="Start">Weights to start their fit from.</param>
/// <param name="Kept">How many of the first columns all of the node's subsets have.</param>
/// <param name="Floor">None of its subsets has a lesser deviance.</param>
internal sealed record LogisticNode(int[] Columns, double[] Start, int Kept, double Floor)
{
    /// <summary>All subsets of these columns that have the intercept.</summary>
    public static LogisticNode Of(int[] columns, double[] start) => new(columns, start, Kept: 1, Floor: 0);

    public LogisticNode With(int column) => this with { Columns = [.. Columns, column], Start = [.. Start, 0] };

    public LogisticNode Without(int position) => this with { Columns = Remove(Columns, position), Start = Remove(Start, position) };

    /// <summary>The node of this one's smallest subset alone.</summary>
    public LogisticNode KeptOnly() => this with { Columns = Columns[..Kept], Start = Start[..Kept] };

    private static T[] Remove<T>(T[] values, int position) => [.. values.AsSpan(0, position), .. values.AsSpan(position + 1)];
}

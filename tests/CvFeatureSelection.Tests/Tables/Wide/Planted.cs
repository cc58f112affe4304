using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables.Wide;

/// <summary>Made-up wide tables, in which a few columns are known to make the label <c>y</c>.</summary>
internal static class Planted
{
    public static readonly string[] TrueColumns = ["g3", "g40", "g77"];

    public static TableSelector Auto => Quick.WithAutoRecipe().WithVerdicts(false);

    public static FeatureColumn[] Genes(Random random, int rows, int columns) =>
        [.. Enumerable.Range(0, columns).Select(j => Numbers($"g{j}", Normals(random, rows)))];

    /// <summary>The label is the sum of <see cref="TrueColumns"/> and noise; or its sign, or its thirds.</summary>
    public static FeatureTable Table(
        TableTask task = TableTask.Regression, int rows = 80, int columns = 160, int seed = 0, double noise = 0.3)
    {
        var random = new Random(seed);
        var genes = new FeatureTable(Genes(random, rows, columns));
        double Signal(int row) => TrueColumns.Sum(name => genes[name].Numbers.Span[row]);
        double[] values = [.. Normals(random, rows).Select((error, row) => noise * error + Signal(row))];
        return genes.WithColumn(task switch
        {
            TableTask.Binary => FeatureColumn.FromBooleans("y", values.Select(value => value > 0)),
            TableTask.Multiclass => FeatureColumn.FromText("y", values.Select(y => y < -0.75 ? "low" : y < 0.75 ? "mid" : "high")),
            _ => Numbers("y", values),
        });
    }

    /// <summary>Half of the columns each add a little to the label.</summary>
    public static FeatureTable Diffuse(int rows = 200, int columns = 160)
    {
        var genes = Genes(new Random(2), rows, columns);
        double Signal(int row) => genes.Take(columns / 2).Sum(gene => gene.Numbers.Span[row]);
        return new([.. genes, Numbers("y", Enumerable.Range(0, rows).Select(Signal))]);
    }

    public static double[] Values(this FeatureTable table, string column) => table[column].Numbers.ToArray();
}

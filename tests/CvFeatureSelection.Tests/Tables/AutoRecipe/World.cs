using MathNet.Numerics.Distributions;
using static CvFeatureSelection.Tests.Tables.Made;

namespace CvFeatureSelection.Tests.Tables.AutoRecipe;

/// <summary>Rows whose label <c>y</c> is a known function of one cell <c>x</c>, plus a straight effect of <c>z</c> and noise.</summary>
internal sealed class World(Func<Random, (object Cell, double Effect)> draw, int rowCount = 600, double noise = 0.5)
{
    public static TableSelector Auto => Quick.WithAutoRecipe().WithVerdicts(false).WithInteractionCheck(false).WithRepeats(1);

    public FeatureTable Table => Draw(seed: 1).Table;

    /// <summary>R² of a model's predictions against the true means of new rows.</summary>
    public double Closeness(TableModel model)
    {
        var (table, means) = Draw(seed: 2);
        return Metrics.RSquared(means, TableModel.FromJson(model.ToJson()).Predict(table).Values);
    }

    private (FeatureTable Table, double[] Means) Draw(int seed)
    {
        var random = new Random(seed);
        var cells = Enumerable.Range(0, rowCount).Select(_ => draw(random)).ToList();
        double[] z = Normals(random, rowCount);
        double[] means = [.. cells.Zip(z, (cell, value) => cell.Effect + value)];
        var table = new FeatureTable(
            FeatureColumn.FromValues("x", cells.Select(cell => cell.Cell).ToArray()),
            Numbers("z", z),
            Numbers("y", means.Select(mean => mean + Normal.Sample(random, 0, noise))));
        return (table, means);
    }
}

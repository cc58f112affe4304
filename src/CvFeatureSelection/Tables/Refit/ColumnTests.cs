using System.Numerics.Tensors;

namespace CvFeatureSelection;

/// <summary>
/// Tests any of some columns against what least squares on any others of them leaves of the label, by the <see cref="ScoreTest"/>.
/// Their products are summed once, so that a test costs one small factorisation and one pass over the rows.
/// </summary>
internal sealed class ColumnTests
{
    private const int MostCells = 8_000_000;

    // Rows in time order make at least so many clusters, however long their errors persist.
    private const int LeastRuns = 6;
    private const double BartlettFactor = 1.1447;

    private readonly TrainingTable table;
    private readonly int[] rows;
    private readonly double[] weights;
    private readonly Dictionary<EncodedColumn, int[]> featuresOf = [];

    // A constant, and then the columns' features. For each, its weighted products with those up to it, and with the targets.
    private readonly double[][] features, products, targetProducts;
    private readonly double[][] targets;

    /// <exception cref="OperationCanceledException">The deadline fell.</exception>
    public ColumnTests(TrainingTable table, EncodedColumn[] columns, Deadline deadline)
    {
        this.table = table;
        int width = 1 + columns.Sum(column => column.Width);
        int[] withEveryClass = table.Sample([.. Enumerable.Range(0, table.RowCount)], Math.Min(ScoreTest.MostRows, MostCells / width));
        rows = FeatureColumn.Gather<int>(withEveryClass, RowSample.Of(withEveryClass.Length, ScoreTest.MostRows));
        weights = Array.ConvertAll(rows, row => table.Weights?[row] ?? 1);
        TensorPrimitives.Divide<double>(weights, weights.Average(), weights);
        targets = Targets(table.Label, rows);

        List<double[]> all = [Array.ConvertAll(rows, _ => 1.0)];
        foreach (var column in columns)
        {
            featuresOf[column] = [.. Enumerable.Range(all.Count, column.Width)];
            all.AddRange(column.Blocks.SelectMany(FeaturesOf));
        }

        features = [.. all];
        products = new double[width][];
        targetProducts = new double[width][];
        double[] weighted = new double[rows.Length];
        for (int i = 0; i < width; i++)
        {
            deadline.ThrowIfDue();
            TensorPrimitives.Multiply<double>(features[i], weights, weighted);
            products[i] = Array.ConvertAll(features[..(i + 1)], feature => Series.Dot(weighted, feature));
            targetProducts[i] = Array.ConvertAll(targets, target => Series.Dot(weighted, target));
        }
    }

    /// <summary>A test of any other columns, against the residuals of some of these.</summary>
    public ScoreTest Beside(IEnumerable<EncodedColumn> given)
    {
        int[] known = IndicesOf(given);
        var factor = Factor(known);
        return new(table, rows, Residuals(known, factor), leastRun: LeastRun(known, factor));
    }

    public double PValue(EncodedColumn tested, IEnumerable<EncodedColumn> given)
    {
        int[] known = IndicesOf(given), all = [.. known, .. featuresOf[tested]];
        if (known.Length >= rows.Length)
        {
            return 1;
        }

        // The residuals are smaller than the errors, by the freedom that the given features have used up.
        double shareLeft = 1 - (double)known.Length / rows.Length;
        var factor = Factor(all);
        var projected = new List<double[]>();
        for (int i = known.Length; i < all.Length; i++)
        {
            double lengthLeft = factor.Row(i).AsDoubles()[i];
            if (lengthLeft > ScoreTest.LeastNovelty * products[all[i]][all[i]])
            {
                double[] direction = new double[i + 1];
                factor.ReadInverseRow(i, direction.AsSpan().AsScalars());
                projected.Add(AddTo(new double[rows.Length], Math.Sqrt(shareLeft / lengthLeft), all, direction));
            }
        }

        // A true trend leaves streaks in the residuals until it is in the model, so only those that it leaves itself count.
        var test = new ScoreTest(table, rows, Residuals(known, Factor(known)), leastRun: LeastRun(all, factor));
        return test.RunProjected([.. projected]).PValue;
    }

    private static double[][] Targets(TableLabel label, int[] rows)
    {
        double[] values = FeatureColumn.Gather<double>(label.Values, rows);
        var classes = label.Task == TableTask.Binary ? [1] : Enumerable.Range(0, label.Classes.Length);
        return label.HasClasses
            ? [.. classes.Select(@class => Array.ConvertAll(values, value => value == @class ? 1.0 : 0))]
            : [Series.Standardised(values)];
    }

    private IEnumerable<double[]> FeaturesOf(ColumnBlock block)
    {
        double[] cells = new double[rows.Length * block.Width];
        block.Write(rows, cells, stride: block.Width);
        for (int j = 0; j < block.Width; j++)
        {
            double[] feature = new double[rows.Length];
            for (int row = 0; row < feature.Length; row++)
            {
                feature[row] = cells[row * block.Width + j];
            }

            yield return feature;
        }
    }

    /// <summary>For rows in time order, how far the errors of some features persist: Andrews' bandwidth for an autoregression.</summary>
    private int LeastRun(int[] indices, SemidefiniteCholesky<Scalar> factor)
    {
        if (table.Folds.Relation != RowRelation.InTimeOrder)
        {
            return 1;
        }

        double correlation = Math.Max(0, Series.Autocorrelation(Residuals(indices, factor)));
        double persistence = 2 * correlation / (1 - correlation * correlation);
        return (int)Math.Min(BartlettFactor * Math.Cbrt(rows.Length * persistence * persistence), rows.Length / LeastRuns);
    }

    private int[] IndicesOf(IEnumerable<EncodedColumn> columns) => [0, .. columns.SelectMany(column => featuresOf[column])];

    private SemidefiniteCholesky<Scalar> Factor(int[] indices)
    {
        var factor = new SemidefiniteCholesky<Scalar>(indices.Length);
        for (int i = 0; i < indices.Length; i++)
        {
            var row = factor.Row(i).AsDoubles();
            for (int j = 0; j <= i; j++)
            {
                row[j] = products[Math.Max(indices[i], indices[j])][Math.Min(indices[i], indices[j])];
            }

            row[i] *= 1 + ScoreTest.Jitter;
        }

        factor.Factor();
        return factor;
    }

    private double[][] Residuals(int[] known, SemidefiniteCholesky<Scalar> factor)
    {
        double[][] residuals = new double[targets.Length][];
        for (int target = 0; target < targets.Length; target++)
        {
            double[] coefficients = Array.ConvertAll(known, index => targetProducts[index][target]);
            factor.Solve(coefficients.AsSpan().AsScalars());
            residuals[target] = AddTo([.. targets[target]], -1, known, coefficients);
        }

        return residuals;
    }

    /// <summary>Adds a multiple of a combination of the first few of some features.</summary>
    private double[] AddTo(double[] sum, double multiple, int[] indices, double[] coefficients)
    {
        for (int j = 0; j < coefficients.Length; j++)
        {
            Series.AddScaled(sum, multiple * coefficients[j], features[indices[j]]);
        }

        return sum;
    }
}

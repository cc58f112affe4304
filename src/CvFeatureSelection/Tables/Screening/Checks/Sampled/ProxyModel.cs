namespace CvFeatureSelection;

/// <summary>
/// A cheap stand-in for the recipe: ridge regression on a sample of the rows and of the columns, with curves where there is room.
/// The checks score it on shuffled folds and on folds that respect some relation of the rows. It chooses nothing.
/// </summary>
internal sealed class ProxyModel
{
    public const int FoldCount = 5;
    public const int MostRows = 2000;

    // With fewer rows, the scores of two kinds of folds differ by chance.
    public const int LeastRows = 30;

    private const int MostColumns = 48, MostFeatures = 64, RowsPerFeature = 6, MostPieces = 4, MostIndicators = 8;
    private const double ClippedShare = 0.01;

    private readonly double[][] features, targets;

    /// <param name="columns">Some of <see cref="SomeOf"/>.</param>
    /// <param name="rows">The sample.</param>
    /// <param name="targets">Its <see cref="Targets"/>.</param>
    public ProxyModel(ReadColumn[] columns, int[] rows, double[][] targets)
    {
        int room = Math.Min(MostFeatures, rows.Length / RowsPerFeature) / Math.Max(1, columns.Length);
        features = [.. columns.SelectMany(column => Encode(column, rows, Math.Max(1, room)))];
        this.targets = targets;
    }

    private int RowCount => targets[0].Length;

    /// <summary>As many columns as a proxy takes, from all parts of the table.</summary>
    public static ReadColumn[] SomeOf(ReadColumn[] columns) =>
        FeatureColumn.Gather<ReadColumn>(columns, RowSample.Of(columns.Length, MostColumns));

    /// <summary>The label of some rows, centred: a number without its extremes, or indicators of the commonest classes.</summary>
    public static double[][] Targets(TableLabel label, int[] rows)
    {
        double[] values = FeatureColumn.Gather<double>(label.Values, rows);
        return label.HasClasses ? [.. Indicators(values, MostIndicators).Select(Series.Centred)] : [Series.Standardised(Clipped(values))];
    }

    /// <summary>A column's cells in some rows, with the extremes of numbers cut off.</summary>
    public static double[] Cells(ReadColumn column, int[] rows)
    {
        double[] values = FeatureColumn.Gather(column.Values.Span, rows);
        return column is QuantityColumn { HasTwoValues: false } ? Clipped(values) : values;
    }

    /// <summary>The share of the label's variance that leaves these residuals.</summary>
    public double Skill(double[][] residuals) => 1 - residuals.Sum(Series.SumOfSquares) / targets.Sum(Series.SumOfSquares);

    /// <summary>The held-out residuals of each target, on folds that are dealt at random.</summary>
    public double[][] ShuffledResiduals()
    {
        int[] foldOfRow = [.. Enumerable.Range(0, RowCount).Select(row => row % FoldCount)];
        new Random(0).Shuffle(foldOfRow);
        return Residuals(foldOfRow, trainsOn: (fold, other) => other != fold);
    }

    /// <summary>The held-out residuals of each target.</summary>
    /// <param name="foldOfRow">From 0 to below <see cref="FoldCount"/>.</param>
    /// <param name="trainsOn">Whether the model that scores a fold may see another.</param>
    public double[][] Residuals(int[] foldOfRow, Func<int, int, bool> trainsOn)
    {
        double[][] residuals = Array.ConvertAll(targets, _ => new double[RowCount]);
        foreach (int fold in foldOfRow.Distinct())
        {
            int[] heldOut = [.. Enumerable.Range(0, RowCount).Where(row => foldOfRow[row] == fold)];
            int[] training = [.. Enumerable.Range(0, RowCount).Where(row => trainsOn(fold, foldOfRow[row]))];

            // This penalty suits features that together explain about half of the label.
            var fit = new LeastSquares(Take(features, training), penalty: features.Length);
            double[][] heldOutFeatures = Take(features, heldOut);
            foreach (var (all, known, unknown) in residuals.Zip(Take(targets, training), Take(targets, heldOut)))
            {
                foreach (var (row, residual) in heldOut.Zip(fit.Residuals(known, heldOutFeatures, unknown)))
                {
                    all[row] = residual;
                }
            }
        }

        return residuals;
    }

    private static double[][] Take(double[][] series, int[] rows) =>
        Array.ConvertAll(series, values => FeatureColumn.Gather<double>(values, rows));

    private static IEnumerable<double[]> Encode(ReadColumn column, int[] rows, int room)
    {
        double[] cells = Cells(column, rows);
        var encoded = column switch
        {
            QuantityColumn { HasTwoValues: false } => Pieces(cells, Math.Min(room, MostPieces)),
            _ => Indicators(cells, Math.Min(room + 1, MostIndicators)),
        };
        return encoded.Select(Series.Standardised);
    }

    /// <summary>The values, and their excess over each quantile at which a curve of so many pieces bends.</summary>
    private static IEnumerable<double[]> Pieces(double[] values, int count)
    {
        yield return values;
        double[] sorted = RowSample.Sorted(values, values.Length);
        for (int piece = 1; piece < count && sorted.Length > 0; piece++)
        {
            double knot = RowSample.Quantile(sorted, (double)piece / count);
            yield return Array.ConvertAll(values, value => Math.Max(0, value - knot));
        }
    }

    /// <summary>Of the commonest values. One indicator tells two values apart.</summary>
    private static IEnumerable<double[]> Indicators(double[] values, int most)
    {
        double[] commonest = [.. values.CountBy(value => value).OrderByDescending(level => level.Value).Select(level => level.Key)];
        return commonest.Take(commonest.Length == 2 ? 1 : most)
            .Select(level => Array.ConvertAll(values, value => value.Equals(level) ? 1.0 : 0));
    }

    private static double[] Clipped(double[] values)
    {
        double[] sorted = RowSample.Sorted(values, values.Length);
        if (sorted.Length == 0)
        {
            return values;
        }

        double low = RowSample.Quantile(sorted, ClippedShare), high = RowSample.Quantile(sorted, 1 - ClippedShare);
        return low < high ? Array.ConvertAll(values, value => Math.Clamp(value, low, high)) : values;
    }
}

namespace CvFeatureSelection;

/// <summary>
/// Warns of a label that is computed from a few columns: a number that is their sum or difference, or a class that is a side of it.
/// Least squares on a sample only proposes the columns and their signs. The formula must then hold all but exactly, which a strong
/// relation with any noise does not.
/// </summary>
internal static class FormulaLeakCheck
{
    private const int MostRows = 1000, LeastRows = 30, MostTerms = 12, MostClasses = 10;

    // Least squares takes the columns that go most with the label in so many rows, and needs some rows for each.
    private const int MostColumns = 100, RankingRows = 200, RowsPerColumn = 3;

    // A sum must give the label in this share of the rows: to its last digit, but to between these shares of its deviation.
    private const double LeastShareOfRows = 0.95, FinestTolerance = 1e-4, CoarsestTolerance = 0.1;

    // A sum with any weights may leave this share of the label's variance.
    private const double MostUnexplained = 1e-6;

    // Classes that lie far apart are easy to predict, and no leak. A formula also parts the rows that are near its cut: within this
    // many of its deviations. Each side must have so many there, and such a share of the smaller side. Few may be wrong or tied.
    private const double NearCut = 0.25, LeastNearShare = 0.07, MostWrongNearCut = 0.04, MostTiedShare = 0.25;
    private const int LeastNearRows = 8;

    // A sum of fewer values, such as that of two votes, has every row near its cut.
    private const int LeastSums = 7;

    public static IEnumerable<SelectionWarning> Run(ScreenedRows rows)
    {
        QuantityColumn[] numbers = [.. rows.Quantities.Where(column => column.Varies && column.MissingCount <= rows.Count / 2)];
        if (rows.Count < LeastRows || numbers.Length < 2)
        {
            yield break;
        }

        var label = rows.Label;
        int[] sample = RowSample.Of(rows.Count, MostRows);
        var columns = Likeliest(numbers, label, Math.Min(MostColumns, sample.Length / RowsPerColumn));
        double[][] cells = Array.ConvertAll(columns, column => FeatureColumn.Gather(column.Values.Span, sample));
        var fit = new LeastSquares(cells, penalty: 0);
        double[] variances = fit.WeightVariances();
        foreach (var (@class, target) in Targets(label, sample))
        {
            double[] weights = fit.Weights(target);
            Term[] terms =
            [
                .. Enumerable.Range(0, columns.Length).Where(j => variances[j] > 0)
                    .OrderByDescending(j => weights[j] * weights[j] / variances[j]).Take(MostTerms)
                    .Select(j => new Term(columns[j], cells[j], weights[j] < 0 ? -1 : 1)),
            ];

            // What one column gives alone is another check's business.
            if (FindFormula(terms, target, isClass: @class is not null) is { Terms.Length: > 1 } formula)
            {
                string outcome = @class is null ? "it follows from" : $"its class {CellText.Quote(@class)} is decided by";
                yield return new(
                    WarningKind.LabelLeak,
                    $"Some columns together give the label '{label.Name}' away: {outcome} {formula.Text}. "
                    + "If they are not known when a prediction is needed, exclude them.",
                    [.. TableChecks.Positions(formula.Terms.Select(term => term.Column)).Order()]);
                yield break;
            }
        }
    }

    private static IEnumerable<(string? Class, double[] Values)> Targets(TableLabel label, int[] sample)
    {
        double[] values = FeatureColumn.Gather<double>(label.Values, sample);
        double[] commonest = [.. values.CountBy(value => value).OrderByDescending(level => level.Value).Select(level => level.Key)];
        if (!label.HasClasses)
        {
            yield return (null, values);
        }

        // A number of few values, such as −1, 0 and 1, may be a side of a sum as well.
        double[] classes = label.Task switch
        {
            TableTask.Binary => [1],
            TableTask.Regression when commonest.Length > MostClasses => [],
            _ => [.. commonest.Take(MostClasses)],
        };
        foreach (double @class in classes)
        {
            string name = label.HasClasses ? label.Classes[(int)@class] : FeatureColumn.Spell(@class);
            yield return (name, Array.ConvertAll(values, value => value == @class ? 1.0 : 0));
        }
    }

    private static QuantityColumn[] Likeliest(QuantityColumn[] columns, TableLabel label, int most)
    {
        if (columns.Length <= most)
        {
            return columns;
        }

        int[] sample = RowSample.Of(label.Values.Length, RankingRows);
        double[][] targets = ProxyModel.Targets(label, sample);
        double Relation(QuantityColumn column)
        {
            double[] cells = Series.Centred(FeatureColumn.Gather(column.Values.Span, sample));
            return targets.Max(target => Math.Pow(Series.Dot(cells, target), 2)) / Series.SumOfSquares(cells);
        }

        return [.. columns.OrderByDescending(Relation).Take(most)];
    }

    /// <summary>The fewest of the first terms that give the target, if any do.</summary>
    private static Formula? FindFormula(Term[] terms, double[] target, bool isClass)
    {
        for (int count = 1; count <= terms.Length; count++)
        {
            var used = terms[..count];
            double[] totals = new double[target.Length];
            foreach (var term in used)
            {
                Series.AddScaled(totals, term.Sign, term.Cells);
            }

            int[] complete = [.. Enumerable.Range(0, totals.Length).Where(row => double.IsFinite(totals[row])).OrderBy(row => totals[row])];
            if (complete.Length < Math.Max(LeastRows, totals.Length / 4))
            {
                break;
            }

            double[] Complete(double[] values) => FeatureColumn.Gather<double>(values, complete);
            double[] sums = Complete(totals), label = Complete(target);
            if (isClass ? Decides(sums, label) : Gives(sums, label))
            {
                return new(used, Spell(used));
            }

            if (!isClass && AreExactWithWeights(Array.ConvertAll(used, term => Complete(term.Cells)), label))
            {
                return new(used, $"a weighted sum of {string.Join(", ", used.Select(term => $"'{term.Column.Name}'"))}");
            }
        }

        return null;
    }

    /// <summary>Whether the label is the ascending sums, in any units. Medians find those, so a few wrong rows do no harm.</summary>
    private static bool Gives(double[] sums, double[] label)
    {
        int half = sums.Length / 2;
        double slope = Median(Enumerable.Range(0, half).Select(i => (label[i + half] - label[i]) / (sums[i + half] - sums[i])));
        double[] rests = [.. label.Zip(sums, (value, sum) => value - slope * sum)];
        double offset = Median(rests);

        // A label that is mostly one value, or has wild ones, must not pass for exact: its quartiles set the scale.
        double[] sorted = [.. label.Order()];
        double spread = RowSample.Quantile(sorted, 0.75) - RowSample.Quantile(sorted, 0.25);
        double tolerance = Math.Clamp(LeastStep(sorted), FinestTolerance * spread, CoarsestTolerance * spread);
        return spread > 0 && rests.Count(rest => Math.Abs(rest - offset) <= tolerance) >= LeastShareOfRows * rests.Length;
    }

    private static bool AreExactWithWeights(double[][] cells, double[] label)
    {
        double[] residuals = new LeastSquares(cells, penalty: 0).Residuals(label, cells, label);
        return Series.SumOfSquares(residuals) < MostUnexplained * Series.SumOfSquares(Series.Centred(label));
    }

    /// <summary>Whether a class has the ascending sums above some cut. Rows right at it, such as draws, may go either way.</summary>
    private static bool Decides(double[] sums, double[] isOfClass)
    {
        int inClass = isOfClass.AsSpan().Count(1), smallerSide = Math.Min(inClass, sums.Length - inClass);
        int inClassBelow = 0, othersAbove = sums.Length - inClass;
        var best = (Errors: int.MaxValue, Tied: 0, Cut: 0.0);
        foreach (var tied in sums.Zip(isOfClass).GroupBy(row => row.First, row => row.Second))
        {
            int tiedInClass = (int)tied.Sum(), tiedOthers = tied.Count() - tiedInClass;
            othersAbove -= tiedOthers;
            var here = (Errors: inClassBelow + othersAbove, Tied: Math.Min(tiedInClass, tiedOthers), Cut: tied.Key);
            best = here.CompareTo(best) < 0 ? here : best;
            inClassBelow += tiedInClass;
        }

        // Whole numbers have no row nearer to the cut than a step.
        double step = LeastStep(sums);
        double reach = Math.Max(step, NearCut * Math.Sqrt(Series.SumOfSquares(Series.Centred(sums)) / sums.Length));
        double[] near = [.. isOfClass.Where((_, row) => Math.Abs(sums[row] - best.Cut) <= reach)];
        bool isCrowded = Math.Min(near.Sum(), near.Length - near.Sum()) >= Math.Max(LeastNearRows, LeastNearShare * smallerSide);
        bool isSharp = best.Errors <= Math.Min(MostWrongNearCut * near.Length, LabelCopies.MostWrong * smallerSide)
            && best.Tied <= MostTiedShare * smallerSide;
        return isCrowded && isSharp && sums.Distinct().Count() >= LeastSums;
    }

    private static double LeastStep(double[] ascending) =>
        ascending.Zip(ascending.Skip(1), (low, high) => high - low).Where(step => step > 0).DefaultIfEmpty().Min();

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Order()];
        return sorted.Length == 0 ? double.NaN : sorted[sorted.Length / 2];
    }

    private static string Spell(Term[] terms)
    {
        var ordered = terms.OrderBy(term => (-term.Sign, term.Column.Candidate.Position)).ToList();
        string Signed(Term term) => $" {(term.Sign == ordered[0].Sign ? '+' : '−')} '{term.Column.Name}'";
        return $"'{ordered[0].Column.Name}'{string.Concat(ordered.Skip(1).Select(Signed))}";
    }

    /// <summary>A column, its cells in the sample, and the sign with which it enters the sum.</summary>
    private sealed record Term(QuantityColumn Column, double[] Cells, int Sign);

    private sealed record Formula(Term[] Terms, string Text);
}

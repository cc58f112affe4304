namespace CvFeatureSelection;

/// <summary>
/// A loss with its canonical link. A row with the scores η and the targets y loses A(η) − y·η. The means are A's gradient, so the
/// loss's own is the means less the targets, and its curvature does not depend on the targets.
/// </summary>
internal abstract class Family
{
    public abstract TableLink Link { get; }

    public virtual int ScoreCount => 1;

    /// <summary>How many scores a curvature ties together: all, or else 1 if each is fitted alone with the same curvature.</summary>
    public virtual int CoupledCount => 1;

    /// <summary>Whether the curvature is constant, so that one Newton step is exact.</summary>
    public virtual bool IsQuadratic => false;

    /// <summary>Whether the targets' variance is an unknown multiple of the curvature. That of a class is the curvature itself.</summary>
    public virtual bool HasDispersion => true;

    /// <summary>What a score of 1 is worth in the model.</summary>
    public virtual double Unit => 1;

    /// <summary>The families that suit a label, the likeliest to win first.</summary>
    public static IEnumerable<Family> For(TrainingTable table)
    {
        var label = table.Label;
        if (label.HasClasses)
        {
            Family likelihood = label.Task == TableTask.Binary ? new LogisticFamily(table) : new SoftmaxFamily(table);
            return [likelihood, LeastSquaresFamily.OfClasses(label)];
        }

        return label.Values.Min() switch
        {
            < 0 => [LeastSquaresFamily.OfNumbers(table)],
            0 => [LeastSquaresFamily.OfNumbers(table), new PoissonFamily(table)],
            _ => [LeastSquaresFamily.OfNumbers(table), new PoissonFamily(table), LeastSquaresFamily.OfLogarithms(table)],
        };
    }

    /// <summary>A target of a row of the training table.</summary>
    public abstract double Target(int row, int score);

    /// <summary>A score of a model without features, from which Newton's method starts.</summary>
    public virtual double Start(int score) => 0;

    /// <summary>Writes a row's means, and returns A.</summary>
    public abstract double Means(ReadOnlySpan<double> scores, Span<double> means);

    /// <summary>A second derivative of A, by two coupled scores.</summary>
    public abstract double Curvature(ReadOnlySpan<double> means, int first, int second);

    /// <summary>What a score of 0 is in the model, given the fitted scores of some rows.</summary>
    public virtual double Origin(FitRows rows, double[] scores) => 0;
}

/// <summary>Least squares, on targets of a size near 1.</summary>
internal sealed class LeastSquaresFamily : Family
{
    private readonly Func<int, int, double> target;
    private readonly double centre;

    private LeastSquaresFamily(TableLink link, int scoreCount, Func<int, int, double> target, double centre = 0, double unit = 1)
    {
        this.target = target;
        this.centre = centre;
        Link = link;
        ScoreCount = scoreCount;
        Unit = unit;
    }

    public override TableLink Link { get; }
    public override int ScoreCount { get; }
    public override double Unit { get; }
    public override bool IsQuadratic => true;

    /// <summary>The search's own targets of ±1.</summary>
    public static LeastSquaresFamily OfClasses(TableLabel label)
    {
        var signs = label.ToTarget();
        return new(TableLink.Identity, signs.ColumnCount, (row, score) => signs[row, score]);
    }

    public static LeastSquaresFamily OfNumbers(TrainingTable table) => Standardised(TableLink.Identity, table.Label.Values, table.Weights);

    /// <summary>It suits a positive label whose errors grow in proportion to it.</summary>
    public static LeastSquaresFamily OfLogarithms(TrainingTable table) =>
        Standardised(TableLink.Log, Array.ConvertAll(table.Label.Values, value => Math.Log(value)), table.Weights);

    public override double Target(int row, int score) => target(row, score);

    public override double Means(ReadOnlySpan<double> scores, Span<double> means)
    {
        double squares = 0;
        for (int k = 0; k < scores.Length; k++)
        {
            means[k] = scores[k];
            squares += scores[k] * scores[k];
        }

        return squares / 2;
    }

    public override double Curvature(ReadOnlySpan<double> means, int first, int second) => 1;

    /// <summary>The exponential of a mean logarithm is too low, so it is rescaled to the label's mean.</summary>
    public override double Origin(FitRows rows, double[] scores)
    {
        if (Link == TableLink.Identity)
        {
            return centre;
        }

        double actual = rows.Rows.Select((row, i) => rows.Weights[i] * rows.Table.Label.Values[row]).Sum();
        double predicted = scores.Select((score, i) => rows.Weights[i] * Math.Exp(Unit * score)).Sum();
        return Math.Log(actual / predicted);
    }

    private static LeastSquaresFamily Standardised(TableLink link, double[] values, double[]? weights)
    {
        var spread = Spread.Of(values, weights);
        double unit = spread.Deviation > 0 ? spread.Deviation : 1;
        return new(link, scoreCount: 1, (row, _) => (values[row] - spread.Mean) / unit, spread.Mean, unit);
    }
}

/// <summary>
/// Quasi-Poisson regression: the logarithm of the mean, of a label that is never negative and whose variance grows with that.
/// </summary>
internal sealed class PoissonFamily(TrainingTable table) : Family
{
    // The targets have a mean of 1, so only a step that overshoots gets here.
    private const double GreatestScore = 50;

    private readonly double mean = Spread.Of(table.Label.Values, table.Weights).Mean;

    public override TableLink Link => TableLink.Log;

    public override double Target(int row, int score) => table.Label.Values[row] / mean;

    public override double Means(ReadOnlySpan<double> scores, Span<double> means)
    {
        means[0] = Math.Exp(Math.Min(scores[0], GreatestScore));
        return means[0] * (1 + Math.Max(0, scores[0] - GreatestScore));
    }

    public override double Curvature(ReadOnlySpan<double> means, int first, int second) => means[0];

    public override double Origin(FitRows rows, double[] scores) => Math.Log(mean);
}

/// <summary>Logistic regression: the log-odds of the positive class.</summary>
internal sealed class LogisticFamily(TrainingTable table) : Family
{
    private readonly double[] baseLogits = LinkFit.BaseLogits(table.Label, table.Weights);

    public override TableLink Link => TableLink.Logistic;
    public override bool HasDispersion => false;

    public override double Target(int row, int score) => table.Label.Values[row];

    public override double Start(int score) => baseLogits[1] - baseLogits[0];

    public override double Means(ReadOnlySpan<double> scores, Span<double> means)
    {
        double lesserOdds = Math.Exp(-Math.Abs(scores[0]));
        means[0] = (scores[0] > 0 ? 1 : lesserOdds) / (1 + lesserOdds);
        return Math.Max(scores[0], 0) + Math.Log(1 + lesserOdds);
    }

    public override double Curvature(ReadOnlySpan<double> means, int first, int second) => means[0] * (1 - means[0]);
}

/// <summary>Softmax regression: a score for each class. The penalty fixes what can be added to them all.</summary>
internal sealed class SoftmaxFamily(TrainingTable table) : Family
{
    private readonly double[] baseLogits = LinkFit.BaseLogits(table.Label, table.Weights);

    public override TableLink Link => TableLink.Softmax;
    public override int ScoreCount => baseLogits.Length;
    public override int CoupledCount => ScoreCount;
    public override bool HasDispersion => false;

    public override double Target(int row, int score) => table.Label.Values[row] == score ? 1 : 0;

    public override double Start(int score) => baseLogits[score];

    public override double Means(ReadOnlySpan<double> scores, Span<double> means)
    {
        double greatest = double.NegativeInfinity, total = 0;
        foreach (double score in scores)
        {
            greatest = Math.Max(greatest, score);
        }

        for (int k = 0; k < scores.Length; k++)
        {
            means[k] = Math.Exp(scores[k] - greatest);
            total += means[k];
        }

        for (int k = 0; k < scores.Length; k++)
        {
            means[k] /= total;
        }

        return greatest + Math.Log(total);
    }

    public override double Curvature(ReadOnlySpan<double> means, int first, int second) =>
        means[first] * ((first == second ? 1 : 0) - means[second]);
}

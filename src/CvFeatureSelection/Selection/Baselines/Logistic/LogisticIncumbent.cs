using Microsoft.Extensions.Logging;

namespace CvFeatureSelection;

/// <summary>The best logistic fit so far, by the criterion deviance + penalty × columns and the rule of <see cref="Ties"/>.</summary>
internal sealed class LogisticIncumbent
{
    private readonly double penalty;
    private readonly ILogger logger;

    public LogisticIncumbent(LogisticFit first, double penalty, ILogger logger)
    {
        this.penalty = penalty;
        this.logger = logger;
        Best = first;
        Least = Criterion(first);
    }

    public LogisticFit Best { get; private set; }

    /// <summary>The least criterion so far. That of <see cref="Best"/> ties with it.</summary>
    public double Least { get; private set; }

    /// <summary>A criterion above this neither wins nor ties, even allowing for round-off in its bound.</summary>
    public double Cutoff => Least * (1 + 2 * Ties.Tolerance);

    /// <summary>What the criterion charges for this many columns.</summary>
    public double Price(int columnCount) => penalty * columnCount;

    /// <summary>The greatest deviance with which this many columns are still of interest.</summary>
    public double DevianceCutoff(int columnCount) => Cutoff - Price(columnCount);

    /// <summary>Whether a subset with this criterion would replace the best.</summary>
    public bool IsBeatenBy(double criterion, int[] columns)
    {
        if (Ties.Ceiling(criterion) < Criterion(Best))
        {
            return true;
        }

        return criterion <= Ties.Ceiling(Least) && Ties.Compare([.. columns.Order()], [.. Best.Columns.Order()]) < 0;
    }

    /// <returns>Whether the fit is the new best.</returns>
    public bool Offer(LogisticFit fit)
    {
        double criterion = Criterion(fit);
        if (!IsBeatenBy(criterion, fit.Columns))
        {
            return false;
        }

        Best = fit;
        Least = Math.Min(Least, criterion);
        BaselineLog.Improved(logger, criterion, fit.Columns.Length - 1);
        return true;
    }

    private double Criterion(LogisticFit fit) => fit.Deviance + Price(fit.Columns.Length);
}

using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace CvFeatureSelection.Audit;

/// <summary>Seeded awkward rows with a target of any task, stated once for the library and once for the oracle.</summary>
internal sealed class AuditData
{
    // Dependence may cost more digits than double-double has, since the status must then say so.
    private const double MostDigits = 26;

    private readonly Random random;
    private readonly Func<double, double, double> rowLoss;
    private readonly double[][] targets;

    /// <param name="random">The source of every choice.</param>
    /// <param name="features">The number of columns.</param>
    /// <param name="tall">Whether there are enough rows for some to be merged.</param>
    public AuditData(Random random, int features, bool tall)
    {
        this.random = random;
        var plain = tall
            ? RandomProblem.Ordinary(random.Next(), random.Next(450, 1700), features, folds: 3).Spoiled(random.Next())
            : RandomProblem.Awkward(random.Next(), features, features);
        var entangled = random.Next(2) == 0 ? plain.Entangled(random.Next(), random.Next(3) == 0 ? MostDigits : MostDigits / 2) : plain;
        var twinned = features > 1 && random.Next(10) == 0 ? entangled.WithTwins(Math.Pow(10, -12 * random.NextDouble())) : entangled;
        Rows = random.Next(4) == 0 ? twinned.Weighted(random.Next()) : twinned;
        (Target, targets) = random.Next(3) switch { 0 => TwoClasses(), 1 => ManyClasses(), _ => Numbers(plain) };
        if (random.Next(2) == 0)
        {
            Loss = Loss.Squared;
            rowLoss = Enumeration.Squared;
        }
        else
        {
            Loss = Target.HasClasses ? Loss.Hinge : Loss.Absolute;
            rowLoss = Target.HasClasses ? Enumeration.Hinge : Enumeration.Absolute;
        }

        Folds = ChooseFolds();
    }

    public RandomProblem Rows { get; }
    public Target Target { get; }
    public Loss Loss { get; }
    public FoldScheme Folds { get; }

    public string Task => Target.ClassNames.Count switch { 0 => "regression", 2 => "two classes", _ => "many classes" };

    /// <summary>The oracle, on the folds that the library dealt.</summary>
    public Enumeration Oracle(Folds folds)
    {
        Split[] splits = [.. Enumerable.Range(0, folds.Count).Select(k => new Split(folds.Training(k), folds.HeldOut(k)))];
        return new(Rows.X, targets, splits, rowLoss) { Gamma = Rows.Gamma, Standardize = Rows.Standardize, Weights = Rows.Weights };
    }

    private (Target, double[][]) TwoClasses()
    {
        double[] signs = [.. Rows.Y.Select(label => (double)label)];
        return (Target.TwoClasses(signs, "no", "yes"), [signs]);
    }

    /// <summary>Some rows move to classes of their own, which may be rare or missing from a fold.</summary>
    private (Target, double[][]) ManyClasses()
    {
        int count = random.Next(3, 6), kept = 2 * (Rows.Folds.Max() + 1);
        double moved = random.NextDouble() / 2;
        int[] classes =
            [.. Rows.Y.Select((label, i) => i >= kept && random.NextDouble() < moved ? random.Next(2, count) : (label + 1) / 2)];
        double[][] columns = [.. Enumerable.Range(0, count).Select(c => Array.ConvertAll(classes, own => own == c ? 1.0 : -1))];
        return (Target.ManyClasses(classes, [.. Enumerable.Range(0, count).Select(c => $"class {c}")]), columns);
    }

    /// <summary>A linear function of some columns, before or after their entanglement, from noisy to all but exact, in any unit.</summary>
    private (Target, double[][]) Numbers(RandomProblem plain)
    {
        double[][] x = random.Next(2) == 0 ? plain.X : Rows.X;
        double noise = random.Next(3) == 0 ? Math.Pow(10, -8 * random.NextDouble()) : 1;
        double[] values = Array.ConvertAll(x, _ => noise * Normal.Sample(random, 0, 1));
        for (int j = 0; j < x[0].Length; j++)
        {
            var (mean, spread) = x.Select(row => row[j]).MeanStandardDeviation();
            double weight = random.Next(2) == 0 && spread > 1e-10 * Math.Abs(mean) ? Normal.Sample(random, 0, 1) / spread : 0;
            values = [.. values.Select((value, i) => value + weight * (x[i][j] - mean))];
        }

        double unit = Math.Pow(10, random.Next(-12, 13)), offset = random.Next(4) == 0 ? 1e6 * values.StandardDeviation() : 0;
        values = Array.ConvertAll(values, value => (value + offset) * unit);
        return (Target.Numbers(values), [values]);
    }

    /// <summary>Only the given folds are sure to suit rows of weight 0, or two classes on few rows.</summary>
    private FoldScheme ChooseFolds()
    {
        int choice = Rows.Weights is null && Rows.Y.Length >= 20 ? random.Next(10) : -1;
        return choice switch
        {
            0 => FoldScheme.Stratified(3).Repeat(random.Next(2, 5)),
            1 when Target is not TwoClassTarget => FoldScheme.ForwardInTime(3),
            2 when Rows.Y.Length < 30 && Rows.X[0].Length < 9 => FoldScheme.LeaveOneOut,
            _ => FoldScheme.Given(Rows.Folds),
        };
    }
}

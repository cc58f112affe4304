using MathNet.Numerics.Distributions;

namespace CvFeatureSelection.TestSupport;

/// <summary>A small seeded problem with fixed folds, whose training rows always hold both classes.</summary>
/// <param name="X">The rows.</param>
/// <param name="Y">Labels of −1 and +1.</param>
/// <param name="Folds">Each row's fold.</param>
public sealed record RandomProblem(double[][] X, int[] Y, int[] Folds)
{
    public bool Hinge { get; init; }
    public double Gamma { get; init; } = 100;
    public bool Standardize { get; init; }

    /// <summary>A weight for each row, or null for none.</summary>
    public double[] Weights { get; init; }

    /// <summary>How the problem was made, for a failing test's message.</summary>
    public string Recipe { get; init; }

    public Naive Naive => new(X, Y, Split.Of(Folds)) { Hinge = Hinge, Gamma = Gamma, Standardize = Standardize, Weights = Weights };

    public Enumeration Enumeration =>
        new(X, [[.. Y.Select(label => (double)label)]], Split.Of(Folds), Hinge ? Enumeration.Hinge : Enumeration.Squared)
        {
            Gamma = Gamma,
            Standardize = Standardize,
            Weights = Weights,
        };

    /// <summary>Normal columns, of which the even ones carry signal, and either loss at the default γ.</summary>
    public static RandomProblem Ordinary(int seed, int rows = 40, int features = 6, int folds = 4)
    {
        var random = new Random(seed);
        int[] y = [.. Enumerable.Range(0, rows).Select(i => i < 2 * folds ? 2 * (i / folds) - 1 : 2 * random.Next(2) - 1)];
        double[] signal = [.. Enumerable.Range(0, features).Select(j => j % 2 == 0 ? 0.2 + 0.6 * random.NextDouble() : 0)];
        double[][] x = Array.ConvertAll(y, label => Array.ConvertAll(signal, shift => label * shift + Normal.Sample(random, 0, 1)));
        return new(x, y, [.. y.Select((_, i) => i % folds)]) { Hinge = random.Next(2) == 0, Recipe = $"ordinary seed {seed}" };
    }

    /// <summary>
    /// 4 to 50 rows, sometimes fewer than the features; columns that are collinear, duplicated, constant, binary, far from
    /// zero or badly scaled; γ from 1e-4 to 1e6; either loss; with or without standardisation. No row weights.
    /// </summary>
    public static RandomProblem Awkward(int seed, int maxFeatures = 8, int minFeatures = 1)
    {
        var random = new Random(seed);
        int p = random.Next(minFeatures, maxFeatures + 1), folds = random.Next(2, 6);
        var problem = Ordinary(random.Next(), 2 * folds + random.Next(random.Next(4) == 0 ? 3 : 41), p, folds);
        return problem.Spoil(random, $"awkward seed {seed}");
    }

    /// <summary>The same rows, with the flaws, γ and standardisation that <see cref="Awkward"/> draws.</summary>
    public RandomProblem Spoiled(int seed) =>
        (this with { X = [.. X.Select(row => row.ToArray())] }).Spoil(new Random(seed), $"{Recipe}, spoiled by seed {seed}");

    /// <summary>The same problem with fractional and whole row weights, and some of 0.</summary>
    public RandomProblem Weighted(int seed)
    {
        var random = new Random(seed);
        int kept = 2 * (Folds.Max() + 1);
        double Draw(int row) =>
            random.Next(row < kept ? 1 : 0, 5) switch { 0 => 0, 1 => random.Next(1, 5), _ => 0.1 + 3 * random.NextDouble() };
        return this with { Weights = [.. Y.Select((_, i) => Draw(i))] };
    }

    /// <summary>Gives a selector this problem's folds, γ, standardisation and weights. The loss is the selector's own.</summary>
    public T Configure<T>(CvSelector<T> selector)
        where T : CvSelector<T>
    {
        var configured = selector.WithFoldAssignment(Folds).WithGamma(Gamma).WithStandardization(Standardize);
        return Weights is null ? configured : configured.WithSampleWeights(Weights);
    }

    /// <summary>The plain fit, under this problem's loss.</summary>
    public CvSelectionResult<int> Fit() => Hinge ? Configure(new CvSvmSelector()).Fit(X, Y) : Configure(new CvLsSvmSelector()).Fit(X, Y);

    public override string ToString() => FormattableString.Invariant(
        $"{Recipe}: {X.Length} x {X[0].Length}, {(Hinge ? "hinge" : "squared")}, gamma {Gamma:G3}, standardise {Standardize}");

    private RandomProblem Spoil(Random random, string recipe)
    {
        double share = random.NextDouble();
        string[] flaws = [.. Enumerable.Range(0, X[0].Length).Select(j => random.NextDouble() < share ? Spoil(j, random) : "plain")];
        return this with
        {
            Gamma = Math.Pow(10, -4 + 10 * random.NextDouble()),
            Standardize = random.Next(2) == 0,
            Recipe = $"{recipe} ({string.Join(", ", flaws)})",
        };
    }

    private string Spoil(int j, Random random)
    {
        int other = random.Next(j), another = random.Next(j);
        double tiny = Math.Pow(10, -2 - 6 * random.NextDouble()), scale = Math.Pow(10, -5 + 9 * random.NextDouble());
        (string Name, Func<double[], int, double> Value) flaw = random.Next(j == 0 ? 7 : 11) switch
        {
            0 or 1 => ("scaled", (row, _) => row[j] * scale),
            2 => ("far from zero", (row, _) => row[j] + 1e7),
            3 => ("constant", (row, _) => scale * (row[j] > 0 ? 0.3 : 0.1 + 0.2)),
            4 => ("constant outside fold 0", (row, i) => Folds[i] == 0 ? row[j] : 2),
            5 => ("binary", (row, _) => row[j] > 0 ? 1 : 0),
            6 => ("outlier", (row, i) => i == 1 ? 1e3 * row[j] : row[j]),
            7 => ("duplicate", (row, _) => row[other]),
            8 => ("sum", (row, _) => row[other] - 2 * row[another]),
            _ => ("nearly collinear", (row, _) => row[other] + tiny * row[j]),
        };
        for (int i = 0; i < X.Length; i++)
        {
            X[i][j] = flaw.Value(X[i], i);
        }

        return flaw.Name;
    }
}

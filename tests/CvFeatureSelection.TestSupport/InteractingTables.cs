using MathNet.Numerics.Distributions;

namespace CvFeatureSelection.TestSupport;

/// <summary>Made-up tables with and without interactions. The columns are x0, x1, …, those that matter first; the label is y.</summary>
public static class InteractingTables
{
    /// <summary>The sign of x0·x1, with 5% of the labels flipped.</summary>
    public static FeatureTable Product(int rows, int seed, int columns = 20) =>
        Of(rows, columns, seed, Gaussian, (x, random) => x[0] * x[1] > 0 ^ random.NextDouble() < 0.05);

    /// <summary>The sign of x0·x1 + x2 + noise of 0.5.</summary>
    public static FeatureTable ProductAndSum(int rows, int seed, int columns = 20) =>
        Of(rows, columns, seed, Gaussian, (x, random) => x[0] * x[1] + x[2] + 0.5 * Gaussian(random) > 0);

    /// <summary>The parity of three bits, with 5% of the labels flipped.</summary>
    public static FeatureTable Parity(int rows, int seed, int columns = 12) =>
        Of(rows, columns, seed, random => random.Next(2), (x, random) => (x[0] + x[1] + x[2]) % 2 == 1 ^ random.NextDouble() < 0.05);

    /// <summary>The first function of Friedman (1991), of five uniform columns, with noise of 1.</summary>
    public static FeatureTable Friedman(int rows, int seed, int columns = 20) => Of(
        rows, columns, seed, random => random.NextDouble(),
        (x, random) => 10 * Math.Sin(Math.PI * x[0] * x[1]) + 20 * Math.Pow(x[2] - 0.5, 2) + 10 * x[3] + 5 * x[4] + Gaussian(random));

    /// <summary>
    /// The corners of a 5-cube, 4 apart, half of them in each class. Its 5 axes come first, with noise of 1. Then come 15 mixtures
    /// of those noisy axes, with noise of their own, and columns of noise alone.
    /// </summary>
    public static FeatureTable Cube(int rows, int seed, int columns = 100)
    {
        const int Axes = 5, Mixtures = 15, Corners = 1 << Axes;
        var setting = new Random(~seed);
        bool[] classOfCorner = [.. Enumerable.Range(0, Corners).Select(corner => corner % 2 == 0)];
        setting.Shuffle(classOfCorner);
        double[][] mixtures = [.. Enumerable.Range(0, Mixtures).Select(_ => Draw(Axes, setting, random => 2 * random.NextDouble() - 1))];
        return Of(rows, columns, seed, Gaussian, (x, random) =>
        {
            int corner = random.Next(Corners);
            for (int axis = 0; axis < Axes; axis++)
            {
                x[axis] += 4 * ((corner >> axis) & 1) - 2;
            }

            for (int mixture = 0; mixture < Mixtures; mixture++)
            {
                x[Axes + mixture] += mixtures[mixture].Zip(x, (weight, axis) => weight * axis).Sum();
            }

            return classOfCorner[corner];
        });
    }

    /// <summary>A table without interactions. The seed chooses among ten kinds, and then among sizes and distributions.</summary>
    public static FeatureTable Additive(int seed)
    {
        int rows = ((int[])[150, 400, 1000, 2500])[seed / 10 % 4];
        int columns = ((int[])[5, 12, 25])[seed / 10 % 3];
        Func<Random, double> cell = (seed / 10 % 5) switch
        {
            0 => random => 2 * random.Next(2) - 1,
            1 => random => -Math.Log(1 - random.NextDouble()) - 1,
            2 => random => 4 * random.NextDouble() - 2,
            _ => Gaussian,
        };

        static double Line(double[] x) => x[0] - 0.8 * x[1] + 0.5 * x[2];
        static double Curves(double[] x) => Math.Sin(3 * x[0]) + 0.5 * x[1] * x[1] + (x[2] > 0.3 ? 1 : -1);
        static string Third(double value) => value switch { < -0.6 => "low", < 0.6 => "middle", _ => "high" };

        // A rare class gets at least four rows, so that the folds can be dealt.
        int made = 0;
        bool Rare(bool drawn) => Interlocked.Increment(ref made) <= 4 || drawn;
        return (seed % 10) switch
        {
            0 => Of(rows, columns, seed, cell, (_, random) => random.Next(2) == 0),
            1 => Of(rows, columns, seed, cell, (_, random) => Rare(random.NextDouble() < 0.02)),
            2 => Of(rows, columns, seed, cell, (_, random) => Gaussian(random)),
            3 => Of(rows, columns, seed, cell, (_, random) => Third(Gaussian(random))),
            4 => Of(rows, columns, seed, cell, (x, random) => Line(x) + 0.4 * Gaussian(random) > 0),
            5 => Of(rows, columns, seed, cell, (x, random) => Rare(Line(x) + Gaussian(random) > 3)),
            6 => Of(rows, columns, seed, cell, (x, random) => Line(x) + Gaussian(random)),
            7 => Of(rows, columns, seed, cell, (x, random) => Third(Line(x) + 0.5 * Gaussian(random))),
            8 => Of(rows, columns, seed, cell, (x, random) => Curves(x) + 0.3 * Gaussian(random)),
            _ => Of(rows, columns, seed, cell, (x, random) => Curves(x) + 0.5 * Gaussian(random) > 0.5),
        };
    }

    /// <summary>Independent cells, and a label that is made from each row.</summary>
    public static FeatureTable Of<TLabel>(int rows, int columns, int seed, Func<Random, double> cell, Func<double[], Random, TLabel> label)
    {
        var random = new Random(seed);
        double[][] x = Array.ConvertAll(new int[columns], _ => new double[rows]);
        var y = new TLabel[rows];
        for (int i = 0; i < rows; i++)
        {
            double[] row = Draw(columns, random, cell);
            y[i] = label(row, random);
            for (int j = 0; j < columns; j++)
            {
                x[j][i] = row[j];
            }
        }

        return new([.. x.Select((values, j) => FeatureColumn.WrapNumbers($"x{j}", values)), FeatureColumn.FromValues("y", y)]);
    }

    public static double Gaussian(Random random) => Normal.Sample(random, 0, 1);

    private static double[] Draw(int count, Random random, Func<Random, double> cell) =>
        [.. Enumerable.Range(0, count).Select(_ => cell(random))];
}

namespace CvFeatureSelection.TestSupport;

/// <summary>
/// The oracle for every task, quick enough for tens of thousands of subsets. Like <see cref="Naive"/> it shares no code with
/// the library, and solves by QR in 31 digits, on the training rows stacked on one penalty row a feature. But it walks the
/// subsets depth first, so each costs one more step of modified Gram-Schmidt. Held-out rows ride along with no weight, and
/// what is left of a target in them is its residual.
/// </summary>
/// <param name="X">The rows.</param>
/// <param name="Targets">Each target column's values.</param>
/// <param name="Splits">The folds.</param>
/// <param name="Loss">A row's loss, from its target and from the target less the score.</param>
public sealed record Enumeration(double[][] X, double[][] Targets, IReadOnlyList<Split> Splits, Func<double, double, double> Loss)
{
    public double Gamma { get; init; } = 100;
    public bool Standardize { get; init; }

    /// <summary>A weight for each row, or null for all 1.</summary>
    public double[] Weights { get; init; }

    public static double Squared(double target, double residual) => residual * residual;

    public static double Hinge(double target, double residual) => Math.Max(0, target * residual);

    public static double Absolute(double target, double residual) => Math.Abs(residual);

    /// <summary>The criterion of every choice of free inputs, indexed by a bit for each.</summary>
    /// <param name="required">The columns that are in every subset.</param>
    /// <param name="free">Each free input's columns.</param>
    /// <param name="isWorthScoring">False for a choice that, with all its supersets, is to be left at 0.</param>
    public double[] Losses(int[] required, int[][] free, Predicate<int> isWorthScoring = null)
    {
        double[] losses = new double[1 << free.Length];
        foreach (var split in Splits)
        {
            new Fold(this, split, required, free, isWorthScoring ?? (_ => true), losses).Walk(0, 0, 0);
        }

        return losses;
    }

    private double Weight(int row) => Weights?[row] ?? 1;

    private sealed class Fold
    {
        private readonly Enumeration oracle;
        private readonly Split split;
        private readonly Predicate<int> isWorthScoring;
        private readonly double[] losses;

        // Where each free input's columns start, and then where the targets do.
        private readonly int[] starts;

        // The weights of the training rows and then of the penalty rows.
        private readonly Wide[] metric, weighted;

        // At each depth, what the chosen columns leave of every later one.
        private readonly Wide[][][] residuals;

        public Fold(Enumeration oracle, Split split, int[] required, int[][] free, Predicate<int> isWorthScoring, double[] losses)
        {
            this.oracle = oracle;
            this.split = split;
            this.isWorthScoring = isWorthScoring;
            this.losses = losses;
            int[] features = [.. required, .. free.SelectMany(input => input)];
            starts = [.. Enumerable.Range(0, free.Length + 1).Select(i => 1 + required.Length + free.Take(i).Sum(input => input.Length))];
            metric = [.. split.Training.Select(i => (Wide)oracle.Weight(i)), .. new Wide[features.Length]];
            weighted = new Wide[metric.Length];

            Wide[] Column(Func<int, Wide> value) =>
                [.. split.Training.Select(value), .. new Wide[features.Length], .. split.HeldOut.Select(value)];
            Wide[][] columns =
            [
                Column(_ => 1),
                .. features.Select((j, at) => Penalize(Column(i => oracle.X[i][j]), split.Training.Length + at)),
                .. oracle.Targets.Select(target => Column(i => target[i])),
            ];
            residuals = [columns, .. free.Select(_ => Array.ConvertAll(columns, column => new Wide[column.Length]))];
            for (int pivot = 0; pivot < starts[0]; pivot++)
            {
                Project(columns, pivot, columns);
            }
        }

        /// <summary>Scores a choice, and all that add inputs from the next one on.</summary>
        public void Walk(int choice, int next, int depth)
        {
            Score(choice, residuals[depth]);
            for (int input = next; input < starts.Length - 1; input++)
            {
                if (isWorthScoring(choice | 1 << input))
                {
                    for (int pivot = starts[input]; pivot < starts[input + 1]; pivot++)
                    {
                        Project(residuals[pivot == starts[input] ? depth : depth + 1], pivot, residuals[depth + 1]);
                    }

                    Walk(choice | 1 << input, input + 1, depth + 1);
                }
            }
        }

        /// <summary>Gives a column its penalty row. One that is constant in the training rows keeps nothing else.</summary>
        private Wide[] Penalize(Wide[] column, int penaltyRow)
        {
            var training = Enumerable.Range(0, split.Training.Length);
            var total = Wide.Sum(training, i => metric[i]);
            var mean = Wide.Sum(training, i => metric[i] * column[i]) / total;
            var variance = Wide.Sum(training, i => (column[i] - mean) * (column[i] - mean) * metric[i]) / total;
            bool constant = Math.Sqrt(variance.Head) <= 2e-14 * Math.Abs(mean.Head);
            if (constant)
            {
                Array.Clear(column);
            }

            column[penaltyRow] = 1;
            metric[penaltyRow] = (oracle.Standardize && !constant ? variance : 1) / (Wide)oracle.Gamma;
            return column;
        }

        /// <summary>Writes what a pivot column leaves of every later one.</summary>
        private void Project(Wide[][] from, int pivot, Wide[][] to)
        {
            Wide[] direction = from[pivot];
            for (int i = 0; i < metric.Length; i++)
            {
                weighted[i] = metric[i] * direction[i];
            }

            var norm = Dot(direction);
            for (int later = pivot + 1; later < from.Length; later++)
            {
                Wide[] source = from[later], target = to[later];
                var factor = Dot(source) / norm;
                for (int i = 0; i < source.Length; i++)
                {
                    target[i] = source[i] - factor * direction[i];
                }
            }
        }

        private Wide Dot(Wide[] column)
        {
            Wide sum = 0;
            for (int i = 0; i < weighted.Length; i++)
            {
                sum += weighted[i] * column[i];
            }

            return sum;
        }

        private void Score(int choice, Wide[][] columns)
        {
            for (int target = 0; target < oracle.Targets.Length; target++)
            {
                for (int at = 0; at < split.HeldOut.Length; at++)
                {
                    int row = split.HeldOut[at];
                    double residual = columns[starts[^1] + target][metric.Length + at].Head;
                    losses[choice] += oracle.Weight(row) * oracle.Loss(oracle.Targets[target][row], residual);
                }
            }
        }
    }
}

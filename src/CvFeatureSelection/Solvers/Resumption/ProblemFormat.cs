namespace CvFeatureSelection;

/// <summary>
/// The bytes of a <see cref="Problem"/>: what another machine is sent, and what a checkpoint's fingerprint is taken of. They hold
/// the candidates only, renumbered from 0, and no name. A change needs a new version of the checkpoint.
/// </summary>
internal static class ProblemFormat
{
    private static readonly Loss[] Losses = [Loss.Squared, Loss.Hinge, Loss.Absolute];

    public static void WriteRows(this BinaryWriter writer, Problem problem)
    {
        var data = problem.Data;
        writer.Write(data.RowCount);
        writer.Write(problem.Candidates.Length);
        writer.Write(data.Target.ClassNames.Count);
        writer.Write(data.Target.ColumnCount);
        double[] values = new double[problem.Candidates.Length];
        for (int i = 0; i < data.RowCount; i++)
        {
            var row = data.X.Row(i);
            for (int j = 0; j < values.Length; j++)
            {
                values[j] = row[problem.Candidates[j]];
            }

            writer.WriteAll<double>(values);
            writer.Write(data.Target.HasClasses ? data.Target.ClassOf(i) : data.Target[i, 0]);
            writer.Write(data.Weight(i));
        }
    }

    public static void WriteFolds(this BinaryWriter writer, Problem problem)
    {
        writer.Write(problem.Folds.Forward);
        writer.Write(problem.Folds.Repeats[0].Length);
        writer.WriteList(problem.Folds.Repeats, blocks =>
        {
            int[] blockOfRow = new int[problem.Data.RowCount];
            foreach (var (block, rows) in blocks.Index())
            {
                Array.ForEach(rows, row => blockOfRow[row] = block);
            }

            writer.WriteAll<int>(blockOfRow);
        });
    }

    public static void WriteCriterion(this BinaryWriter writer, Problem problem)
    {
        writer.Write(Array.IndexOf(Losses, problem.Loss));
        writer.Write(problem.Settings.Standardize);
    }

    /// <summary>All of the constraints but the price.</summary>
    public static void WriteConstraints(this BinaryWriter writer, Problem problem)
    {
        var constraints = problem.Constraints;
        writer.WriteList(constraints.Required, WriteInput);
        writer.WriteList(constraints.Free, WriteInput);
        writer.Write(constraints.Min);
        writer.Write(constraints.Max);
        writer.Write(constraints.Budget);

        void WriteInput(Input input)
        {
            writer.WriteList(input.Columns, column => writer.Write(Array.BinarySearch(problem.Candidates, column)));
            writer.Write(input.Cost);
            writer.Write(input.Size);
        }
    }

    /// <summary>Reads the rows, the folds and the criterion, with every check that a caller's own data get. All columns are free.</summary>
    /// <exception cref="InvalidDataException">The bytes are no such problem.</exception>
    /// <exception cref="ArgumentException">The library would refuse it.</exception>
    public static Problem ReadProblem(this BinaryInput input, Settings settings)
    {
        var (x, target, weights) = ReadRows(input);
        settings = settings with { SampleWeights = weights };
        var data = new Dataset(x, target, settings);
        var folds = ReadFolds(input, data);
        var loss = Losses[input.Integer("the number of the loss", 0, Losses.Length - 1)];
        BinaryInput.Require(loss != Loss.Hinge || target.HasClasses, "the hinge loss needs classes");
        var all = new Constraints([], Input.OfColumns(x), 0, x.ColumnCount);
        var problem = new Problem(data, settings with { Standardize = input.Boolean() }, loss, all, folds);
        Limits.Check(problem);
        return problem;
    }

    public static Constraints ReadConstraints(this BinaryInput input, int columnCount)
    {
        var required = input.List("required inputs", ReadInput);
        var free = input.List("free inputs", ReadInput);
        int min = input.Integer("the least size", 0, columnCount);
        int max = input.Integer("the greatest size", min, columnCount);
        var constraints = new Constraints(required, free, min, max, input.Amount("the budget"));
        int[] columns = constraints.Candidates();
        BinaryInput.Require(columns.Distinct().Count() == columns.Length, "two inputs share a column");
        BinaryInput.Require(constraints.Cheapest() is not null, "no subset is allowed");
        return constraints;

        Input ReadInput()
        {
            int[] members = input.List("columns", () => input.Integer("a column", 0, columnCount - 1));
            BinaryInput.Require(members.Length > 0 && members.Order().SequenceEqual(members), "an input's columns do not ascend");
            return new("", members, input.Amount("a cost"), input.Integer("an input's size", 1, members.Length));
        }
    }

    private static (FeatureMatrix X, Target Target, double[] Weights) ReadRows(BinaryInput input)
    {
        const int MostClasses = 100_000;
        const double GreatestWeight = 1e100;
        int rowCount = input.Integer("the number of rows", 1, int.MaxValue);
        int columnCount = input.Integer("the number of features", 1, int.MaxValue);
        int classCount = input.Integer("the number of classes", 0, MostClasses);
        int targetColumns = input.Integer("the number of target columns", 1, Math.Max(1, classCount));
        List<double[]> rows = [];
        List<double> targets = [], weights = [];
        while (rows.Count < rowCount)
        {
            rows.Add(input.Values<double>(columnCount));
            targets.Add(input.Double());
            weights.Add(input.Amount("a weight"));
        }

        BinaryInput.Require(weights.Max() <= GreatestWeight, "a weight is too large");
        return (rows.ToArray(), TargetOf(targets, classCount, targetColumns), [.. weights]);
    }

    private static Target TargetOf(List<double> values, int classCount, int columnCount)
    {
        if (classCount == 0)
        {
            return Target.Numbers([.. values]);
        }

        BinaryInput.Require(values.TrueForAll(value => double.IsInteger(value) && value >= 0 && value < classCount), "a class is unknown");
        string[] names = [.. Enumerable.Range(0, classCount).Select(c => Invariant($"{c}"))];
        return (classCount, columnCount) is (2, 1)
            ? Target.TwoClasses([.. values.Select(value => 2 * value - 1)], names[0], names[1])
            : Target.ManyClasses([.. values.Select(value => (int)value)], names);
    }

    private static Folds ReadFolds(BinaryInput input, Dataset data)
    {
        bool forward = input.Boolean();
        int blockCount = input.Integer("the number of blocks", 2, Math.Max(2, data.RowCount));
        int[][] blockOfRow = input.List("repeats", () => input.Values<int>(data.RowCount));
        BinaryInput.Require(blockOfRow.Length > 0, "there are no folds");
        BinaryInput.Require(blockOfRow.All(blocks => blocks.All(block => block >= 0 && block < blockCount)), "a row is in no fold");
        return new(data, blockOfRow, blockCount, forward, skipEmpty: false);
    }
}

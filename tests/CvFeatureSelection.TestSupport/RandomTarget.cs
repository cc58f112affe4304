namespace CvFeatureSelection.TestSupport;

public enum TaskKind { TwoClasses, Numbers, ManyClasses }

/// <summary>
/// A target of any task for a <see cref="RandomProblem"/>, which follows its labels and so its features. Where the problem asks
/// for the hinge, a number gets the absolute loss.
/// </summary>
public sealed class RandomTarget
{
    private readonly string recipe;

    public RandomTarget(TaskKind task, RandomProblem problem, Random random)
    {
        Task = task;
        if (task == TaskKind.Numbers)
        {
            double unit = Math.Pow(10, random.Next(2) == 0 ? 0 : random.Next(-12, 13));
            double origin = random.Next(3) == 0 ? 1e6 : 0;
            double[] values = [.. problem.Y.Select(label => unit * (origin + label + 3 * Math.Pow(random.NextDouble(), 3)))];
            Labels = values;
            Selector = new CvRegressionSelector().WithAbsoluteLoss(problem.Hinge);
            Oracle = problem.Naive with { Targets = [values], Hinge = false, Absolute = problem.Hinge };
            recipe = FormattableString.Invariant($"numbers in units of {unit} from {origin}");
        }
        else if (task == TaskKind.ManyClasses)
        {
            int[] classes = DrawClasses(problem.Y, random);
            Labels = classes;
            Selector = new CvMulticlassSelector().WithHingeLoss(problem.Hinge);
            double[] Column(int own) => Array.ConvertAll(classes, c => c == own ? 1.0 : -1);
            Oracle = problem.Naive with { Targets = [.. classes.Distinct().Order().Select(Column)] };
            recipe = $"{Oracle.Targets.Length} classes";
        }
        else
        {
            Labels = problem.Y;
            Selector = problem.Hinge ? new CvSvmSelector() : new CvLsSvmSelector();
            Oracle = problem.Naive;
            recipe = "two classes";
        }
    }

    public TaskKind Task { get; }

    /// <summary>The task's selector, with the problem's loss and no other option.</summary>
    public dynamic Selector { get; }

    /// <summary>An array of doubles for a number, and else of integers.</summary>
    public dynamic Labels { get; }

    public Naive Oracle { get; }

    /// <summary>Each target column's model, from a model of any task.</summary>
    public static NaiveModel[] Columns(object model) => model switch
    {
        LinearModel<int> linear => [new([.. linear.Weights], linear.Bias)],
        RegressionModel regression => [new([.. regression.Weights], regression.Bias)],
        MulticlassModel<int> many => [.. many.Weights.Zip(many.Biases, (weights, bias) => new NaiveModel([.. weights], bias))],
        _ => throw new ArgumentException("This is no model.", nameof(model)),
    };

    public override string ToString() => recipe;

    /// <summary>Splits each of the two classes at random, so that some classes are rare. Few rows keep their two.</summary>
    private static int[] DrawClasses(int[] signs, Random random)
    {
        int parts = signs.Length < 10 ? 1 : random.Next(2, 4);
        int[] classes = [.. signs.Select(sign => sign * (1 + (int)(parts * Math.Pow(random.NextDouble(), 3))))];
        classes[^1] = random.Next(2) == 0 ? 0 : classes[^1];
        return classes;
    }
}

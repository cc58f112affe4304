using System.Numerics.Tensors;

namespace CvFeatureSelection;

/// <summary>
/// How well a model predicts the scored rows when they are held out, over one or more repeats of the folds. Classes are judged by
/// the calibrated log loss: a kernel lowers their squared error merely by bending the link, which calibration does anyway.
/// </summary>
internal sealed class HeldOutFit
{
    // One confident miss must not outweigh all the other rows.
    private const double LeastProbability = 1e-9;

    private readonly FoldedRows rows;

    // For each class, or for the number: each scored row's probability or value, as a mean over the repeats.
    private readonly double[][] predictions;

    /// <param name="rows">The rows.</param>
    /// <param name="scoresByRepeat">The <see cref="KernelFit.HeldOutScores"/> of each repeat.</param>
    /// <param name="deadline">When to give up, by an <see cref="OperationCanceledException"/>.</param>
    public HeldOutFit(FoldedRows rows, double[][][] scoresByRepeat, Deadline deadline)
    {
        this.rows = rows;
        Labels = FeatureColumn.Gather<double>(rows.Label.Values, rows.Scored);
        Losses = new double[Labels.Length];
        predictions = [.. Enumerable.Range(0, Math.Max(1, rows.Label.Classes.Length)).Select(_ => new double[Labels.Length])];
        var label = rows.Label with { Values = Labels };
        BaseRates = label.BaseRates(rows.ScoredWeights);
        Link = label.HasClasses ? Calibrate(label, scoresByRepeat, deadline) : new IdentityLink();
        foreach (double[][] scores in scoresByRepeat)
        {
            if (!HasClasses)
            {
                AddNumbers(scores[0], share: 1.0 / scoresByRepeat.Length);
            }
            else
            {
                AddClasses(scores, share: 1.0 / scoresByRepeat.Length);
            }
        }

        Loss = Mean(Losses);
    }

    public Link Link { get; }

    /// <summary>Each class's share of the scored rows.</summary>
    public double[] BaseRates { get; }

    /// <summary>Each scored row's log loss, or its squared error in the unit of the target.</summary>
    public double[] Losses { get; }

    /// <summary>Their weighted mean.</summary>
    public double Loss { get; }

    private double[] Labels { get; }
    private bool HasClasses => rows.Label.HasClasses;
    private double Unit => rows.Encoded.Problem.Data.TargetUnit;

    /// <summary>The <see cref="Loss"/> of the base rates, or of the mean.</summary>
    public double TrivialLoss() => HasClasses
        ? -BaseRates.Where(rate => rate > 0).Sum(rate => rate * Math.Log(rate))
        : Spread.Of(Array.ConvertAll(Labels, label => label / Unit), rows.ScoredWeights).Variance;

    /// <summary>The task's main measure: the AUC, the accuracy or R². The scored labels must vary.</summary>
    public double Score()
    {
        int[] classes = Array.ConvertAll(Labels, label => (int)label);
        return rows.Label.Task switch
        {
            TableTask.Binary => Metrics.Auc(classes, predictions[1], 1, rows.ScoredWeights),
            TableTask.Multiclass => Metrics.Accuracy(classes, [.. classes.Select((_, i) => Likeliest(i))], rows.ScoredWeights),
            _ => 1 - Loss / TrivialLoss(),
        };
    }

    /// <summary>What is left to explain: each scored row's number less its prediction, or else 1 or 0 less a class's probability.</summary>
    public double[] Residuals(int @class)
    {
        double[] actual = HasClasses ? Array.ConvertAll(Labels, label => label == @class ? 1.0 : 0) : Labels;
        return [.. actual.Zip(predictions[@class], (value, predicted) => value - predicted)];
    }

    /// <summary>How much lower this loss is than another model's on the same rows.</summary>
    public Lead LeadOver(HeldOutFit other) =>
        Lead.Of([.. other.Losses.Zip(Losses, (theirs, ours) => theirs - ours)], rows.ScoredWeights, rows.Clusters);

    private double Mean(double[] values) => TensorPrimitives.Dot<double>(values, rows.ScoredWeights) / rows.ScoredWeights.Sum();

    private int Likeliest(int position) => Softmax.Likeliest(Array.ConvertAll(predictions, ofClass => ofClass[position]));

    private Link Calibrate(TableLabel label, double[][][] scoresByRepeat, Deadline deadline)
    {
        deadline.ThrowIfDue();
        double[][] joined = [.. scoresByRepeat[0].Select((_, column) => scoresByRepeat.SelectMany(scores => scores[column]).ToArray())];
        int[] positions = [.. scoresByRepeat.SelectMany(_ => Enumerable.Range(0, Labels.Length))];
        var heldOut = new CalibrationData(joined, positions, label.ClassOfRow(), label.Classes.Length, rows.ScoredWeights);
        var fit = LinkFit.Calibrated(label.Task, heldOut, deadline);
        return fit.Warning is null ? fit.Link : throw new OperationCanceledException();
    }

    private void AddNumbers(double[] scores, double share)
    {
        for (int i = 0; i < Labels.Length; i++)
        {
            double residual = (Labels[i] - scores[i]) / Unit;
            Losses[i] += share * residual * residual;
            predictions[0][i] += share * scores[i];
        }
    }

    private void AddClasses(double[][] scores, double share)
    {
        double[] ofRow = new double[scores.Length];
        double[] probabilities = new double[predictions.Length];
        for (int i = 0; i < Labels.Length; i++)
        {
            for (int column = 0; column < ofRow.Length; column++)
            {
                ofRow[column] = scores[column][i];
            }

            Link.Apply(ofRow, probabilities);
            Losses[i] -= share * Math.Log(Math.Max(LeastProbability, probabilities[(int)Labels[i]]));
            for (int @class = 0; @class < probabilities.Length; @class++)
            {
                predictions[@class][i] += share * probabilities[@class];
            }
        }
    }
}

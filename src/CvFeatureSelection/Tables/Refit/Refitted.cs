namespace CvFeatureSelection;

/// <summary>A candidate for the final fit, judged on held-out rows.</summary>
internal sealed class Refitted
{
    // One confident miss must not outweigh all the other rows.
    private const double LeastProbability = 1e-9;

    private readonly double origin;
    private readonly Link link;

    /// <param name="rows">The rows that it was fitted to.</param>
    /// <param name="parts">What it is made of.</param>
    /// <param name="fit">Its model.</param>
    /// <param name="heldOutScores">The <see cref="NewtonFit.HeldOutScores"/> of that.</param>
    /// <param name="deadline">When to give up, by an <see cref="OperationCanceledException"/>.</param>
    public Refitted(FitRows rows, RefitParts parts, BlockFit fit, double[]? heldOutScores, Deadline deadline)
    {
        Rows = rows;
        Parts = parts;
        Fit = fit;
        origin = fit.Family.Origin(rows, fit.Fitted.Scores);
        double[] scores = Array.ConvertAll(heldOutScores ?? fit.Fitted.Scores, InModel);
        link = MakeLink(scores, deadline);

        // A calibration has seen the held-out rows, and each of its parameters flatters their summed log loss by about 1.
        int classCount = fit.Family.Link == TableLink.Identity ? rows.Table.Label.Classes.Length : 0;
        double optimism = classCount * (classCount - 1.0) / HeldOut.Count();
        LossOfRow = [.. Enumerable.Repeat(double.NaN, rows.Table.RowCount)];
        double[] responses = link.ApplyToRows(scores);
        foreach (int i in HeldOut)
        {
            int row = rows.Rows[i];
            LossOfRow[row] = optimism + LossOf(rows.Table.Label.Values[row], responses.AsSpan(i * link.ResponseCount, link.ResponseCount));
        }

        double loss = HeldOut.Sum(i => rows.Weights[i] * LossOfRow[rows.Rows[i]]) / HeldOut.Sum(i => rows.Weights[i]);
        Loss = heldOutScores is null || double.IsNaN(loss) ? double.PositiveInfinity : loss;
    }

    public FitRows Rows { get; }
    public RefitParts Parts { get; }
    public BlockFit Fit { get; }

    /// <summary>For each row of the training table, its log loss or its squared error when it was held out; NaN if it never was.</summary>
    public double[] LossOfRow { get; }

    /// <summary>Their weighted mean; infinite if some fold had no model.</summary>
    public double Loss { get; }

    /// <summary>Places among the rows.</summary>
    private IEnumerable<int> HeldOut => Enumerable.Range(0, Rows.Rows.Length).Skip(Rows.Starts[Rows.FirstHeldOut]);

    /// <summary>How much lower another candidate's held-out loss is.</summary>
    public Lead LeadOf(Refitted other) => LeadOf(other.LossOfRow.Index(), unit: 1);

    /// <summary>How much lower another model's held-out loss is, on the rows that both have held out.</summary>
    /// <param name="losses">That model's, by row of the training table.</param>
    /// <param name="unit">What a loss of 1 among those is among these.</param>
    public Lead LeadOf(IEnumerable<(int Row, double Loss)> losses, double unit)
    {
        var gains = losses.Select(one => (one.Row, Gain: LossOfRow[one.Row] / unit - one.Loss))
            .Where(one => !double.IsNaN(one.Gain)).ToList();
        int[] rows = [.. gains.Select(one => one.Row)];
        var clusters = Rows.Table.Folds.Clusters(rows, leastRun: 1).Index()
            .GroupBy(one => one.Item, one => one.Index, (_, members) => members.ToArray());
        return Lead.Of([.. gains.Select(one => one.Gain)], Array.ConvertAll(rows, row => Rows.Table.Weights?[row] ?? 1), [.. clusters]);
    }

    /// <summary>The model of the rows that it was fitted to, which may be a sample.</summary>
    public TableModel ToModel(TableOptions options) => ToModel(Fit.Coefficients, options);

    /// <summary>The model of all the training rows, with the same terms, penalties and link.</summary>
    /// <exception cref="OperationCanceledException">The deadline fell.</exception>
    public TableModel OnAllRows(TableProblem encoded, TableOptions options, Deadline deadline) => Rows.Rows.Length == Rows.Table.RowCount
        ? ToModel(options)
        : ToModel(NewtonFit.Extend(Fit, encoded, rowsAtATime: Rows.Rows.Length, deadline), options);

    private TableModel ToModel(double[][] coefficients, TableOptions options)
    {
        double[][] WeightsOf(Range block) =>
            Array.ConvertAll(coefficients, ofScore => Array.ConvertAll(ofScore[block], coefficient => Fit.Family.Unit * coefficient));
        var terms = Fit.Features.Blocks.Zip(Fit.Features.Ranges, (block, range) => block.ToTerm(WeightsOf(range)));
        return FinalFit.Assemble(Rows.Table, Array.ConvertAll(coefficients, ofScore => InModel(ofScore[0])), [.. terms], link, options);
    }

    private double InModel(double score) => origin + Fit.Family.Unit * score;

    private double LossOf(double label, ReadOnlySpan<double> responses) => Rows.Table.Label.HasClasses
        ? -Math.Log(Math.Max(LeastProbability, responses[(int)label]))
        : (label - responses[0]) * (label - responses[0]);

    private Link MakeLink(double[] heldOutScores, Deadline deadline)
    {
        int count = Fit.Family.ScoreCount;
        double[] Unit(int score) => [.. Enumerable.Range(0, count).Select(other => other == score ? 1.0 : 0)];
        return Fit.Family.Link switch
        {
            TableLink.Logistic => new LogisticLink(new(Slope: 1, Intercept: 0)),
            TableLink.Softmax => new SoftmaxLink(new([.. Enumerable.Range(0, count).Select(Unit)], new double[count])),
            TableLink.Log => new LogLink(Ceiling()),
            _ => Rows.Table.Label.HasClasses ? Calibrate(heldOutScores, deadline) : new IdentityLink(),
        };
    }

    /// <summary>The greatest score of a training row. A trend may go on beyond that, by as much as all scores have spread.</summary>
    private double Ceiling()
    {
        double least = InModel(Fit.Fitted.Scores.Min()), greatest = InModel(Fit.Fitted.Scores.Max());
        bool hasTrend = Array.Exists(Parts.Columns, column => column.Column.Candidate.IsTrend);
        return Math.Min(hasTrend ? greatest + (greatest - least) : greatest, Math.Log(NumberText.Largest));
    }

    private Link Calibrate(double[] scores, Deadline deadline)
    {
        var label = Rows.Table.Label;
        int count = Fit.Family.ScoreCount;
        int[] places = [.. HeldOut];
        double[][] columns = [.. Enumerable.Range(0, count).Select(score => Array.ConvertAll(places, i => scores[i * count + score]))];
        var heldOut = new CalibrationData(columns, places, label.Take(Rows.Rows).ClassOfRow(), label.Classes.Length, Rows.Weights);
        var fit = LinkFit.Calibrated(label.Task, heldOut, deadline);
        return fit.Warning is null ? fit.Link : throw new OperationCanceledException();
    }
}

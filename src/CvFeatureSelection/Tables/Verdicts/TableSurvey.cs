namespace CvFeatureSelection;

/// <summary>A column that was not selected, and how much of the loss of a selected one it would make good.</summary>
internal sealed record StandIn(string Column, double Regained);

/// <summary>What dropping a selected column alone would cost, as a share of the gain, and the best stand-ins for it.</summary>
internal sealed record ColumnWorth(double GainLost, StandIn[] StandIns);

/// <summary>A set of columns, and its gain as a share of the selection's.</summary>
internal sealed record SurveyedColumns(IReadOnlyList<string> Columns, double GainKept, bool IsProven);

/// <summary>
/// What lies around a selection, on its own folds. All of it is in terms of the gain: how far the columns take the cross-validation loss
/// below that of no column. It is found after the fit and in a time of its own, so that it cannot change the selection or its proof.
/// </summary>
internal sealed class TableSurvey
{
    private const int AlternativeCount = 8;
    private const int MostStandIns = 3;
    private const double LeastRegained = 0.25;

    // A few sizes above the selected one show that the curve has levelled off.
    private const int ExtraSizes = 2;

    private readonly TableProblem posed;
    private readonly Dictionary<string, ColumnWorth> worths = [];
    private readonly int[] selected;
    private readonly bool isSelectionProven;
    private readonly double selectedLoss;
    private readonly double emptyLoss;

    private TableSurvey(TableProblem posed, TableSelectionResult result, Deadline deadline)
    {
        this.posed = posed;
        selected = [.. posed.Design.Inputs.Where(input => result.SelectedColumns.Contains(input.Name)).SelectMany(input => input.Columns)];
        isSelectionProven = result.Alternatives[0].Status == SelectionStatus.Optimal;
        selectedLoss = LossOf(selected, deadline);
        emptyLoss = LossOf([], deadline);
    }

    /// <summary>For each selected column that there was time for.</summary>
    public IReadOnlyDictionary<string, ColumnWorth> Worths => worths;

    /// <summary>The best set of each number of columns that there was time for, smallest first.</summary>
    public SurveyedColumns[] Sizes { get; private set; } = [];

    /// <summary>The best sets of columns, best first.</summary>
    public SurveyedColumns[] Alternatives { get; private set; } = [];

    /// <summary>One standard error of the selection's loss, as a share of the gain.</summary>
    public double StandardError { get; private set; }

    private double Gain => emptyLoss - selectedLoss;

    /// <summary>Null if the selection has no gain, or if there is no time to state its problem again.</summary>
    public static TableSurvey? Run(FeatureTable table, TableOptions options, TableSelectionResult result, Deadline deadline)
    {
        TableSurvey? survey = null;
        try
        {
            deadline.ThrowIfDue();
            var screened = ScreenedTable.Of(table, result.Screening.Label, options);
            var posed = TableProcedure.Pose(screened.Rows, screened.Columns, options, deadline);

            // A time limit may have cut the choice of the form and γ short, here or in the fit.
            bool isSameProblem = posed.Design.Form == result.Form && posed.Problem.Gamma == result.Gamma;
            if (isSameProblem && new TableSurvey(posed, result, deadline) is { Gain: > 0 } started)
            {
                survey = started;
                survey.Explore(result, deadline);
            }
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            // What was found in time stands.
        }

        return survey;
    }

    private void Explore(TableSelectionResult result, Deadline deadline)
    {
        StandardError = result.StandardError / Gain;
        FindWorths(result, deadline.Share(3));

        var constraints = posed.Problem.Constraints;
        int largest = Math.Min(constraints.Max, result.SelectedColumns.Count + ExtraSizes);
        var fewer = posed with { Problem = posed.Problem with { Constraints = constraints with { Max = largest } } };
        Sizes = Describe(TableProcedure.Select(fewer, new() { BestOfEachSize = true }, deadline.Share(2)).Sizes);

        deadline.ThrowIfDue();
        Alternatives = Describe(TableProcedure.Select(posed, new() { Alternatives = AlternativeCount }, deadline).Alternatives);
    }

    private void FindWorths(TableSelectionResult result, Deadline deadline)
    {
        var inputs = posed.Design.Inputs;
        var others = Array.FindAll(inputs, input => !input.IsIn(selected));
        try
        {
            // What a column would add beside all the selected ones is its own, and no replacement for any of them.
            double[] ownGains =
                Array.ConvertAll(others, other => Math.Max(0, selectedLoss - LossOf([.. selected, .. other.Columns], deadline)));
            foreach (var kept in result.KeptColumns)
            {
                int[] rest = [.. selected.Except(inputs.Single(input => input.Name == kept.Name).Columns)];
                double restLoss = LossOf(rest, deadline);
                double lost = restLoss - selectedLoss;
                StandIn Try(Input other, int k) =>
                    new(other.Name, (restLoss - LossOf([.. rest, .. other.Columns], deadline) - ownGains[k]) / lost);

                var standIns = lost > 0 ? others.Select(Try).Where(standIn => standIn.Regained >= LeastRegained) : [];
                worths[kept.Name] = new(lost / Gain, [.. standIns.OrderByDescending(standIn => standIn.Regained).Take(MostStandIns)]);
            }
        }
        catch (OperationCanceledException) when (deadline.IsDue)
        {
            // The most important columns came first.
        }
    }

    private double LossOf(int[] columns, Deadline deadline)
    {
        deadline.ThrowIfDue();
        var evaluation = posed.Problem.Evaluate([.. columns.Order()], deadline);
        return evaluation.IsInDoubt ? double.NaN : evaluation.Loss;
    }

    private SurveyedColumns[] Describe(RankedSubset[] subsets) => Array.ConvertAll(subsets, subset =>
    {
        int[] columns = subset.Evaluation.Subset;
        bool isProven = subset.Status == SelectionStatus.Optimal || (isSelectionProven && columns.SequenceEqual(selected));
        return new SurveyedColumns(posed.Design.NamesOf(columns), GainKept: (emptyLoss - subset.Evaluation.Loss) / Gain, isProven);
    });
}

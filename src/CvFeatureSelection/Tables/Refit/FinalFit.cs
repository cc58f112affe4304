namespace CvFeatureSelection;

/// <summary>The model of the columns that a search has chosen. It comes after the proof, and changes no column.</summary>
/// <param name="Model">The model.</param>
/// <param name="Warning">What a stop left undone, if anything.</param>
internal sealed record FinalFit(TableModel Model, SelectionWarning? Warning)
{
    /// <summary>The mean of the folds' models of a subset, calibrated on their held-out scores. A stop does not make it throw.</summary>
    public static FinalFit Of(TableProblem encoded, SubsetEvaluation evaluation, TableOptions options, Deadline deadline)
    {
        var rows = encoded.Rows;
        var (intercepts, terms) = encoded.Design.Decode(evaluation.Average());
        var (link, warning) = (rows.Label.HasClasses, terms.Count) switch
        {
            (false, _) => new LinkFit(new IdentityLink()),
            (_, 0) => LinkFit.Uninformed(rows.Label, rows.Weights),
            _ when encoded.Shortlisting is { } shortlisting => LinkFit.Cautious(rows.Label.Task, shortlisting.HeldOutScores, deadline),
            _ => LinkFit.Calibrated(rows.Label.Task, HeldOutScores(encoded, evaluation), deadline),
        };
        return new(Assemble(rows, intercepts, terms, link, options), warning);
    }

    /// <summary>The model of some terms and a link, with the cuts that the options ask for.</summary>
    public static TableModel Assemble(TrainingTable rows, double[] intercepts, List<TableTerm> terms, Link link, TableOptions options)
    {
        var label = rows.Label;
        var decision = label.HasClasses ? ClassDecision.Likeliest(label.Classes, label.BaseRates(rows.Weights)) : null;
        var model = new TableModel(label.Name, intercepts, terms, link, decision, ModelNotes.None);
        model = options.Cut is { } cut ? model.WithCut(cut) : model;
        return options.BaseRateCut && label.HasClasses ? model.WithBaseRateCut() : model;
    }

    private static CalibrationData HeldOutScores(TableProblem encoded, SubsetEvaluation evaluation)
    {
        // Survey weights are no counts of rows, and must not make the calibration surer than the rows allow.
        double meanWeight = encoded.Rows.Weights?.Average() ?? 1;
        double[]? weights = encoded.Rows.Weights?.Select(weight => weight / meanWeight).ToArray();
        return CvFit.HeldOutScores(encoded.Problem, evaluation.Models) with { WeightOfRow = weights };
    }
}

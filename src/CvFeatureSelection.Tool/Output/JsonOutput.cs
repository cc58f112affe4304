using System.Text.Json.Nodes;

namespace CvFeatureSelection.Tool;

/// <summary>
/// The results of <c>fit</c> and <c>compare</c> for scripts. Every method prints the same keys, with null for what it lacks.
/// </summary>
internal static class JsonOutput
{
    public static void Write(Terminal terminal, FitOutcome fit, TrainingData data)
    {
        var cv = fit.Result as ICvResult;
        var logistic = fit.Result as LogisticSelectionResult<string>;
        var svm = fit.Result as SvmSelectionResult<string>;
        var twoClasses = (fit.Result as SelectionResult<string>)?.Model;
        var only = fit.Scores is [var score] ? score : null;
        Json.Print(terminal, new()
        {
            ["method"] = fit.Method,
            ["status"] = (cv?.Status ?? logistic?.Status)?.ToString(),
            ["selectedFeatures"] = Json.Texts(fit.Features.SelectedNames),
            ["selectedIndices"] = Json.Array(fit.Features.Subset, j => j),
            ["crossValidationLoss"] = Json.Number(cv?.CrossValidationLoss),
            ["standardError"] = Json.Number(cv?.StandardError),
            ["criterion"] = Json.Number(logistic?.Criterion),
            ["lowerBound"] = Json.Number(cv?.LowerBound ?? logistic?.LowerBound),
            ["gap"] = Json.Number(cv?.Gap ?? logistic?.Gap),
            ["gamma"] = Json.Number(cv?.Gamma),
            ["c"] = Json.Number(svm?.C),
            ["converged"] = svm?.Converged,
            ["weights"] = only is null ? null : Weights(only, fit.Features),
            ["bias"] = Json.Number(only?.Bias),
            ["positiveLabel"] = twoClasses?.PositiveLabel,
            ["negativeLabel"] = twoClasses?.NegativeLabel,
            ["classes"] = only is null ? Json.Array(fit.Scores, each => Class(each, fit.Features)) : null,
            ["alternatives"] = cv is null ? null : Json.Array(cv.Alternatives, Subset),
            ["bestOfEachSize"] = cv is null ? null : Json.Array(cv.BestOfEachSize, Subset),
            ["featureEffects"] = cv is null ? null : Json.Numbers(fit.Features.Names, cv.FeatureEffects),
            ["rows"] = data.X.RowCount,
            ["droppedRows"] = data.DroppedRows,
            ["features"] = data.X.ColumnCount,
            ["seconds"] = fit.Elapsed.TotalSeconds,
            ["notes"] = Json.Texts(terminal.Notes),
            ["warnings"] = Json.Texts(terminal.Warnings.Concat(fit.Warnings.Select(FlagWording.Of))),
        });
    }

    public static void Write(Terminal terminal, SelectorComparison<string> comparison, TrainingData data) => Json.Print(terminal, new()
    {
        ["methods"] = Json.Array(comparison, row => Method(row, data)),
        ["rows"] = data.X.RowCount,
        ["droppedRows"] = data.DroppedRows,
        ["notes"] = Json.Texts(terminal.Notes),
    });

    private static JsonObject Weights(ShownScore score, ModelFeatures features) =>
        Json.Numbers(features.SelectedNames, features.Subset.Select(j => score.Weights[j]));

    private static JsonObject Class(ShownScore score, ModelFeatures features) => new()
    {
        ["label"] = score.Class,
        ["weights"] = Weights(score, features),
        ["bias"] = Json.Number(score.Bias),
    };

    private static JsonObject Method(NestedCrossValidationResult<string> row, TrainingData data) => new()
    {
        ["method"] = row.Method,
        ["auc"] = Spread(row.Auc),
        ["accuracy"] = Spread(row.Accuracy),
        ["selectedCount"] = Spread(row.SelectedCount),
        ["selectionFrequencies"] = Json.Numbers(data.X.Names, row.SelectionFrequencies),
        ["unfinishedFits"] = row.UnfinishedFits,
        ["seconds"] = row.Elapsed.TotalSeconds,
    };

    private static JsonObject Subset(ScoredSubset subset) => new()
    {
        ["selectedFeatures"] = Json.Texts(subset.SelectedNames),
        ["crossValidationLoss"] = Json.Number(subset.CrossValidationLoss),
        ["standardError"] = Json.Number(subset.StandardError),
        ["status"] = subset.Status.ToString(),
    };

    private static JsonObject Spread(Estimate estimate) => new()
    {
        ["mean"] = Json.Number(estimate.Mean),
        ["standardDeviation"] = Json.Number(estimate.StandardDeviation),
        ["values"] = Json.Array(estimate.Values, value => Json.Number(value)),
        ["folds"] = estimate.DefinedCount,
        ["partial"] = estimate.IsPartial,
    };
}

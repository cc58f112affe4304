using System.Text.Json.Nodes;

namespace CvFeatureSelection.Tool;

/// <summary>
/// The results of <c>fit</c> and <c>compare</c> for scripts. Every method prints the same keys, with null for what it lacks.
/// </summary>
internal static class JsonOutput
{
    public static void Write(Terminal terminal, SelectionResult<string> result, TrainingData data)
    {
        var cv = result as CvSelectionResult<string>;
        var logistic = result as LogisticSelectionResult<string>;
        var svm = result as SvmSelectionResult<string>;
        var model = result.Model;
        Json.Print(terminal, new()
        {
            ["method"] = result.Method,
            ["status"] = (cv?.Status ?? logistic?.Status)?.ToString(),
            ["selectedFeatures"] = Json.Texts(result.SelectedNames),
            ["selectedIndices"] = Json.Array(result.SelectedIndices, j => j),
            ["crossValidationLoss"] = Json.Number(cv?.CrossValidationLoss),
            ["standardError"] = Json.Number(cv?.StandardError),
            ["criterion"] = Json.Number(logistic?.Criterion),
            ["lowerBound"] = Json.Number(cv?.LowerBound ?? logistic?.LowerBound),
            ["gap"] = Json.Number(cv?.Gap ?? logistic?.Gap),
            ["gamma"] = Json.Number(cv?.Gamma),
            ["c"] = Json.Number(svm?.C),
            ["converged"] = svm?.Converged,
            ["weights"] = Json.Numbers(result.SelectedNames, model.SelectedIndices.Select(j => model.Weights[j])),
            ["bias"] = Json.Number(model.Bias),
            ["positiveLabel"] = model.PositiveLabel,
            ["negativeLabel"] = model.NegativeLabel,
            ["alternatives"] = cv is null ? null : Json.Array(cv.Alternatives, Subset),
            ["bestOfEachSize"] = cv is null ? null : Json.Array(cv.BestOfEachSize, Subset),
            ["featureEffects"] = cv is null ? null : Json.Numbers(model.FeatureNames, cv.FeatureEffects),
            ["rows"] = data.X.RowCount,
            ["droppedRows"] = data.DroppedRows,
            ["features"] = data.X.ColumnCount,
            ["seconds"] = result.Elapsed.TotalSeconds,
            ["notes"] = Json.Texts(terminal.Notes),
            ["warnings"] = Json.Texts(terminal.Warnings.Concat(result.Warnings.Select(warning => warning.Message))),
        });
    }

    public static void Write(Terminal terminal, SelectorComparison<string> comparison, TrainingData data) => Json.Print(terminal, new()
    {
        ["methods"] = Json.Array(comparison, row => Method(row, data)),
        ["rows"] = data.X.RowCount,
        ["droppedRows"] = data.DroppedRows,
        ["notes"] = Json.Texts(terminal.Notes),
    });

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
    };
}

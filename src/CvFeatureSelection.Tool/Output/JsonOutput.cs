using System.Text.Json;
using System.Text.Json.Serialization;
using CvFeatureSelection.Tool.Data;

namespace CvFeatureSelection.Tool.Output;

/// <summary>Results for scripts. Every method prints the same keys, with null for what it lacks.</summary>
internal static class JsonOutput
{
    private static readonly JsonSerializerOptions Options =
        new() { PropertyNamingPolicy = JsonNamingPolicy.CamelCase, WriteIndented = true, Converters = { new JsonStringEnumConverter() } };

    public static void Write(Terminal terminal, SelectionResult<string> result, TrainingData data)
    {
        var cv = result as CvSelectionResult<string>;
        var logistic = result as LogisticSelectionResult<string>;
        var svm = result as SvmSelectionResult<string>;
        var model = result.Model;
        Write(terminal, new
        {
            result.Method,
            Status = cv?.Status ?? logistic?.Status,
            SelectedFeatures = result.SelectedNames,
            result.SelectedIndices,
            cv?.CrossValidationLoss,
            StandardError = Finite(cv?.StandardError),
            logistic?.Criterion,
            LowerBound = cv?.LowerBound ?? logistic?.LowerBound,
            Gap = cv?.Gap ?? logistic?.Gap,
            cv?.Gamma,
            svm?.C,
            svm?.Converged,
            Weights = model.SelectedIndices.ToDictionary(j => model.FeatureNames[j], j => model.Weights[j]),
            model.Bias,
            model.PositiveLabel,
            model.NegativeLabel,
            Alternatives = cv?.Alternatives.Select(Subset),
            BestOfEachSize = cv?.BestOfEachSize.Select(Subset),
            FeatureEffects = cv?.FeatureEffects.Zip(model.FeatureNames, (rise, name) => (name, Finite(rise))).ToDictionary(),
            Rows = data.X.RowCount,
            data.DroppedRows,
            Features = data.X.ColumnCount,
            Seconds = result.Elapsed.TotalSeconds,
            terminal.Notes,
            Warnings = result.Warnings.Select(warning => warning.Message),
        });
    }

    public static void Write(Terminal terminal, SelectorComparison<string> comparison, TrainingData data) => Write(terminal, new
    {
        Methods = comparison.Select(row => new
        {
            row.Method,
            Auc = Spread(row.Auc),
            Accuracy = Spread(row.Accuracy),
            SelectedCount = Spread(row.SelectedCount),
            SelectionFrequencies = data.X.Names.Zip(row.SelectionFrequencies).ToDictionary(),
            row.UnfinishedFits,
            Seconds = row.Elapsed.TotalSeconds,
        }),
        Rows = data.X.RowCount,
        data.DroppedRows,
        terminal.Notes,
    });

    private static object Subset(ScoredSubset subset) => new
    {
        SelectedFeatures = subset.SelectedNames,
        subset.CrossValidationLoss,
        StandardError = Finite(subset.StandardError),
        subset.Status,
    };

    private static object Spread(Estimate estimate) => new
    {
        Mean = Finite(estimate.Mean),
        StandardDeviation = Finite(estimate.StandardDeviation),
        Values = estimate.Values.Select(value => Finite(value)),
    };

    private static double? Finite(double? value) => value is { } number && double.IsFinite(number) ? number : null;

    private static void Write(Terminal terminal, object value) => terminal.Out.WriteLine(JsonSerializer.Serialize(value, Options));
}

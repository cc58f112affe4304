using System.Text.Json;
using System.Text.Json.Nodes;

namespace CvFeatureSelection.Tool;

/// <summary>A table's selection for scripts. Every task prints the same keys.</summary>
internal static class SelectJson
{
    public static void Write(Terminal terminal, TableSelectionResult result) => Json.Print(terminal, new()
    {
        ["task"] = Key(result.Task),
        ["label"] = result.Screening.Label,
        ["classes"] = Json.Texts(result.Screening.Classes),
        ["status"] = result.Status.ToString(),
        ["certificate"] = result.Certificate,
        ["crossValidationLoss"] = Json.Number(result.CrossValidationLoss),
        ["standardError"] = Json.Number(result.StandardError),
        ["lowerBound"] = Json.Number(result.LowerBound),
        ["gap"] = Json.Number(result.Gap),
        ["selectedColumns"] = Json.Texts(result.SelectedColumns),
        ["importance"] = Json.Numbers(result.KeptColumns.Select(kept => kept.Name), result.KeptColumns.Select(kept => kept.Importance)),
        ["leftOut"] = Json.Array(SelectSummary.LeftOut(result, FlagWording.FlagFor).SelectMany(LeftOut), column => column),
        ["verdicts"] = Json.Array(result.Verdicts, Verdict),
        ["resamples"] = result.ResampleCount,
        ["estimate"] = result.Estimate is null ? null : Estimate(result.Estimate, Measure.For(result.Task)),
        ["alternatives"] = Json.Array(result.Alternatives, Set),
        ["bestOfEachSize"] = Json.Array(result.BestOfEachSize, Set),
        ["sizeCurve"] = WideOutput.SizeCurve(result),
        ["shortlist"] = WideOutput.Shortlist(result),
        ["interactions"] = result.Interactions is null ? null : Interactions(result.Interactions),
        ["additive"] = result.Additive is null ? null : Additive(result.Additive),
        ["columns"] = Json.Array(result.Screening.Columns, Column),
        ["rows"] = result.Screening.UsedRowCount,
        ["unlabelledRows"] = result.Screening.UnlabelledRowCount,
        ["recipe"] = result.Model.Training!.Options[TrainingRecord.RecipeKey],
        ["link"] = Key(result.Link),
        ["pairs"] = Json.Array(result.Pairs, Pair),
        ["form"] = Key(result.Form),
        ["gamma"] = Json.Number(result.Gamma),
        ["folds"] = result.FoldCount,
        ["repeats"] = result.RepeatCount,
        ["seed"] = result.Seed,
        ["seconds"] = result.Elapsed.TotalSeconds,
        ["notes"] = Json.Texts(terminal.Notes),
        ["warnings"] = Json.Array(result.Warnings, warning => Warning(warning, result.Screening)),
    });

    private static string Key(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    private static IEnumerable<JsonObject> LeftOut(LeftOutGroup group) => group.Columns.Select(column => new JsonObject
    {
        ["name"] = column.Name,
        ["reason"] = Key(group.Reason),
        ["message"] = column.Detail == "" ? group.Why : $"{group.Why}: {column.Detail}",
    });

    private static JsonObject Verdict(ColumnVerdict column) => new()
    {
        ["name"] = column.Name,
        ["verdict"] = Key(column.Verdict),
        ["pValue"] = Json.Number(column.PValue),
        ["frequency"] = Json.Number(column.Frequency),
        ["standIns"] = Json.Texts(column.StandIns),
        ["proven"] = column.IsProven,
        ["sharedFrequency"] = Json.Number(column.SharedFrequency),
        ["sharedWith"] = Json.Texts(column.SharedWith),
    };

    private static JsonObject Estimate(HonestEstimate estimate, Measure[] measures) => new()
    {
        ["measure"] = measures[0].Key,
        ["folds"] = estimate.FoldCount,
        ["plannedFolds"] = estimate.PlannedFoldCount,
        ["deals"] = estimate.DealCount,
        ["partial"] = estimate.Selected.Score.DefinedCount < estimate.PlannedFoldCount,
        ["selected"] = Scores(estimate.Selected, measures),
        ["additive"] = estimate.Additive is null ? null : Scores(estimate.Additive.Selected, measures),
        ["allColumns"] = estimate.AllColumns is null ? null : Scores(estimate.AllColumns, measures),
        ["guessing"] = Scores(estimate.Trivial, measures),
        ["selectionFrequencies"] = Json.Numbers(estimate.SelectionFrequencies.Keys, estimate.SelectionFrequencies.Values),
    };

    private static JsonObject Interactions(TableInteractions interactions) => new()
    {
        ["outcome"] = Key(interactions.Outcome),
        ["message"] = interactions.Summary,
        ["columns"] = Json.Texts(interactions.Columns),
        ["additiveScore"] = Json.Number(interactions.AdditiveScore),
        ["score"] = Json.Number(interactions.Score),
        ["skippedColumns"] = Json.Texts(interactions.SkippedColumns),
    };

    private static JsonObject Additive(TableSelectionResult additive) => new()
    {
        ["selectedColumns"] = Json.Texts(additive.SelectedColumns),
        ["status"] = additive.Status.ToString(),
        ["certificate"] = additive.Certificate,
        ["crossValidationLoss"] = Json.Number(additive.CrossValidationLoss),
        ["lowerBound"] = Json.Number(additive.LowerBound),
        ["gap"] = Json.Number(additive.Gap),
        ["alternatives"] = Json.Array(additive.Alternatives, Set),
        ["bestOfEachSize"] = Json.Array(additive.BestOfEachSize, Set),
    };

    private static JsonObject Scores(TableScores scores, Measure[] measures)
    {
        var json = new JsonObject();
        foreach (var measure in measures)
        {
            var estimate = measure.Of(scores);
            json[measure.Key] = new JsonObject
            {
                ["mean"] = Json.Number(estimate.Mean),
                ["standardError"] = Json.Number(estimate.StandardError),
                ["folds"] = estimate.DefinedCount,
            };
        }

        return json;
    }

    private static JsonObject Set(ScoredColumns set) => new()
    {
        ["columns"] = Json.Texts(set.Columns),
        ["crossValidationLoss"] = Json.Number(set.CrossValidationLoss),
        ["standardError"] = Json.Number(set.StandardError),
        ["status"] = set.Status.ToString(),
    };

    private static JsonObject Pair(KeptPair pair) => new()
    {
        ["columns"] = Json.Texts(pair.Term.Columns),
        ["importance"] = Json.Number(pair.Importance),
    };

    private static JsonObject Column(ScreenedColumn column) => new()
    {
        ["name"] = column.Name,
        ["use"] = Key(column.Use),
        ["holds"] = column.Reason,
        ["missing"] = column.MissingCount,
    };

    private static JsonObject Warning(SelectionWarning warning, TableScreening screening) => new()
    {
        ["kind"] = warning.Kind.ToString(),
        ["message"] = FlagWording.Of(warning),
        ["columns"] = Json.Texts(warning.Features.Select(position => screening.Columns[position].Name)),
    };
}

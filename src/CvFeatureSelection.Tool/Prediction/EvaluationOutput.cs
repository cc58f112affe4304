using System.Text.Json.Nodes;

namespace CvFeatureSelection.Tool;

/// <summary>An evaluation for people and for scripts.</summary>
internal static class EvaluationOutput
{
    public static void WriteText(Terminal terminal, TableEvaluation evaluation)
    {
        foreach (var warning in evaluation.Warnings)
        {
            terminal.Paragraph($"Warning: {FlagWording.WithKind(warning)}");
        }

        string[] Row(Measure measure) =>
            [measure.Name, measure.Spell(evaluation.Scores), evaluation.Promised is { } promised ? measure.Spell(promised) : "not known"];
        terminal.Print($"Predicting {Phrases.Quote(evaluation.Model.Label)} in {Numerals.Count(evaluation.RowCount, "row")}:");
        var measures = Measure.For(evaluation.Model.Task);
        terminal.Table(["Measure", "On these rows", "Promised in training"], measures.Select(Row), numeric: [1, 2]);
        terminal.Paragraph($"± is one standard error. {EvaluationPage.Remarks(evaluation)}".TrimEnd());
    }

    public static void WriteJson(Terminal terminal, TableEvaluation evaluation, FeatureTable table)
    {
        var measures = Measure.For(evaluation.Model.Task);
        JsonObject Warning(SelectionWarning warning) => new()
        {
            ["kind"] = warning.Kind.ToString(),
            ["message"] = FlagWording.Of(warning),
            ["columns"] = Json.Texts(warning.Features.Select(position => table.ColumnNames[position])),
        };

        var root = Scores(evaluation.Scores, measures);
        root.Insert(0, "measure", measures[0].Key);
        root["promised"] = evaluation.Promised is null ? null : Scores(evaluation.Promised, measures);
        root["coverage"] = Json.Number(EvaluationPage.Coverage(evaluation));
        root["rows"] = evaluation.RowCount;
        root["notes"] = Json.Texts(terminal.Notes);
        root["warnings"] = Json.Array(evaluation.Warnings, Warning);
        Json.Print(terminal, root);
        foreach (var warning in evaluation.Warnings)
        {
            terminal.Warn(FlagWording.WithKind(warning));
        }
    }

    private static JsonObject Scores(ModelScores scores, Measure[] measures)
    {
        string[] keys = Array.ConvertAll(measures, measure => measure.Key);
        var json = Json.Numbers(["score", "standardError"], [scores.Score.Value, scores.Score.StandardError]);
        foreach (string key in keys)
        {
            json[key] = Json.Number(scores.ByKey[key].Value);
        }

        json["standardErrors"] = Json.Numbers(keys, keys.Select(key => scores.ByKey[key].StandardError));
        return json;
    }
}

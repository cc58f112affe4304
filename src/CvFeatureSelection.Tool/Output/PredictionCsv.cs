using System.Text.RegularExpressions;
using CsvHelper;
using CvFeatureSelection.Tool.Data;
using CvFeatureSelection.Tool.Files;

namespace CvFeatureSelection.Tool.Output;

/// <summary>Writes predictions as CSV that is safe to open in a spreadsheet or to print.</summary>
internal static partial class PredictionCsv
{
    public static void Write(TextWriter output, LinearModel<string> model, NewData data, Column[] kept)
    {
        string[] labels = model.Predict(data.X);
        double[][] numbers = model.HasProbabilities
            ? [model.DecisionFunction(data.X), model.PredictProbability(data.X)]
            : [model.DecisionFunction(data.X)];

        using var csv = CsvWriter.Create(output, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
        void Record(IEnumerable<string> cells)
        {
            foreach (string cell in cells)
            {
                csv.WriteField(cell);
            }

            csv.EndRecord();
        }

        string[] own = ["row", "prediction", "score", .. model.HasProbabilities ? ["probability"] : Array.Empty<string>()];
        Record([.. own, .. kept.Select(column => Text(own.Contains(column.Name) ? $"input {column.Name}" : column.Name))]);
        foreach (var (i, row) in data.Rows.Index())
        {
            var copies = kept.Select(column => Text(column[row].ToString()));
            Record([$"{row + 1}", Text(labels[i]), .. numbers.Select(values => $"{values[i]}"), .. copies]);
        }
    }

    /// <summary>Puts an apostrophe before whatever a spreadsheet would run. A number such as the label -1 is left as it is.</summary>
    private static string Text(string cell) => Number().IsMatch(cell) ? cell : FormulaStart().Replace(Words.Printable(cell), "'$0");

    [GeneratedRegex(@"\A[-+]?[0-9]*[.,]?[0-9]+([eE][-+]?[0-9]+)?\z")]
    private static partial Regex Number();

    // Where the list separator is a semicolon, a spreadsheet starts a cell after each.
    [GeneratedRegex("""(?<=^|;)[\s"]*[-=+@＝＋－＠]""")]
    private static partial Regex FormulaStart();
}

using System.Globalization;

namespace CvFeatureSelection.MLNet;

/// <summary>How a column's cell arrives: as a number, or as text that may spell a date or a duration. Saved pipelines hold these.</summary>
internal enum CellKind { Number = 'n', Text = 't', Date = 'd', Duration = 's' }

/// <summary>
/// Scores gathered cells by the text that a <see cref="ScoringChain"/> keeps: a line of their kinds, and the model's JSON.
/// </summary>
internal sealed class CellScorer
{
    private readonly ReadOnlyMemory<char> text;
    private readonly CellKind[] kinds;

    public CellScorer(ReadOnlyMemory<char> text)
    {
        this.text = text;
        string[] parts = text.ToString().Split('\n', count: 2);
        kinds = [.. parts[0].Select(letter => (CellKind)letter)];
        Model = TableModel.FromJson(parts[1]);
    }

    public TableModel Model { get; }

    public static string Describe(TableModel model, CellKind[] kinds) =>
        $"{string.Concat(kinds.Select(kind => (char)kind))}\n{model.ToJson()}";

    public bool IsOf(ReadOnlyMemory<char> other) => other.Equals(text) || other.Span.SequenceEqual(text.Span);

    public TablePrediction Predict(GatheredCells cells)
    {
        int numbers = 0, texts = 0;
        var columns = new FeatureColumn[kinds.Length];
        for (int j = 0; j < kinds.Length; j++)
        {
            string name = Model.Columns[j];
            columns[j] = kinds[j] == CellKind.Number
                ? FeatureColumn.WrapNumbers(name, cells.Numbers.AsMemory(numbers++, 1))
                : FromText(name, cells.Texts[texts++], kinds[j]);
        }

        // Even a model that reads no column needs one, to count the rows by.
        var row = new FeatureTable(columns.Length > 0 ? columns : [FeatureColumn.FromText(Model.Label, [null])]);
        return Model.PredictRows(new(row, isTrusted: true));
    }

    private static FeatureColumn FromText(string name, string cell, CellKind kind) => kind switch
    {
        CellKind.Date when DateTime.TryParse(cell, CultureInfo.InvariantCulture, DateTimeStyles.RoundtripKind, out var date) =>
            FeatureColumn.FromDates(name, [date]),
        CellKind.Duration when TimeSpan.TryParse(cell, CultureInfo.InvariantCulture, out var span) =>
            FeatureColumn.FromNumbers(name, [span.TotalDays]),
        _ => FeatureColumn.FromText(name, [cell]),
    };
}

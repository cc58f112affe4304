namespace CvFeatureSelection.Tool;

/// <summary>Writes predictions, each beside its row's number and the cells that the user wants kept.</summary>
internal static class PredictionCsv
{
    public static void Write(TextWriter output, Predictions predictions, CellColumn[] kept)
    {
        string[] own = ["row", .. predictions.Columns.Select(column => column.Name)];
        Csv.WriteRecord(output, [.. own, .. kept.Select(column => own.Contains(column.Name) ? $"input {column.Name}" : column.Name)]);
        for (int i = 0; i < predictions.Rows.Length; i++)
        {
            int row = predictions.Rows[i];
            var predicted = predictions.Columns.Select(column => column.CellAt(i));
            Csv.WriteRecord(output, [$"{row + 1}", .. predicted, .. kept.Select(column => column.Verbatim(row))]);
        }
    }
}

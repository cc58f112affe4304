using System.Text;

namespace CvFeatureSelection.Tool;

/// <summary>Writes CSV that is safe to open in a spreadsheet or to print.</summary>
internal static class Csv
{
    public static void WriteRecord(TextWriter output, ReadOnlySpan<string> cells, char delimiter = ',')
    {
        var record = new StringBuilder();
        foreach (string cell in cells)
        {
            string text = SafeText.ForSpreadsheet(cell);

            // A lone empty cell would be a blank line, and readers trim what is not quoted.
            bool needsQuotes = text.AsSpan().ContainsAny(delimiter, '"', '\n') || text.AsSpan().Trim().Length < text.Length
                || (text == "" && cells.Length == 1);
            record.Append(needsQuotes ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text).Append(delimiter);
        }

        record[^1] = '\n';
        output.Write(record.ToString());
    }
}

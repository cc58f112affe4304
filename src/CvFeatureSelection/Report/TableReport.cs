using System.Globalization;

namespace CvFeatureSelection;

/// <summary>The page of <c>cvfs select --report</c>: one HTML file that explains a selection, loads nothing and runs no script.</summary>
public static class TableReport
{
    /// <summary>The report of a selection, as HTML.</summary>
    /// <param name="result">The selection.</param>
    /// <param name="source">What to call the data, such as the name of its file.</param>
    /// <param name="sensitivity">From <see cref="TableSelector.AnalyzeSensitivity"/>, to add the closest rivals and smaller sets.</param>
    public static string ToHtml(this TableSelectionResult result, string source = "a table", SelectionSensitivity? sensitivity = null)
    {
        ArgumentNullException.ThrowIfNull(result);
        ArgumentNullException.ThrowIfNull(source);

        // The sections interpolate numbers freely, and a decimal comma would break their figures.
        var callers = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return new SelectPage(result, sensitivity, Wording.InLibrary).Render(source, command: null, notes: []);
        }
        finally
        {
            CultureInfo.CurrentCulture = callers;
        }
    }

    /// <summary>Writes <see cref="ToHtml"/> to a file, which is replaced whole or not at all.</summary>
    /// <param name="result">The selection.</param>
    /// <param name="path">The file.</param>
    /// <param name="source">What to call the data, such as the name of its file.</param>
    /// <param name="sensitivity">From <see cref="TableSelector.AnalyzeSensitivity"/>, to add the closest rivals and smaller sets.</param>
    /// <exception cref="IOException">The file could not be written.</exception>
    public static void SaveReport(
        this TableSelectionResult result, string path, string source = "a table", SelectionSensitivity? sensitivity = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        string page = result.ToHtml(source, sensitivity);
        AtomicFile.Write(path, file => file.Write(page));
    }
}

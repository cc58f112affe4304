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
        return InInvariantCulture(() => new SelectPage(result, sensitivity, Wording.InLibrary).Render(source, command: null, notes: []));
    }

    /// <summary>Writes that page to a file, which is replaced whole or not at all.</summary>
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

    /// <summary>The page of <c>cvfs evaluate --report</c>, as HTML.</summary>
    /// <param name="evaluation">A model's check on labelled rows.</param>
    /// <param name="source">What to call those rows, such as the name of their file.</param>
    public static string ToHtml(this TableEvaluation evaluation, string source = "a table")
    {
        ArgumentNullException.ThrowIfNull(evaluation);
        ArgumentNullException.ThrowIfNull(source);
        var page = new EvaluationPage(evaluation, evaluation.Model.Training?.MissCost, Wording.InLibrary);
        return InInvariantCulture(() => page.Render(source, notes: []));
    }

    /// <summary>Writes that page to a file, which is replaced whole or not at all.</summary>
    /// <param name="evaluation">A model's check on labelled rows.</param>
    /// <param name="path">The file.</param>
    /// <param name="source">What to call those rows, such as the name of their file.</param>
    /// <exception cref="IOException">The file could not be written.</exception>
    public static void SaveReport(this TableEvaluation evaluation, string path, string source = "a table")
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        string page = evaluation.ToHtml(source);
        AtomicFile.Write(path, file => file.Write(page));
    }

    /// <summary>The sections interpolate numbers freely, and a decimal comma would break their figures.</summary>
    private static string InInvariantCulture(Func<string> render)
    {
        var callers = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return render();
        }
        finally
        {
            CultureInfo.CurrentCulture = callers;
        }
    }
}

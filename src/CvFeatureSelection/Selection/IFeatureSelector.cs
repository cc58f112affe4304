namespace CvFeatureSelection;

/// <summary>A method that selects features and fits a linear classifier to them.</summary>
public interface IFeatureSelector
{
    /// <summary>The method's name, such as CV-SVM.</summary>
    string Name { get; }

    /// <summary>Selects features.</summary>
    /// <param name="x">The rows: a <c>double[][]</c>, a <c>double[,]</c>, a MathNet matrix, or one of these with names.</param>
    /// <param name="y">A label for each row, of exactly two values.</param>
    /// <param name="cancellationToken">Stops an exact search early; it then returns its best subset so far.</param>
    /// <exception cref="ArgumentException">The data or the options are unusable. The message names the cause and the place.</exception>
    SelectionResult<TLabel> Fit<TLabel>(FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken = default)
        where TLabel : notnull;
}

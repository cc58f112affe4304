namespace CvFeatureSelection;

/// <summary>
/// Finds the one feature subset that best tells any number of classes apart, and proves it. Each fold fits a least-squares SVM
/// for each class against the rest, and the criterion sums their squared errors over the held-out rows.
/// </summary>
/// <example><code>var result = new CvMulticlassSelector().WithStandardization().Fit(x, labels);</code></example>
public sealed class CvMulticlassSelector() : CvTaskSelector<CvMulticlassSelector>("CV-Multiclass")
{
    /// <summary>Judges a subset by the hinge loss of each class's score, which does not count a score beyond ±1 as an error.</summary>
    public CvMulticlassSelector WithHingeLoss(bool hinge = true) => With(Method with { Loss = hinge ? Loss.Hinge : Loss.Squared });

    /// <summary>Gives every class the same total weight, in selecting and in predicting. Probabilities still heed its rarity.</summary>
    public CvMulticlassSelector WithBalancedClassWeights(bool balanced = true) => With(Settings with { BalancedClasses = balanced });

    /// <summary>Selects features.</summary>
    /// <param name="x">The rows: a <c>double[][]</c>, a <c>double[,]</c>, a MathNet matrix, or one of these with names.</param>
    /// <param name="y">A label for each row, of two or more values. A class may have fewer rows than there are folds.</param>
    /// <param name="cancellationToken">Stops the search early; it then returns its best subset so far.</param>
    /// <exception cref="ArgumentException">The data or the options are unusable. The message names the cause and the place.</exception>
    public CvMulticlassResult<TLabel> Fit<TLabel>(FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken = default)
        where TLabel : notnull
    {
        var deadline = Method.BeginFit(cancellationToken);
        var (data, classes) = Read(x, y, Settings);
        return Method.Fit(data, deadline, fit => new CvMulticlassResult<TLabel>(fit, classes));
    }

    /// <summary>Selects features on a thread of its own. Cancelling completes the task with the best subset so far.</summary>
    /// <inheritdoc cref="Fit"/>
    public Task<CvMulticlassResult<TLabel>> FitAsync<TLabel>(
        FeatureMatrix x, IReadOnlyList<TLabel> y, CancellationToken cancellationToken = default)
        where TLabel : notnull => CvMethod.Start(() => Fit(x, y, cancellationToken));

    /// <inheritdoc cref="CvSelector{TSelf}.Evaluate"/>
    public ScoredSubset Evaluate<TLabel>(FeatureMatrix x, IReadOnlyList<TLabel> y, IEnumerable<int> subset)
        where TLabel : notnull => Method.Evaluate(Read(x, y, Settings).Data, subset);

    /// <inheritdoc cref="CvSelector{TSelf}.ExportModel"/>
    public void ExportModel<TLabel>(FeatureMatrix x, IReadOnlyList<TLabel> y, string path)
        where TLabel : notnull => Method.Export(Read(x, y, Settings).Data, path);

    internal static (Dataset Data, TLabel[] Classes) Read<TLabel>(FeatureMatrix x, IReadOnlyList<TLabel> y, Settings settings)
        where TLabel : notnull
    {
        ArgumentNullException.ThrowIfNull(y);
        var (target, classes) = ClassLabels.Read(y);
        return (new(x, target, settings), classes);
    }
}

using System.Runtime.CompilerServices;
using Microsoft.ML;

namespace CvFeatureSelection.MLNet;

/// <summary>Adds the selectors to <c>mlContext.Transforms.FeatureSelection</c>.</summary>
public static class SubsetSelectionCatalog
{
    /// <summary>Keeps the slots of a vector column that a selector chooses: by default, those of least cross-validation loss.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="outputColumnName">The column of the selected slots.</param>
    /// <param name="inputColumnName">A known-size vector of Single or Double. If null, <paramref name="outputColumnName"/>.</param>
    /// <param name="labelColumnName">A Boolean, number, key or text column of exactly two values.</param>
    /// <param name="exampleWeightColumnName">A column of row weights for CV-SVM or CV-LS-SVM, or null.</param>
    /// <param name="selector">Any selector, with its options; they name features by slot name. If null, a default CV-SVM.</param>
    /// <exception cref="ArgumentException">Weights are given for a selector that takes none.</exception>
    public static SubsetSelectingEstimator SelectFeaturesBasedOnCrossValidation(
        this TransformsCatalog.FeatureSelectionTransforms catalog,
        string outputColumnName,
        string? inputColumnName = null,
        string labelColumnName = "Label",
        string? exampleWeightColumnName = null,
        IFeatureSelector? selector = null)
    {
        if (exampleWeightColumnName is not null && selector is not (null or CvSvmSelector or CvLsSvmSelector))
        {
            throw new ArgumentException($"{selector.Name} takes no row weights.", nameof(exampleWeightColumnName));
        }

        var chosen = selector ?? new CvSvmSelector();
        var columns = new TrainingColumns(inputColumnName ?? outputColumnName, labelColumnName, exampleWeightColumnName);
        return new(chosen, Estimator(catalog, outputColumnName, columns, rows => rows.Fit(chosen), result => result.Mask));
    }

    /// <summary>Keeps the slots of a vector column that have the least cross-validation loss for predicting a number.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="outputColumnName">The column of the selected slots.</param>
    /// <param name="selector">The selector, with its options; they name features by slot name.</param>
    /// <param name="inputColumnName">A known-size vector of Single or Double. If null, <paramref name="outputColumnName"/>.</param>
    /// <param name="labelColumnName">A column of numbers.</param>
    /// <param name="exampleWeightColumnName">A column of row weights, or null.</param>
    [OverloadResolutionPriority(-1)]
    public static SubsetSelectingEstimator<CvRegressionResult> SelectFeaturesBasedOnCrossValidation(
        this TransformsCatalog.FeatureSelectionTransforms catalog,
        string outputColumnName,
        CvRegressionSelector selector,
        string? inputColumnName = null,
        string labelColumnName = "Label",
        string? exampleWeightColumnName = null)
    {
        ArgumentNullException.ThrowIfNull(selector);
        var columns = new TrainingColumns(inputColumnName ?? outputColumnName, labelColumnName, exampleWeightColumnName)
        {
            LabelIsNumber = true,
        };
        return Estimator(catalog, outputColumnName, columns, rows => rows.Fit(selector), result => result.Mask);
    }

    /// <summary>Keeps the slots of a vector column that have the least cross-validation loss for many classes.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="outputColumnName">The column of the selected slots.</param>
    /// <param name="selector">The selector, with its options; they name features by slot name.</param>
    /// <param name="inputColumnName">A known-size vector of Single or Double. If null, <paramref name="outputColumnName"/>.</param>
    /// <param name="labelColumnName">A key, text, number or Boolean column. The result's classes are its values as text.</param>
    /// <param name="exampleWeightColumnName">A column of row weights, or null.</param>
    [OverloadResolutionPriority(-1)]
    public static SubsetSelectingEstimator<CvMulticlassResult<string>> SelectFeaturesBasedOnCrossValidation(
        this TransformsCatalog.FeatureSelectionTransforms catalog,
        string outputColumnName,
        CvMulticlassSelector selector,
        string? inputColumnName = null,
        string labelColumnName = "Label",
        string? exampleWeightColumnName = null)
    {
        ArgumentNullException.ThrowIfNull(selector);
        var columns = new TrainingColumns(inputColumnName ?? outputColumnName, labelColumnName, exampleWeightColumnName);
        return Estimator(catalog, outputColumnName, columns, rows => rows.Fit(selector), result => result.Mask);
    }

    private static SubsetSelectingEstimator<TResult> Estimator<TResult>(
        TransformsCatalog.FeatureSelectionTransforms catalog, string outputColumnName, TrainingColumns columns,
        Func<TrainingRows, TResult> select, Func<TResult, IReadOnlyList<bool>> maskOf)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentException.ThrowIfNullOrEmpty(outputColumnName);
        ArgumentException.ThrowIfNullOrEmpty(columns.Label, "labelColumnName");
        return new(columns, catalog.SelectFeaturesBasedOnCount(outputColumnName, columns.Features, count: 1), select, maskOf);
    }
}

using Microsoft.ML;

namespace CvFeatureSelection.MLNet;

/// <summary>Adds <see cref="TableSelector"/> and its model to the catalogs of an <see cref="MLContext"/>.</summary>
public static class TableCatalog
{
    /// <summary>Keeps the columns that a selector chooses, with the label and any weight column, and drops the others.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="selector">The selector, with its options.</param>
    /// <param name="labelColumnName">The column to predict.</param>
    public static TableSelectingEstimator SelectTableColumns(
        this TransformsCatalog.FeatureSelectionTransforms catalog, TableSelector selector, string labelColumnName = "Label")
    {
        ArgumentNullException.ThrowIfNull(selector);
        ArgumentNullException.ThrowIfNull(labelColumnName);
        return new(selector, labelColumnName);
    }

    /// <summary>Scores rows with a model that is already fitted. <c>Fit</c> reads only the types of the columns.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="model">The model.</param>
    public static TableModelEstimator ApplyTableModel(this TransformsCatalog catalog, TableModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new(model.Task, model.Label, view => new(model, result: null, view));
    }

    /// <summary>Selects the columns that predict two classes, and scores rows with their model.</summary>
    /// <param name="catalog">The catalog.</param>
    /// <param name="selector">The selector, with its options. If null, one with the auto recipe.</param>
    /// <param name="labelColumnName">The column to predict.</param>
    public static TableModelEstimator TableModel(
        this BinaryClassificationCatalog.BinaryClassificationTrainers catalog,
        TableSelector? selector = null,
        string labelColumnName = "Label") => Trainer(TableTask.Binary, selector, labelColumnName);

    /// <summary>Selects the columns that predict one of several classes, and scores rows with their model.</summary>
    /// <inheritdoc cref="TableModel(BinaryClassificationCatalog.BinaryClassificationTrainers, TableSelector, string)"/>
    public static TableModelEstimator TableModel(
        this MulticlassClassificationCatalog.MulticlassClassificationTrainers catalog,
        TableSelector? selector = null,
        string labelColumnName = "Label") => Trainer(TableTask.Multiclass, selector, labelColumnName);

    /// <summary>Selects the columns that predict a number, and scores rows with their model.</summary>
    /// <inheritdoc cref="TableModel(BinaryClassificationCatalog.BinaryClassificationTrainers, TableSelector, string)"/>
    public static TableModelEstimator TableModel(
        this RegressionCatalog.RegressionTrainers catalog, TableSelector? selector = null, string labelColumnName = "Label") =>
        Trainer(TableTask.Regression, selector, labelColumnName);

    private static TableModelEstimator Trainer(TableTask task, TableSelector? selector, string labelColumnName)
    {
        ArgumentNullException.ThrowIfNull(labelColumnName);
        var ofTask = (selector ?? new TableSelector().WithAutoRecipe()).WithTask(task);
        return new(task, labelColumnName, view =>
        {
            var result = ofTask.Fit(view.ToFeatureTable(), labelColumnName);
            return new(result.Model, result, view);
        });
    }
}

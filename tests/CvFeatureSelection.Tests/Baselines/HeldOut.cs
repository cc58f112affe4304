namespace CvFeatureSelection.Tests.Baselines;

internal static class HeldOut
{
    /// <summary>Cross-validated accuracy on the table's folds, by a separate fit to each fold's training rows.</summary>
    public static double Accuracy(IFeatureSelector selector, Table table)
    {
        var models = table.Folds.Distinct().ToDictionary(fold => fold, fold => selector.Fit(
            table.X.Where((_, i) => table.Folds[i] != fold).ToArray(), table.Y.Where((_, i) => table.Folds[i] != fold).ToArray()).Model);
        return table.Y.Where((label, i) => models[table.Folds[i]].Predict(table.X[i]) == label).Count() / (double)table.Y.Length;
    }
}

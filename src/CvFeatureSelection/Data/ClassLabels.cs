using System.Globalization;

namespace CvFeatureSelection;

/// <summary>Reads the caller's labels as any number of classes.</summary>
internal static class ClassLabels
{
    // Each class costs a regression in every fold, and the calibration a coefficient for every pair of them.
    private const int MostClasses = 1000;

    // Up to this many classes need no more evidence of being classes than that most rows share theirs.
    private const int FewClasses = 20;

    // More classes than that must have this many rows on average, and if they are numbers, must be whole and not too many.
    private const int LeastMeanRows = 5;
    private const int MostNumberedClasses = 100;

    /// <summary>The classes come in <see cref="LabelOrder"/>, or by their text if they have no order.</summary>
    /// <exception cref="ArgumentException">A label is missing, or there are so many that they cannot be meant as classes.</exception>
    public static (ManyClassTarget Target, TLabel[] Classes) Read<TLabel>(IReadOnlyList<TLabel> y)
        where TLabel : notnull
    {
        var rowsOfClass = new Dictionary<TLabel, int>();
        for (int i = 0; i < y.Count; i++)
        {
            Labels<TLabel>.CheckPresent(y, i);
            rowsOfClass[y[i]] = rowsOfClass.GetValueOrDefault(y[i]) + 1;
        }

        var classes = InOrder([.. rowsOfClass.Keys]);
        string[] names = Array.ConvertAll(classes, label => Labels<TLabel>.Name(label));
        if (Doubt(names, y.Count, loneRows: rowsOfClass.Values.Count(rows => rows == 1)) is { } doubt)
        {
            throw new ArgumentException(Invariant($"The label has {classes.Length} different values in {y.Count} rows, {doubt}"));
        }

        var placeOfClass = classes.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return (Target.ManyClasses([.. y.Select(label => placeOfClass[label])], names), classes);
    }

    private static TLabel[] InOrder<TLabel>(TLabel[] classes)
        where TLabel : notnull => classes.All(label => LabelOrder.Exists(classes[0], label))
            ? [.. classes.Order(Comparer<TLabel>.Create(LabelOrder.Compare))]
            : [.. classes.OrderBy(label => Labels<TLabel>.Name(label), StringComparer.Ordinal)];

    /// <summary>Why these are no classes, as the end of a sentence; null if they may be.</summary>
    private static string? Doubt(string[] names, int rows, int loneRows)
    {
        double[] numbers = Array.ConvertAll(names, AsNumber);
        bool isMany = names.Length > FewClasses;
        bool isThin = (names.Length > 2 && 2 * loneRows > rows) || (isMany && rows < LeastMeanRows * names.Length);
        bool isQuantity = names.Length > MostNumberedClasses || (isMany && !numbers.All(double.IsInteger));
        if (numbers.All(double.IsFinite) && (isThin || isQuantity))
        {
            string otherwise = isThin ? "merge the rare ones" : "give them names that are not numbers";
            return $"so it looks like a number or an id. To predict a number, use CvRegressionSelector. If they are classes, {otherwise}.";
        }

        if (isThin)
        {
            return "so it looks like an id. Check that it is the right column, or merge the rare classes.";
        }

        return names.Length > MostClasses ? Invariant($"but at most {MostClasses} classes can be fitted. Merge the rare ones.") : null;
    }

    private static double AsNumber(string name) =>
        double.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;
}

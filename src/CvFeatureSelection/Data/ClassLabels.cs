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
        if (Fault(names, rowsOfClass.Values, "use CvRegressionSelector") is { } fault)
        {
            throw new ArgumentException($"The label {fault}");
        }

        var placeOfClass = classes.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        return (Target.ManyClasses([.. y.Select(label => placeOfClass[label])], names), classes);
    }

    /// <summary>Why these cannot be meant as classes, as what follows "The label"; null if they can.</summary>
    /// <param name="names">The classes.</param>
    /// <param name="rowCounts">How many rows each has, in any order.</param>
    /// <param name="wayToRegression">What completes "To predict a number, …".</param>
    public static string? Fault(string[] names, IReadOnlyCollection<int> rowCounts, string wayToRegression)
    {
        int rows = rowCounts.Sum();
        double[] numbers = Array.ConvertAll(names, AsNumber);
        bool isMany = names.Length > FewClasses;
        bool isMostlyLone = names.Length > 2 && 2 * rowCounts.Count(count => count == 1) > rows;
        bool isThin = isMostlyLone || (isMany && rows < LeastMeanRows * names.Length);
        bool isQuantity = names.Length > MostNumberedClasses || (isMany && !numbers.All(double.IsInteger));

        string has = Invariant($"has {names.Length} different values in {rows} rows");
        if (numbers.All(double.IsFinite) && (isThin || isQuantity))
        {
            string otherwise = isThin ? "merge the rare ones" : "give them names that are not numbers";
            return $"{has}, so it looks like a number or an id. To predict a number, {wayToRegression}. If they are classes, {otherwise}.";
        }

        if (isThin)
        {
            return $"{has}, so it looks like an id. Check that it is the right column, or merge the rare classes.";
        }

        bool isTooMany = names.Length > MostClasses;
        return isTooMany ? Invariant($"{has}, but at most {MostClasses} classes can be fitted. Merge the rare ones.") : null;
    }

    private static TLabel[] InOrder<TLabel>(TLabel[] classes)
        where TLabel : notnull => classes.All(label => LabelOrder.Exists(classes[0], label))
            ? [.. classes.Order(Comparer<TLabel>.Create(LabelOrder.Compare))]
            : [.. classes.OrderBy(label => Labels<TLabel>.Name(label), StringComparer.Ordinal)];

    private static double AsNumber(string name) =>
        double.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;
}

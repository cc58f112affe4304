using System.Globalization;
using System.Runtime.CompilerServices;

namespace CvFeatureSelection;

/// <summary>The caller's two classes.</summary>
internal readonly record struct Labels<TLabel>(TLabel Negative, TLabel Positive)
    where TLabel : notnull
{
    /// <summary>Finds the two classes. Unless <paramref name="positive"/> names one, the greater is the positive class.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Labels<TLabel> Read(IReadOnlyList<TLabel> y, object? positive, out double[] signs)
    {
        var classes = new List<TLabel>(2);
        var same = EqualityComparer<TLabel>.Default;
        signs = new double[y.Count];
        for (int i = 0; i < signs.Length; i++)
        {
            // A difference instead of a branch, which shuffled labels would defeat. It is 0 until both classes are known.
            TLabel label = y[i];
            int sign = classes is [var first, var second] ? (same.Equals(label, second) ? 1 : 0) - (same.Equals(label, first) ? 1 : 0) : 0;
            signs[i] = sign != 0 ? sign : 2 * Admit(y, i, classes) - 1;
        }

        if (classes.Count < 2)
        {
            throw new ArgumentException($"There is only one class: every label is '{Name(classes[0])}'. Two are needed.", nameof(y));
        }

        if (SecondIsPositive(classes[0], classes[1], positive))
        {
            return new(classes[0], classes[1]);
        }

        foreach (ref double sign in signs.AsSpan())
        {
            sign = -sign;
        }

        return new(classes[1], classes[0]);
    }

    public static string Name(object? label) => label is null ? "null" : Convert.ToString(label, CultureInfo.InvariantCulture) ?? "";

    /// <summary>The place of a row's label among the classes, which it joins if it is new.</summary>
    private static int Admit(IReadOnlyList<TLabel> y, int row, List<TLabel> classes)
    {
        TLabel label = y[row];
        if (label is null or double.NaN or float.NaN)
        {
            throw new ArgumentException(Invariant($"The label of row {row} is {Name(label)}. Drop unlabelled rows."), nameof(y));
        }

        if (classes is [var first, var second])
        {
            throw new ArgumentException(
                Invariant($"Row {row} has a third class, '{Name(label)}', after '{Name(first)}' and '{Name(second)}'. ")
                + "Labels must take exactly two values.", nameof(y));
        }

        if (!classes.Contains(label))
        {
            classes.Add(label);
        }

        return classes.Count - 1;
    }

    private static bool SecondIsPositive(TLabel first, TLabel second, object? positive) => (first, second) switch
    {
        _ when positive is not null => second.Equals(positive) || (first.Equals(positive) ? false : throw new ArgumentException(
            $"The positive label '{Name(positive)}' ({positive.GetType().Name}) is neither of the labels "
            + $"'{Name(first)}' and '{Name(second)}' ({first.GetType().Name}).")),
        (string a, string b) => string.CompareOrdinal(a, b) < 0,
        (IComparable or IComparable<TLabel>, _) when first.GetType() == second.GetType() =>
            Comparer<TLabel>.Default.Compare(first, second) < 0,
        _ => throw new ArgumentException(
            $"The labels '{Name(first)}' and '{Name(second)}' have no order. Name the positive one with WithPositiveLabel."),
    };
}

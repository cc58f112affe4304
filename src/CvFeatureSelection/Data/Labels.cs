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
        var same = EqualityComparer<TLabel>.Default;
        var (first, second) = FirstTwo(y);
        var array = y as TLabel[];
        signs = new double[y.Count];
        for (int i = 0; i < signs.Length; i++)
        {
            // A difference instead of a branch, which shuffled labels would defeat.
            TLabel label = array is null ? y[i] : array[i];
            int sign = (same.Equals(label, second) ? 1 : 0) - (same.Equals(label, first) ? 1 : 0);
            if (sign == 0)
            {
                CheckPresent(y, i);
                throw new ArgumentException(
                    Invariant($"Row {i} has a third class, '{Name(label)}', after '{Name(first)}' and '{Name(second)}'. ")
                    + "Labels must take exactly two values here. For more classes, use CvMulticlassSelector; for a number, "
                    + "CvRegressionSelector.",
                    nameof(y));
            }

            signs[i] = sign;
        }

        if (SecondIsPositive(first, second, positive))
        {
            return new(first, second);
        }

        foreach (ref double sign in signs.AsSpan())
        {
            sign = -sign;
        }

        return new(second, first);
    }

    public static string Name(object? label) => label is null ? "null" : Convert.ToString(label, CultureInfo.InvariantCulture) ?? "";

    /// <exception cref="ArgumentException">The row's label is null or NaN.</exception>
    public static void CheckPresent(IReadOnlyList<TLabel> y, int row)
    {
        if (y[row] is null or double.NaN or float.NaN)
        {
            throw new ArgumentException(Invariant($"The label of row {row} is {Name(y[row])}. Drop unlabelled rows."), nameof(y));
        }
    }

    private static (TLabel First, TLabel Second) FirstTwo(IReadOnlyList<TLabel> y)
    {
        for (int i = 0; i < y.Count; i++)
        {
            CheckPresent(y, i);
            if (!EqualityComparer<TLabel>.Default.Equals(y[i], y[0]))
            {
                return (y[0], y[i]);
            }
        }

        throw new ArgumentException($"There is only one class: every label is '{Name(y[0])}'. Two are needed.", nameof(y));
    }

    private static bool SecondIsPositive(TLabel first, TLabel second, object? positive)
    {
        if (positive is null)
        {
            return LabelOrder.Exists(first, second)
                ? LabelOrder.Compare(first, second) < 0
                : throw new Wording($"The labels '{Name(first)}' and '{Name(second)}' have no order. Name the positive one with ")
                    .Then(Cure.PositiveLabel).Then(".").ToError();
        }

        if (!first.Equals(positive) && !second.Equals(positive))
        {
            throw new ArgumentException(
                $"The positive label '{Name(positive)}' ({positive.GetType().Name}) is neither of the labels "
                + $"'{Name(first)}' and '{Name(second)}' ({first.GetType().Name}).");
        }

        return second.Equals(positive);
    }
}

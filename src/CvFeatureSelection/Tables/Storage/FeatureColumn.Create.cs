using System.Collections;
using System.Numerics;
using System.Runtime.InteropServices;

namespace CvFeatureSelection;

public sealed partial class FeatureColumn
{
    /// <summary>A column with a copy of these numbers. NaN is missing.</summary>
    /// <typeparam name="T">Any type of number.</typeparam>
    /// <param name="name">The column's name.</param>
    /// <param name="values">The cells.</param>
    public static FeatureColumn FromNumbers<T>(string name, IEnumerable<T> values)
        where T : struct, INumberBase<T>
    {
        ArgumentNullException.ThrowIfNull(values);
        return WrapNumbers(name, values.Select(double.CreateChecked).ToArray());
    }

    /// <summary>A column with a copy of these numbers. Null and NaN are missing.</summary>
    /// <typeparam name="T">Any type of number.</typeparam>
    /// <param name="name">The column's name.</param>
    /// <param name="values">The cells.</param>
    public static FeatureColumn FromNumbers<T>(string name, IEnumerable<T?> values)
        where T : struct, INumberBase<T>
    {
        ArgumentNullException.ThrowIfNull(values);
        return WrapNumbers(name, values.Select(value => value is { } number ? double.CreateChecked(number) : double.NaN).ToArray());
    }

    /// <summary>A column of these texts. Null and the empty string are missing.</summary>
    /// <param name="name">The column's name.</param>
    /// <param name="values">The cells.</param>
    public static FeatureColumn FromText(string name, IEnumerable<string?> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        var texts = new List<string>();
        var codeOfText = new Dictionary<string, int>(StringComparer.Ordinal);
        int[] codes = [.. values.Select(CodeOf)];
        return new(name, FeatureColumnKind.Text, codes.Length, new Cells { Codes = codes, Texts = [.. texts] });

        int CodeOf(string? text)
        {
            if (string.IsNullOrEmpty(text))
            {
                return MissingCode;
            }

            ref int code = ref CollectionsMarshal.GetValueRefOrAddDefault(codeOfText, text, out bool isKnown);
            if (!isKnown)
            {
                code = texts.Count;
                texts.Add(text);
            }

            return code;
        }
    }

    /// <summary>A column of these Booleans.</summary>
    /// <param name="name">The column's name.</param>
    /// <param name="values">The cells.</param>
    public static FeatureColumn FromBooleans(string name, IEnumerable<bool> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return FromBooleans(name, values.Select(value => (bool?)value));
    }

    /// <summary>A column of these Booleans. Null is missing.</summary>
    /// <param name="name">The column's name.</param>
    /// <param name="values">The cells.</param>
    public static FeatureColumn FromBooleans(string name, IEnumerable<bool?> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        bool?[] booleans = [.. values];
        return new(name, FeatureColumnKind.Boolean, booleans.Length, new Cells { Booleans = booleans });
    }

    /// <summary>A column of these dates, as their clocks show them: no time zone is applied.</summary>
    /// <param name="name">The column's name.</param>
    /// <param name="values">The cells.</param>
    public static FeatureColumn FromDates(string name, IEnumerable<DateTime> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        return FromDates(name, values.Select(value => (DateTime?)value));
    }

    /// <summary>A column of these dates, as their clocks show them: no time zone is applied. Null is missing.</summary>
    /// <param name="name">The column's name.</param>
    /// <param name="values">The cells.</param>
    public static FeatureColumn FromDates(string name, IEnumerable<DateTime?> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        long[] ticks = [.. values.Select(value => value?.Ticks ?? MissingTicks)];
        return new(name, FeatureColumnKind.Date, ticks.Length, new Cells { Ticks = ticks });
    }

    /// <summary>
    /// A column whose kind follows from its values. Enums, characters and GUIDs are text, a <see cref="DateTimeOffset"/> is its date
    /// in UTC, and a <see cref="TimeSpan"/> or <see cref="TimeOnly"/> is a number of days. Null and <see cref="DBNull"/> are missing.
    /// Values of several kinds become text, and so do whole numbers too long for a double.
    /// </summary>
    /// <param name="name">The column's name.</param>
    /// <param name="values">The cells.</param>
    /// <exception cref="ArgumentException">A value is of none of these types.</exception>
    public static FeatureColumn FromValues(string name, IEnumerable values)
    {
        ArgumentNullException.ThrowIfNull(values);
        var builder = new ColumnBuilder(name);
        foreach (object? value in values)
        {
            builder.Add(value);
        }

        return builder.Build();
    }

    /// <summary>A column over the caller's numbers, without a copy: they must not change afterwards. NaN is missing.</summary>
    /// <param name="name">The column's name.</param>
    /// <param name="values">The cells.</param>
    public static FeatureColumn WrapNumbers(string name, ReadOnlyMemory<double> values) =>
        new(name, FeatureColumnKind.Number, values.Length, new Cells { Numbers = values });

    /// <summary>A column of text over the caller's codes, without a copy: they must not change afterwards.</summary>
    /// <param name="name">The column's name.</param>
    /// <param name="codes">For each cell, the index of its text, or <see cref="MissingCode"/>.</param>
    /// <param name="texts">The texts. They need not differ, nor all be used.</param>
    /// <exception cref="ArgumentException">A code refers to no text, or a text is null.</exception>
    public static FeatureColumn WrapText(string name, ReadOnlyMemory<int> codes, IEnumerable<string> texts)
    {
        ArgumentNullException.ThrowIfNull(texts);
        string[] known = [.. texts];
        int nullText = Array.IndexOf(known, null);
        if (nullText >= 0)
        {
            throw new ArgumentException(
                Invariant($"Text {nullText} of column '{name}' is null. Give a missing cell the code {MissingCode}."), nameof(texts));
        }

        int stray = codes.Span.IndexOfAnyExceptInRange(MissingCode, known.Length - 1);
        if (stray >= 0)
        {
            throw new ArgumentException(
                Invariant($"Column '{name}' has the code {codes.Span[stray]} at index {stray}, but only {known.Length} texts."),
                nameof(codes));
        }

        return new(name, FeatureColumnKind.Text, codes.Length, new Cells { Codes = codes, Texts = known });
    }
}
